import { existsSync } from 'node:fs';
import { basename, isAbsolute, join, resolve } from 'node:path';
import { hex } from '../../support/bytes.ts';
import { attempt, DebuggerError, orUndefined } from '../../support/errors.ts';
import { ELF_HEADER_SIZE, imageSize } from '../../symbols/elf/headers.ts';
import type { Module } from '../../symbols/model.ts';
import { AUTO_SOLIB_ADD, SOLIB_SEARCH_PATH } from '../files/settings.ts';
import type { Inferior } from '../inferior.ts';
import { openTargetFile, readsFromTarget } from '../remote/target-files.ts';
import { CWD, SYSROOT } from '../settings.ts';
import { AT_BASE, AT_SYSINFO_EHDR, auxiliaryVector } from './auxv.ts';
import { type LinkMapEntry, readLinkMap } from './link-map.ts';

export interface Library {
  readonly name: string;
  readonly bias: bigint;
  /** The address of its entry in the dynamic linker's list. */
  readonly linkMap?: bigint;
  /** Undefined if its file could not be opened. */
  readonly module?: Module;
  /** Names and addresses are not looked up in it. */
  readonly symbolsUnread?: boolean;
}

export interface LibraryChanges {
  readonly added: readonly Library[];
  readonly removed: readonly Library[];
}

/** The functions that dynamic linkers call, to be stopped in, when their list changes. */
const NOTIFIERS = ['_dl_debug_state', 'r_debug_state', '_r_debug_state', '_rtld_debug_state'];
/** The vDSO is a few pages. */
const LARGEST_VDSO = 1 << 16;

/** Follows the shared libraries of a process as they come and go. */
export class Libraries {
  list: readonly Library[] = [];
  /** Where the process is stopped to learn of changes. */
  notifier: bigint | undefined;
  vdso: Module | undefined;
  private linkerBias: bigint | undefined;

  constructor(private readonly inferior: Inferior) {}

  get modules(): Module[] {
    return [
      ...this.list.map(({ module, symbolsUnread }) => (symbolsUnread ? undefined : module)),
      this.vdso,
    ].filter((module) => module !== undefined);
  }

  get dynamicLinker(): Module | undefined {
    return this.list.find(({ bias }) => bias === this.linkerBias)?.module;
  }

  clear(): void {
    this.list = [];
    this.notifier = this.vdso = this.linkerBias = undefined;
  }

  copyFrom({ list, notifier, vdso, linkerBias }: Libraries): void {
    Object.assign(this, { list, notifier, vdso, linkerBias });
  }

  /** Looks at a process that is new to the debugger. The caller publishes the modules. */
  start(): void {
    const { inferior } = this;
    const auxv = auxiliaryVector(inferior);
    const interpreter = inferior.executable?.interpreter;
    this.clear();
    this.vdso = this.openVdso(auxv.get(AT_SYSINFO_EHDR));
    this.linkerBias = auxv.get(AT_BASE) || undefined;
    this.readList();
    // Until the dynamic linker has run, there is no list to name it.
    if (interpreter && this.linkerBias && !this.list.some(({ bias }) => bias === this.linkerBias))
      this.list = [this.open(interpreter, this.linkerBias), ...this.list];
    const holder = this.dynamicLinker ?? inferior.executable;
    this.notifier = NOTIFIERS.flatMap((name) => holder?.linkerSymbolsNamed(name) ?? [])[0]?.address;
  }

  refresh(): LibraryChanges {
    const changes = this.readList();
    for (const library of changes.removed) this.inferior.debug.events.libraryUnloaded.emit(library);
    if (changes.added.length + changes.removed.length > 0) this.inferior.publishModules();
    return changes;
  }

  useSymbols(chosen: readonly Library[], used: boolean): void {
    this.list = this.list.map((each) => (chosen.includes(each) ? { ...each, symbolsUnread: !used } : each));
    this.inferior.publishModules();
  }

  /** Looks for the libraries' files again, after a change in where to look. */
  reopen(): void {
    const moved = ({ name, module }: Library): boolean => module?.path !== this.pathOf(name);
    if (!this.list.some(moved)) return;
    this.list = this.list.map((each) =>
      moved(each) ? { ...this.open(each.name, each.bias), linkMap: each.linkMap } : each,
    );
    this.inferior.publishModules();
  }

  private readList(): LibraryChanges {
    const entries = orUndefined(() => readLinkMap(this.inferior, this.inferior.executable));
    if (!entries) return { added: [], removed: [] };
    const old = this.list;
    const loaded = entries.filter((entry) => !this.isVdso(entry));
    const isEntryOf = (library: Library, { name, bias }: LinkMapEntry): boolean =>
      library.bias === bias && (library.name === name || bias === this.linkerBias);
    const withEntry = (library: Library): Library => ({
      ...library,
      linkMap: loaded.find((entry) => isEntryOf(library, entry))?.address,
    });
    const kept = old.map(withEntry).filter(({ linkMap }) => linkMap !== undefined);
    const added = loaded
      .filter((entry) => !old.some((library) => isEntryOf(library, entry)))
      .map(({ name, bias, address }) => ({ ...this.open(name, bias), linkMap: address }));
    const removed = old.filter((library) => !loaded.some((entry) => isEntryOf(library, entry)));
    this.list = [...kept, ...added];
    return { added, removed };
  }

  private isVdso({ name, dynamic }: LinkMapEntry): boolean {
    return dynamic === this.vdso?.dynamic?.start || /^linux-(vdso|gate)[^/]*$/.test(name);
  }

  private pathOf(name: string): string {
    const { debug, settings } = this.inferior;
    const root = settings.get(SYSROOT).replace(/^target:/, '');
    const path = isAbsolute(name) ? join(root, name) : resolve(debug.directory, settings.get(CWD), name);
    const directories = settings.get(SOLIB_SEARCH_PATH).split(':').filter(Boolean);
    const others = [name, basename(name)].flatMap((tail) =>
      directories.map((directory) => resolve(debug.directory, join(directory, tail))),
    );
    return [...this.inProcessRoot(name, root), path, ...others].find((each) => existsSync(each)) ?? path;
  }

  /** A process in another mount namespace has files of its own under the same names. */
  private inProcessRoot(name: string, sysroot: string): string[] {
    const root = this.inferior.target?.process?.fileRoot;
    return root && sysroot === '' && isAbsolute(name) ? [root + name] : [];
  }

  private openFile(name: string): Module {
    const { inferior } = this;
    const fetched = readsFromTarget(inferior) ? attempt(() => openTargetFile(inferior, name)) : undefined;
    if (fetched && !(fetched instanceof DebuggerError)) return fetched;
    // The file of that name on this machine is another one.
    const path = this.pathOf(name);
    if (fetched && path === name) throw fetched;
    return inferior.debug.modules.open(path);
  }

  private open(name: string, bias: bigint): Library {
    const { debug, settings } = this.inferior;
    const module = attempt(() => this.openFile(name).relocated(bias));
    if (!(module instanceof DebuggerError)) {
      const library = { name, bias, module, symbolsUnread: !settings.get(AUTO_SOLIB_ADD) };
      debug.events.libraryOpened.emit(library);
      if (debug.modules.reading === 'now' && !library.symbolsUnread) module.readAll();
      return library;
    }
    debug.events.warning.emit(`Could not load shared library symbols for ${name}: ${module.message}`);
    return { name, bias };
  }

  private openVdso(address: bigint | undefined): Module | undefined {
    if (!address) return undefined;
    const { debug, memory } = this.inferior;
    return orUndefined(() => {
      const size = Math.min(imageSize(memory.readSome(address, ELF_HEADER_SIZE)), LARGEST_VDSO);
      const module = debug.modules.openImage(
        `system-supplied DSO at ${hex(address)}`,
        memory.readSome(address, size),
      );
      return module.relocated(address - (module.segments[0]?.start ?? 0n));
    });
  }
}

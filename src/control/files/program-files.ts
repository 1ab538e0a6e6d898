import { DebuggerError } from '../../support/errors.ts';
import type { Module } from '../../symbols/model.ts';
import { shifted } from '../../symbols/search.ts';
import { ExecutableTarget, type MappedSection } from '../../target/executable.ts';
import type { Inferior } from '../inferior.ts';
import { WRITE } from './settings.ts';

/** Where the user says that a file is loaded. */
export interface LoadAddresses {
  readonly sections: ReadonlyMap<string, bigint>;
  /** For the sections that have no address of their own. */
  readonly offset?: bigint;
}

interface AddedFile {
  readonly module: Module;
  readonly addresses: LoadAddresses;
}

/** The files of a program, apart from its libraries: one to run, one with its symbols, and any added by hand. */
export class ProgramFiles {
  executable: Module | undefined;
  symbols: Module | undefined;
  /** The user did not name the executable, so the next core may bring another. */
  foundByCore = false;
  /** The memory that the files stand for, the libraries among them. */
  readonly target = new ExecutableTarget(() => (this.mapped ??= this.mapSections()));
  private added: readonly AddedFile[] = [];
  private symbolOffset = 0n;
  private patchable = false;
  private readonly movedSections = new Map<string, bigint>();
  private mapped: readonly MappedSection[] | undefined;

  constructor(private readonly inferior: Inferior) {}

  get addedModules(): Module[] {
    return this.added.map(({ module }) => module);
  }

  copyFrom({ executable, symbols, added, symbolOffset }: ProgramFiles): void {
    Object.assign(this, { executable, symbols, added, symbolOffset });
  }

  /** To be called when any file has come, gone or moved. */
  forgetSections(): void {
    this.mapped = undefined;
  }

  setExecutable(module: Module | undefined): void {
    this.executable = module;
    this.foundByCore = false;
    this.patchable = this.inferior.settings.get(WRITE);
    this.movedSections.clear();
  }

  setSymbols(module: Module | undefined, offset = 0n): void {
    this.symbolOffset = offset;
    this.symbols = module?.relocated(
      offset + (module.positionIndependent ? (this.executable?.bias ?? 0n) : 0n),
    );
  }

  /** Moves a position-independent program to where its process has it. */
  relocate(entry: bigint): void {
    const { executable, symbols } = this;
    if (!executable?.positionIndependent) return;
    this.executable = executable.relocated(executable.bias + entry - executable.entry);
    if (symbols?.positionIndependent) this.setSymbols(symbols, this.symbolOffset);
  }

  /** Changes where a section of the executable is read as memory. Symbols stay where they are. */
  moveSection(name: string, address: bigint): void {
    if (!this.executable?.sections.some((section) => section.allocated && section.name === name))
      throw new DebuggerError(`Section ${name} not found`);
    this.movedSections.set(name, address);
    this.forgetSections();
  }

  add(path: string, addresses: LoadAddresses): Module {
    const module = this.place(path, addresses);
    this.added = [...this.added, { module, addresses }];
    return module;
  }

  remove(module: Module): void {
    this.added = this.added.filter((each) => each.module !== module);
  }

  /** Opens afresh the files that have been rebuilt, and returns their paths. */
  reread(): string[] {
    const { executable, symbols } = this;
    const { modules } = this.inferior.debug;
    const stale = [executable, symbols, ...this.addedModules].flatMap((each) =>
      each?.isStale() ? each.path : [],
    );
    if (executable?.isStale()) this.setExecutable(modules.open(executable.path));
    if (symbols?.isStale()) this.setSymbols(modules.open(symbols.path), this.symbolOffset);
    this.added = this.added.map(({ module, addresses }) => ({
      module: module.isStale() ? this.place(module.path, addresses) : module,
      addresses,
    }));
    return [...new Set(stale)];
  }

  private place(path: string, { sections, offset }: LoadAddresses): Module {
    const { modules, events } = this.inferior.debug;
    const module = modules.open(path);
    const shifts = new Set(offset === undefined ? [] : [offset]);
    for (const [name, address] of sections) {
      const section = module.sections.find((each) => each.allocated && each.name === name);
      if (section) shifts.add(address - section.start);
      else events.warning.emit(`section ${name} not found in ${path}`);
    }
    if (!module.isLinked) return modules.openPlaced(path, { sections, base: offset ?? 0n });
    if (shifts.size > 1)
      throw new DebuggerError(
        `"${path}" is linked, so its sections can only be moved all by the same amount.`,
      );
    return module.relocated([...shifts].at(0) ?? 0n);
  }

  private mapSections(): MappedSection[] {
    const { executable, inferior } = this;
    const libraries = inferior.libraries.list.flatMap(({ module }) => module ?? []);
    const others = [...this.addedModules, ...new Set([...libraries, ...inferior.libraries.modules])];
    return [...(executable ? [executable] : []), ...others].flatMap((module, index) => {
      const isExecutable = index === 0 && module === executable;
      return module.sections
        .filter(({ allocated, start, end }) => allocated && start < end)
        .map((section) => {
          const start = (isExecutable ? this.movedSections.get(section.name) : undefined) ?? section.start;
          const patchable = isExecutable && this.patchable;
          return { ...shifted(section, start - section.start), module, section, patchable };
        });
    });
  }
}

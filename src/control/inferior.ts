import type { Architecture } from '../arch/architecture.ts';
import { hostArchitecture } from '../arch/index.ts';
import { BuiltinTypes } from '../expr/builtin-types.ts';
import type { Environment } from '../expr/context.ts';
import type { PrinterRegistry } from '../expr/printers/registry.ts';
import { hex } from '../support/bytes.ts';
import { DebuggerError, orUndefined } from '../support/errors.ts';
import type { InterruptFlag } from '../support/interrupt.ts';
import type { Settings } from '../support/settings.ts';
import type { Module, Platform } from '../symbols/model.ts';
import { ProgramSpace } from '../symbols/program-space.ts';
import { AT_HWCAP } from '../target/auxv.ts';
import { type Memory, readPieces } from '../target/memory.ts';
import type { RemoteDriver } from '../target/remote/driver.ts';
import type { Target, ThreadId } from '../target/target.ts';
import type { TraceView } from '../target/trace/view.ts';
import { BreakpointSites } from './breakpoints/sites.ts';
import { type Access, MAY_WRITE_MEMORY, MemoryRegions } from './data/regions.ts';
import type { Debugger } from './debugger.ts';
import { ProgramFiles } from './files/program-files.ts';
import { TRUST_READONLY_SECTIONS } from './files/settings.ts';
import { chooseArchitecture, type Clues } from './process/architecture.ts';
import { Overlays } from './overlays.ts';
import { auxiliaryVector } from './process/auxv.ts';
import { IndirectFunctions } from './process/indirect-functions.ts';
import { Libraries } from './process/libraries.ts';
import { CACHES, LAUNCH_SETTINGS, OPAQUE_TYPE_RESOLUTION } from './settings.ts';
import { Thread } from './thread.ts';

const allowsCaching = (settings: Settings): boolean => CACHES.every((each) => settings.get(each));

/** A program being debugged: its files, and its process while it has one. */
export class Inferior implements Environment {
  readonly settings: Settings;
  readonly interrupt: InterruptFlag;
  readonly regions: MemoryRegions;
  readonly space = new ProgramSpace(() => this.settings.get(OPAQUE_TYPE_RESOLUTION));
  readonly files = new ProgramFiles(this);
  readonly libraries = new Libraries(this);
  readonly indirectFunctions = new IndirectFunctions(this);
  readonly overlays = new Overlays(this);
  readonly sites = new BreakpointSites(this);
  readonly environment = new Map(Object.entries(process.env as Record<string, string>));
  arch: Architecture = hostArchitecture();
  types = new BuiltinTypes(this.arch);
  target: Target | undefined;
  /** The selected trace frame, which answers for memory and registers in the target's place. */
  traceView: TraceView | undefined;
  /** The stub that its process is behind, or will be started by. */
  remote: RemoteDriver | undefined;
  /** The path of the terminal that its process was started on, or 'shared' for the debugger's own. */
  terminal: string | undefined;
  /** Of its last process, if that exited. */
  exitCode: number | undefined;
  /** The newest thread's number. */
  threadsCreated = 0;
  /** The values of LAUNCH_SETTINGS, while another inferior is the current one. */
  launchSettings: readonly string[] = LAUNCH_SETTINGS.map(({ initial }) => initial);
  /** Set while this process runs in its parent's memory. */
  vforkParent: { readonly parent: Inferior; readonly detaches: boolean } | undefined;
  /** Its program has gone on in a forked child, and it has no breakpoint locations until it is used again. */
  dormant = false;
  private knownNames: ReadonlyMap<number, string | undefined> | undefined;
  private readonly threadsById = new Map<number, Thread>();

  readonly memory: Memory = {
    readSome: (address, length) =>
      this.regions.list.length > 0
        ? this.regions.read(address, length, (access) => this.read(access))
        : this.read({ address, length, cache: true }),
    readPartial: (address, length) => this.traceView?.readPartial(address, length),
    write: (address, bytes) => {
      if (!this.settings.get(MAY_WRITE_MEMORY))
        throw new DebuggerError(
          `Writing to memory is not allowed (addr ${hex(address)}, len ${bytes.length})`,
        );
      this.regions.write(address, bytes, (at, part) =>
        (this.traceView ?? this.target ?? this.files.target).writeMemory(at, part),
      );
      for (const thread of this.threadsById.values()) thread.forgetStack();
      this.debug.events.memoryWritten.emit(this);
    },
  };

  constructor(
    readonly debug: Debugger,
    readonly number: number,
  ) {
    this.settings = debug.settings;
    this.interrupt = debug.interrupt;
    for (const event of [debug.events.resuming, debug.events.threadCreated, debug.events.stopped])
      event.on(() => (this.knownNames = undefined));
    this.regions = new MemoryRegions(debug.settings);
  }

  private read({ address, length, cache }: Access): Uint8Array {
    if (this.traceView) return this.traceView.readMemory(address, length);
    const target = this.space.overlays.isPretending ? undefined : this.target;
    const files = this.files.target;
    const mayCache = cache && this.settings.derived(allowsCaching);
    if (!mayCache && target?.readUncached) return target.readUncached(address, length);
    if (target?.execution)
      return (this.isTrusted(address, length) ? files : target).readMemory(address, length);
    return readPieces((at, count) => (target ?? files).readMemory(at, count), address, length);
  }

  get printers(): PrinterRegistry {
    return this.debug.printers;
  }

  get executable(): Module | undefined {
    return this.files.executable;
  }

  get hardwareCapabilities(): bigint {
    return auxiliaryVector(this).get(AT_HWCAP) ?? 0n;
  }

  get pid(): number | undefined {
    return this.target?.process?.pid;
  }

  /** In the order of their creation. */
  get threads(): Thread[] {
    return [...this.threadsById.values()];
  }

  useArchitecture(platform: Platform, clues: Clues = {}): void {
    this.arch = chooseArchitecture(this, platform, clues);
    this.types = new BuiltinTypes(this.arch);
  }

  /** Makes the present files the ones that names and addresses are looked up in. */
  publishModules(): void {
    const { files, libraries, space, debug } = this;
    this.dormant &&= debug.inferior !== this;
    const own = new Set([...(files.symbols ? [files.symbols] : []), ...files.addedModules]);
    space.setModules([...own, ...libraries.modules]);
    this.overlays.followFiles();
    files.forgetSections();
    debug.sources.followModules(space);
    for (const thread of this.threadsById.values()) thread.forgetStack();
    debug.events.modulesChanged.emit(this);
  }

  /** Whether the files may answer for the process about some memory. */
  private isTrusted(address: bigint, length: number): boolean {
    const mapped = this.settings.get(TRUST_READONLY_SECTIONS) && this.files.target.sectionAt(address);
    return !!mapped && !mapped.section.writable && address + BigInt(length) <= mapped.end;
  }

  /** The thread with that id, which is added if it is new. */
  threadWithId(id: ThreadId, pointer?: bigint): Thread {
    let thread = this.threadsById.get(id.tid);
    if (!thread) {
      thread = new Thread(this, id, ++this.threadsCreated, ++this.debug.threadsCreated, pointer);
      this.threadsById.set(id.tid, thread);
      this.debug.events.threadCreated.emit(thread);
    }
    return thread;
  }

  /** For a command that is about to look at every thread: fetches their registers and stack tops together. */
  prefetchStacks(): void {
    const { target, threads } = this;
    if (threads.length < 2 || threads[0].isRunning) return;
    target?.process?.prefetchRegisters?.(threads.map(({ id }) => id));
    target?.prefetchMemory?.(
      threads.flatMap((thread) => orUndefined(() => [thread.sp, thread.sp + 256n]) ?? []),
    );
  }

  /** Learns of the threads that have come and gone, from a stub that does not tell. */
  updateThreads(stopped: Thread): void {
    const process = this.target?.process;
    if (process?.announcesThreads !== false) return;
    const live = new Set([stopped, ...process.threads().map(({ id }) => this.threadWithId(id))]);
    for (const thread of this.threads) if (!live.has(thread)) this.removeThread(thread.id);
  }

  replaceThread(thread: Thread): void {
    this.threadsById.set(thread.id.tid, thread);
  }

  /** By thread id. One request serves all threads, until the program next runs. */
  threadNames(): ReadonlyMap<number, string | undefined> {
    return (this.knownNames ??= new Map(
      this.target?.process?.threads().map(({ id, name }) => [id.tid, name]),
    ));
  }

  /** Takes another's program, and what it would be started with. */
  copyFrom(other: Inferior): void {
    this.files.copyFrom(other.files);
    this.environment.clear();
    for (const [name, value] of other.environment) this.environment.set(name, value);
    this.launchSettings =
      other === this.debug.inferior
        ? LAUNCH_SETTINGS.map((each) => this.settings.get(each))
        : other.launchSettings;
  }

  removeThread(id: ThreadId): void {
    const thread = this.threadsById.get(id.tid);
    if (!thread) return;
    this.threadsById.delete(id.tid);
    thread.exited = true;
    if (this.debug.thread === thread) this.debug.thread = undefined;
    this.debug.events.threadExited.emit(thread);
  }

  /** The process is gone. Its libraries stay, so that their symbols can still be looked at. */
  forgetProcess(exitCode?: number): void {
    this.exitCode = exitCode;
    this.target?.close?.();
    this.target = this.terminal = undefined;
    if (this.remote?.isOpen === false) this.remote = undefined;
    this.regions.useMap([]);
    this.sites.forget();
    this.indirectFunctions.forget();
    this.debug.events.processEnded.emit(this);
    for (const thread of this.threads) this.removeThread(thread.id);
    this.threadsCreated = 0;
    if (this.debug.inferiors.every((each) => !each.target)) this.debug.threadsCreated = 0;
  }
}

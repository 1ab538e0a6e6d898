import type { Architecture } from '../arch/architecture.ts';
import { architectureFor, hostArchitecture } from '../arch/index.ts';
import { BuiltinTypes } from '../expr/builtin-types.ts';
import type { Environment } from '../expr/context.ts';
import type { InterruptFlag } from '../support/interrupt.ts';
import type { Settings } from '../support/settings.ts';
import type { Module, Platform } from '../symbols/model.ts';
import { ProgramSpace } from '../symbols/program-space.ts';
import { ExecutableTarget } from '../target/executable.ts';
import { type Memory, readLayered } from '../target/memory.ts';
import type { Target, ThreadId } from '../target/target.ts';
import { BreakpointSites } from './breakpoints/sites.ts';
import type { Debugger } from './debugger.ts';
import { Libraries } from './process/libraries.ts';
import { OPAQUE_TYPE_RESOLUTION } from './settings.ts';
import { Thread } from './thread.ts';

/** A program being debugged: its files, and its process while it has one. */
export class Inferior implements Environment {
  readonly settings: Settings;
  readonly interrupt: InterruptFlag;
  readonly space = new ProgramSpace(() => this.settings.get(OPAQUE_TYPE_RESOLUTION));
  readonly libraries = new Libraries(this);
  readonly sites = new BreakpointSites(this);
  readonly environment = new Map(Object.entries(process.env as Record<string, string>));
  arch: Architecture = hostArchitecture();
  types = new BuiltinTypes(this.arch);
  executable: Module | undefined;
  target: Target | undefined;
  /** The newest thread's number. */
  threadsCreated = 0;
  private readonly threadsById = new Map<number, Thread>();
  private readonly files = new ExecutableTarget(() => this.space.modules);

  readonly memory: Memory = {
    readSome: (address, length) => {
      const { target } = this;
      if (target?.execution) return target.readMemory(address, length);
      return readLayered(target ? [target, this.files] : [this.files], address, length);
    },
    write: (address, bytes) => {
      (this.target ?? this.files).writeMemory(address, bytes);
      for (const thread of this.threadsById.values()) thread.forgetStack();
    },
  };

  constructor(
    readonly debug: Debugger,
    readonly number: number,
  ) {
    this.settings = debug.settings;
    this.interrupt = debug.interrupt;
  }

  get pid(): number | undefined {
    return this.target?.process?.pid;
  }

  /** In the order of their creation. */
  get threads(): Thread[] {
    return [...this.threadsById.values()];
  }

  useArchitecture(platform: Platform): void {
    this.arch = architectureFor(platform, this.target?.process?.registerNames);
    this.types = new BuiltinTypes(this.arch);
  }

  /** Makes the present files the ones that names and addresses are looked up in. */
  publishModules(): void {
    this.space.setModules([...(this.executable ? [this.executable] : []), ...this.libraries.modules]);
    for (const thread of this.threadsById.values()) thread.forgetStack();
    this.debug.events.modulesChanged.emit(this);
  }

  /** The thread with that id, which is added if it is new. */
  threadWithId(id: ThreadId): Thread {
    let thread = this.threadsById.get(id.tid);
    if (!thread) {
      thread = new Thread(this, id, ++this.threadsCreated, ++this.debug.threadsCreated);
      this.threadsById.set(id.tid, thread);
      this.debug.events.threadCreated.emit(thread);
    }
    return thread;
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
  forgetProcess(): void {
    this.target = undefined;
    this.sites.forget();
    for (const thread of this.threads) this.removeThread(thread.id);
    this.threadsCreated = 0;
    if (this.debug.inferiors.every((each) => !each.target)) this.debug.threadsCreated = 0;
  }
}

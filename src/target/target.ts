import type { Patch } from '../arch/analysis.ts';
import type { TargetDescription } from '../arch/description.ts';
import type { AddressRange } from '../symbols/model.ts';
import type { Agent } from './trace/agent.ts';

/**
 * One program's memory and threads, wherever they are: a live process, a remote stub, a core or just
 * the files. What not every kind can do is in separate interfaces.
 */
export interface Target {
  readonly kind: 'executable' | 'native' | 'remote' | 'core' | 'tfile';
  /** As many of the bytes as are readable, from the first. Inserted breakpoints never show. */
  readMemory(address: bigint, length: number): Uint8Array;
  /** The same, but touching just those bytes, now: reading a device's register may have effects. */
  readUncached?(address: bigint, length: number): Uint8Array;
  /** Throws MemoryError. Inserted breakpoints stay. */
  writeMemory(address: bigint, bytes: Uint8Array): void;
  /** Drops cached memory, which another process may share and change while this one is stopped. Costs nothing. */
  forgetMemory?(): void;
  /** A hint that memory at many addresses is about to be read. */
  prefetchMemory?(addresses: readonly bigint[]): void;
  readonly process?: Process;
  readonly execution?: Execution;
  readonly files?: TargetFiles;
  readonly agent?: Agent;
  readonly shortcuts?: Shortcuts;
  /** The link to it is dead. */
  readonly isLost?: boolean;
  /** Releases what it holds, once the debugger has done with it. */
  close?(): void;
}

/** The files of the machine that the program runs on. What cannot be read is undefined. */
export interface TargetFiles {
  read(path: string): Uint8Array | undefined;
  readLink(path: string): string | undefined;
  /** Fills as much of a buffer as it can, and says how much. Absent where that is no faster than reading memory. */
  readInto?(path: string, position: bigint, buffer: Uint8Array): number | undefined;
}

/** Stands for the id of a process, or of its one thread, where a stub gives none. No kernel goes so high. */
export const NAMELESS_PROCESS = 2 ** 31 - 1;

export function processName(pid: number | undefined): string {
  return pid === NAMELESS_PROCESS ? 'Remote target' : `process ${pid}`;
}

export interface ThreadId {
  readonly pid: number;
  readonly tid: number;
}

export interface ThreadListing {
  readonly id: ThreadId;
  readonly name?: string;
  readonly details?: string;
}

/** A program that has been started, though it may be dead in a core. */
export interface Process {
  readonly pid: number;
  readonly attached: boolean;
  /** Where the process's "/" is on this machine, if it is not ours. */
  readonly fileRoot?: string;
  /** The raw registers that the target has, by the names of its target description. */
  readonly registerNames: ReadonlySet<string>;
  /** What a remote stub says of its CPU. */
  readonly description?: TargetDescription;
  /** False if threads come and go without a notice, so that the list must be read at each stop. */
  readonly announcesThreads?: boolean;
  threads(): ThreadListing[];
  /** A stub's own words about a thread, such as its state in a real-time system. */
  threadDetails?(thread: ThreadId): string | undefined;
  /** Undefined if the target cannot give it. Cached until the thread runs. */
  readRegister(thread: ThreadId, name: string): Uint8Array | undefined;
  /** A hint that many threads' general registers are about to be read. */
  prefetchRegisters?(threads: readonly ThreadId[]): void;
  writeRegister(thread: ThreadId, name: string, bytes: Uint8Array): void;
  auxiliaryVector(): Uint8Array | undefined;
  executablePath(): string | undefined;
  /** The raw siginfo_t of the thread's last stop. */
  readSignalInfo(thread: ThreadId): Uint8Array | undefined;
  writeSignalInfo(thread: ThreadId, bytes: Uint8Array): void;
}

export interface ResumeAction {
  readonly thread: ThreadId;
  /** Run one instruction; or, given a range, keep stepping until the pc leaves it or reaches a breakpoint. */
  readonly step?: true | AddressRange;
  /** For a target that has shortcuts: a step goes on for at most so many instructions, and for that many if it has no range. */
  readonly limit?: number;
  /** A signal to deliver, by the protocol's numbering (see signals.ts). */
  readonly signal?: number;
  /**
   * If a breakpoint is inserted at the pc, run the instruction under it, in such a way that no other
   * thread can slip past. Without this the breakpoint is hit at once. Never given with `signal`.
   * It is done before the next wait returns, whatever the event, so give it once for each hit.
   */
  readonly stepOverBreakpoint?: boolean;
}

export type WatchAccess = 'write' | 'read' | 'access';
export type WatchMechanism = 'registers' | 'pages' | 'steps';

export interface WatchRequest {
  readonly access: WatchAccess;
  readonly range: AddressRange;
  /** The target is to use neither debug registers nor page protection. */
  readonly byStepping: boolean;
}

/** The kind of watchpoint that has fired, and one of its bytes. */
export interface WatchedAccess {
  readonly access: WatchAccess;
  readonly address: bigint;
}

/** When one is returned, every thread is stopped. Others' events are kept for later calls of wait. */
export type TargetEvent =
  /** The pc is at the breakpoint's address. A hot one has been reached often, and its conditions may all be false. */
  | { readonly kind: 'breakpoint'; readonly thread: ThreadId; readonly isHot?: boolean }
  /** A step has ended, possibly at a breakpoint's address. */
  | { readonly kind: 'stepped'; readonly thread: ThreadId }
  /** The instruction has run. If the thread was stepping, its step may have ended too. */
  | ({ readonly kind: 'watch'; readonly thread: ThreadId } & WatchedAccess)
  /** Also a trap instruction of the program's own, as SIGTRAP, and an interrupt, as SIGINT. */
  | { readonly kind: 'signal'; readonly thread: ThreadId; readonly signal: number }
  /** The process has a new image, with one thread and no breakpoint inserted. */
  | { readonly kind: 'exec'; readonly thread: ThreadId; readonly path: string }
  /** The child is stopped. Detaching it takes the breakpoints that it inherited out of its way. */
  | { readonly kind: 'fork' | 'vfork'; readonly thread: ThreadId; readonly child: Target }
  | {
      readonly kind: 'system-call';
      readonly thread: ThreadId;
      readonly number: number;
      readonly entering: boolean;
    }
  /** Every thread that was resumed has ended, and others remain. */
  | { readonly kind: 'no-resumed' }
  | { readonly kind: 'exited'; readonly pid: number; readonly code: number }
  | { readonly kind: 'killed'; readonly pid: number; readonly signal: number };

export interface ThreadNotice {
  readonly kind: 'created' | 'exited';
  readonly thread: ThreadId;
  /** A new thread's thread pointer, which cannot be asked for while it runs. */
  readonly pointer?: bigint;
}

/** A program that can run. */
export interface Execution {
  /** Throws MemoryError. Breakpoints stay inserted while the program is stopped. One with conditions is hit only if one holds. */
  insertBreakpoint(address: bigint, hardware?: boolean, conditions?: readonly Uint8Array[]): void;
  /** Also right for one whose memory has been unmapped. */
  removeBreakpoint(address: bigint, hardware?: boolean): void;
  /** False if the target cannot watch that. A forked child has its parent's watches. */
  insertWatch(request: WatchRequest): boolean;
  removeWatch(request: WatchRequest): void;
  /** Undefined if it is not inserted, or the target does not say. */
  watchMechanism(request: WatchRequest): WatchMechanism | undefined;
  /** Signals that go to the program without a stop, unless the thread is stepping. */
  passSignals(signals: ReadonlySet<number>): void;
  /** The system calls whose entry and return are events. */
  catchSystemCalls(numbers: readonly number[] | 'all'): void;
  /**
   * Threads with no action continue if `others` says so, and stay stopped if not. The processes in `peers`,
   * which came from the same driver, continue too, and their events come from this one's `wait`.
   */
  resume(actions: readonly ResumeAction[], others: 'continue' | 'stay', peers?: readonly number[]): void;
  /**
   * Blocks until an event. Threads that come and go meanwhile are told to `notice` as they do. Ctrl-C,
   * through the interrupt flag, ends the wait with SIGINT and lowers the flag.
   */
  wait(notice: (notice: ThreadNotice) => void): TargetEvent;
  /** Like `wait`, but returns at once, with nothing if there is no event yet. */
  poll(notice: (notice: ThreadNotice) => void): TargetEvent | undefined;
  /** Makes the next event a SIGINT, unless another comes first. */
  interrupt(): void;
  /** Until `reclaimTerminal`, the program runs without being given the terminal. */
  keepTerminal(): void;
  /** A command has finished running the program: the debugger takes its terminal back until the next resume. */
  reclaimTerminal(): void;
  /** A function is about to be called in a thread, or with no address has ended. If the debugger goes first, the target finishes it. */
  noteCall(thread: ThreadId, returnAddress?: bigint): void;
  kill(): void;
  /** Takes out the breakpoints and watches of a stub that would keep them after the debugger has gone. */
  clear(): void;
  /** Removes every breakpoint and lets the process go, with the signals that its threads are owed. */
  detach(signals: readonly { readonly thread: ThreadId; readonly signal: number }[]): void;
}

export interface PrintedExpression {
  readonly code: Uint8Array;
  /** The text that it points to is wanted. */
  readonly isString: boolean;
}

export interface PassListener {
  /** Hits that the target has dealt with, and for those that printed, each value in hexadecimal. */
  passed(pid: number, address: bigint, count: number, printed: readonly (readonly string[])[]): void;
  /** What has been printed must be delivered now. */
  flush(): void;
}

/** Ways for a target to deal with events by itself. Those that give false were refused. */
export interface Shortcuts {
  listen(listener: PassListener): void;
  ignore(address: bigint, count: number): boolean;
  print(address: bigint, expressions: readonly PrintedExpression[]): boolean;
  patch(patch: Patch): boolean;
  /** In all of the driver's processes. */
  removeAll(): void;
  /** How many instructions of a step with a limit have run and given no event. */
  stepsTaken(thread: ThreadId): number;
}

export interface LaunchOptions {
  readonly program: string;
  /** As the user typed them: the shell splits, expands and redirects. */
  readonly arguments: string;
  readonly environment: ReadonlyMap<string, string>;
  readonly directory: string;
  /** The shell to start through. With none, the arguments are split at spaces. */
  readonly shell?: string;
  /** A command that is given the program and its arguments to exec, such as `env A=1`. */
  readonly wrapper?: string;
  readonly disableRandomization: boolean;
  /** A terminal for the program in place of the debugger's. */
  readonly tty?: string;
}

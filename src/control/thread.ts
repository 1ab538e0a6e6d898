import type { Register } from '../arch/architecture.ts';
import type { DummyFrame, StoppedThread } from '../stack/context.ts';
import type { Frame } from '../stack/frame.ts';
import { machineState } from '../stack/registers.ts';
import { Stack } from '../stack/stack.ts';
import { hex, integerBytes, readUnsigned } from '../support/bytes.ts';
import { DebuggerError } from '../support/errors.ts';
import { inScope } from '../symbols/code.ts';
import type { FunctionSymbol, Module } from '../symbols/model.ts';
import { NAMELESS_PROCESS, type Process, processName, type ThreadId } from '../target/target.ts';
import { MAY_WRITE_REGISTERS } from './data/regions.ts';
import type { Inferior } from './inferior.ts';
import type { PendingFork } from './process/forks.ts';
import { hasThreadLibrary, threadLocalBlock } from './process/thread-storage.ts';

/** What a thread's next resumption depends on, besides its registers. */
export interface StopState {
  /** Where its last stop was dealt with. A breakpoint there has had its turn, and is stepped over. */
  readonly pc?: bigint;
  /** The signal that it stopped with, delivered on resuming if `handle` says to pass it. */
  readonly signal?: number;
  /** The user chose the signal, so it is delivered whatever `handle` says. */
  readonly forceSignal?: boolean;
}

/** A call that the debugger made, with what is needed to undo it. */
export interface PendingCall extends DummyFrame {
  readonly stop: StopState;
  readonly hiddenInlineFrames: number;
  readonly selectedLevel: number;
  readonly signalInfo: Uint8Array | undefined;
}

export class Thread implements StoppedThread {
  exited = false;
  stop: StopState = {};
  /** Given with `thread name`. */
  givenName: string | undefined;
  pendingFork: PendingFork | undefined;
  selectedLevel = 0;
  dummyFrames: PendingCall[] = [];
  private knownStack: Stack | undefined;
  /** Undefined until somebody asks, since working it out decodes debug information. */
  private hidden: number | undefined = 0;

  constructor(
    public inferior: Inferior,
    public id: ThreadId,
    public number: number,
    public globalNumber: number,
    /** The thread pointer when it was last seen, for naming the thread while it runs and once it has gone. */
    private lastPointer?: bigint,
  ) {}

  get program(): Inferior {
    return this.inferior;
  }

  get process(): Process {
    const process = this.exited ? undefined : (this.inferior.traceView ?? this.inferior.target?.process);
    if (!process) throw new DebuggerError('No registers.');
    return process;
  }

  /** As gdb names it in messages. */
  get targetId(): string {
    const { id, inferior, lastPointer } = this;
    if (inferior.remote) return remoteThreadName(id);
    if (lastPointer && hasThreadLibrary(inferior)) {
      return `Thread ${hex(lastPointer + BigInt(inferior.arch.threadLayout?.handleOffset ?? 0))} (LWP ${id.tid})`;
    }
    return inferior.threadsCreated > 1 || inferior.target?.kind === 'core'
      ? `LWP ${id.tid}`
      : `process ${id.pid}`;
  }

  /** "2", or "1.2" once there is more than one inferior. */
  get label(): string {
    return `${this.inferior.debug.qualifiesThreads ? `${this.inferior.number}.` : ''}${this.number}`;
  }

  get name(): string | undefined {
    return this.givenName ?? this.inferior.threadNames().get(this.id.tid);
  }

  get isRunning(): boolean {
    return this.inferior.debug.background?.run.course.includes(this.inferior) ?? false;
  }

  get pointer(): bigint | undefined {
    this.learnPointer();
    return this.lastPointer;
  }

  /** The signal that it gets when it next runs. */
  get owedSignal(): number | undefined {
    const { signal, forceSignal } = this.stop;
    return signal && (forceSignal || this.inferior.debug.signals.get(signal).pass) ? signal : undefined;
  }

  get pc(): bigint {
    return this.readInteger(this.inferior.arch.pc);
  }

  get sp(): bigint {
    return this.readInteger(this.inferior.arch.sp);
  }

  get stack(): Stack {
    return (this.knownStack ??= new Stack(this));
  }

  get selectedFrame(): Frame {
    return this.stack.anyFrameAt(this.selectedLevel) ?? this.stack.innermost;
  }

  get hiddenInlineFrames(): number {
    return (this.hidden ??= this.inlinedCallsStartingHere().length);
  }

  set hiddenInlineFrames(count: number) {
    this.hidden = count;
    this.forgetStack();
  }

  /** At the first instruction of an inlined call, the thread is shown as still in the caller. */
  hideInlinedCalls(): void {
    this.hidden = undefined;
    this.forgetStack();
  }

  /** Hides no more than leaves a function in sight: a breakpoint in it must not seem to stop outside it. */
  reveal(symbol: FunctionSymbol | undefined): void {
    const depth = symbol ? this.inlinedCallsStartingHere().indexOf(symbol) : 0;
    if (depth >= 0 && depth < this.hiddenInlineFrames) this.hiddenInlineFrames = depth;
  }

  forgetStack(): void {
    this.knownStack = undefined;
  }

  /** The thread is about to run. */
  resumed(): void {
    this.stop = {};
    this.selectedLevel = 0;
    this.hiddenInlineFrames = 0;
  }

  jumpTo(address: bigint): void {
    const { arch } = this.inferior;
    if (arch.jump) arch.jump(address, machineState(this));
    else this.writeRaw(arch.pc, integerBytes(address, arch.pc.type.size, arch.byteOrder));
  }

  readRaw(register: Register): Uint8Array | undefined {
    return this.process.readRegister(this.id, register.name);
  }

  writeRaw(register: Register, bytes: Uint8Array): void {
    const { arch } = this.inferior;
    if (!this.inferior.settings.get(MAY_WRITE_REGISTERS))
      throw new DebuggerError(`Writing to registers is not allowed (register ${register.name})`);
    this.process.writeRegister(this.id, register.name, bytes);
    this.forgetStack();
    this.inferior.debug.events.registerWritten.emit(this);
    if (register !== arch.pc) return;
    this.hidden = 0;
    for (const { register: other, value } of arch.writesAfterJump) {
      if (this.readRaw(other)) this.writeRaw(other, integerBytes(value, other.type.size, arch.byteOrder));
    }
  }

  threadLocalAddress(module: Module, offset: bigint): bigint {
    return threadLocalBlock(this, module) + offset;
  }

  learnPointer(): void {
    const { threadLayout, byteOrder } = this.inferior.arch;
    const bytes = threadLayout && this.readRaw(threadLayout.pointer);
    this.lastPointer = bytes && readUnsigned(bytes, byteOrder);
  }

  /** Its process has called exec. */
  forgetImage(): void {
    this.dummyFrames = [];
    this.lastPointer = undefined;
  }

  /** Becomes another thread, which becomes this one. The other is this one's copy in a forked process. */
  tradePlacesWith(other: Thread): void {
    const identity = ({ inferior, id, number, globalNumber, givenName }: Thread): Partial<Thread> => ({
      inferior,
      id,
      number,
      globalNumber,
      givenName,
    });
    const [mine, theirs] = [identity(this), identity(other)];
    other.lastPointer = this.lastPointer;
    for (const thread of [Object.assign(this, theirs), Object.assign(other, mine)]) {
      thread.inferior.replaceThread(thread);
      thread.forgetStack();
    }
  }

  private readInteger(register: Register): bigint {
    const bytes = this.readRaw(register);
    if (!bytes) throw new DebuggerError(`Register $${register.name} is not available.`);
    return readUnsigned(bytes, this.inferior.arch.byteOrder);
  }

  private inlinedCallsStartingHere(): FunctionSymbol[] {
    const { pc } = this;
    const inlined = this.inferior.space.codeAt(pc).inlinedFunctions();
    const begun = inlined.findIndex((each) => each.entry !== pc && inScope(each.body, pc - 1n));
    return begun < 0 ? inlined : inlined.slice(0, begun);
  }
}

function remoteThreadName({ pid, tid }: ThreadId): string {
  if (tid === NAMELESS_PROCESS) return processName(pid);
  return pid === NAMELESS_PROCESS ? `Thread ${tid}` : `Thread ${pid}.${tid}`;
}

import type { Register } from '../arch/architecture.ts';
import type { DummyFrame, StoppedThread } from '../stack/context.ts';
import type { Frame } from '../stack/frame.ts';
import { Stack } from '../stack/stack.ts';
import { integerBytes, readUnsigned } from '../support/bytes.ts';
import { DebuggerError } from '../support/errors.ts';
import { inScope } from '../symbols/code.ts';
import type { FunctionSymbol, Module } from '../symbols/model.ts';
import type { Process, ThreadId } from '../target/target.ts';
import { MAY_WRITE_REGISTERS } from './data/regions.ts';
import type { Inferior } from './inferior.ts';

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
  selectedLevel = 0;
  dummyFrames: PendingCall[] = [];
  private knownStack: Stack | undefined;
  /** Undefined until somebody asks, since working it out decodes debug information. */
  private hidden: number | undefined = 0;

  constructor(
    readonly inferior: Inferior,
    readonly id: ThreadId,
    readonly number: number,
    readonly globalNumber: number,
  ) {}

  get program(): Inferior {
    return this.inferior;
  }

  get process(): Process {
    const process = this.exited ? undefined : this.inferior.target?.process;
    if (!process) throw new DebuggerError('No registers.');
    return process;
  }

  /** As gdb names it in messages. */
  get targetId(): string {
    return this.inferior.threadsCreated > 1 ? `LWP ${this.id.tid}` : `process ${this.id.pid}`;
  }

  get name(): string | undefined {
    return this.process.threads().find(({ id }) => id.tid === this.id.tid)?.name;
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
    this.writeRaw(arch.pc, integerBytes(address, arch.pc.type.size, arch.byteOrder));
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
    if (register !== arch.pc) return;
    this.hidden = 0;
    for (const { register: other, value } of arch.writesAfterJump) {
      if (this.process.registerNames.has(other.name))
        this.writeRaw(other, integerBytes(value, other.type.size, arch.byteOrder));
    }
  }

  threadLocalAddress(module: Module): bigint {
    throw new DebuggerError(
      `Cannot find thread-local storage for ${this.targetId}, ${module.path}: this is not built yet.`,
    );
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

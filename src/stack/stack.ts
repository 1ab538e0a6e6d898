import { attempt, DebuggerError, MemoryError, orUndefined } from '../support/errors.ts';
import { Activation } from './activation.ts';
import { tailCallsBetween } from './call-sites.ts';
import type { StoppedThread } from './context.ts';
import { Frame, type FrameId, sameFrame } from './frame.ts';
import { BACKTRACE_LIMIT, PAST_ENTRY, PAST_MAIN } from './settings.ts';

/** The frames of a stopped thread, unwound as far as they are asked for. */
export class Stack {
  /** Why there are no more frames, if that is a fault. */
  fault: string | undefined;
  private readonly frames: Frame[] = [];
  /** Activations whose frames are not listed yet, the innermost last. */
  private readonly waiting: Activation[] = [];
  private outermost: Activation;
  private ended = false;
  /** Stacks grow one way except across signal and dummy frames, so only those can start a cycle. */
  private readonly crossings = new Set<bigint>();

  constructor(readonly thread: StoppedThread) {
    this.outermost = new Activation(this);
    this.frames.push(new Frame(this, 0, this.outermost, thread.hiddenInlineFrames));
  }

  get innermost(): Frame {
    return this.frames[0];
  }

  /** The frames of a backtrace. */
  *[Symbol.iterator](): Generator<Frame> {
    for (let frame: Frame | undefined = this.innermost; frame; frame = frame.caller) yield frame;
  }

  /** Also finds frames beyond the end of the backtrace. */
  anyFrameAt(level: number): Frame | undefined {
    while (level >= this.frames.length && !this.ended) this.extend();
    return this.frames[level];
  }

  find(id: FrameId): Frame | undefined {
    for (let frame: Frame | undefined = this.innermost; frame; frame = frame.outer) {
      if (sameFrame(frame.id, id)) return frame;
    }
    return undefined;
  }

  /** The activation that called another, be it by a tail call. */
  callerOf(callee: Activation): Activation | undefined {
    while (callee === this.outermost && !this.ended && !callee.caller) this.extend();
    return callee.caller;
  }

  /** Whether a backtrace stops at this frame even if it has a caller. */
  endsAt(frame: Frame): boolean {
    if (frame.kind !== 'inline' && frame.level + 1 >= this.thread.program.settings.get(BACKTRACE_LIMIT))
      return true;
    return frame.kind === 'normal' && this.isLast(frame.activation);
  }

  /** Whether the user's view of the stack ends with a call: at main, the entry point or a null address. */
  isLast({ code, pc, callee }: Activation): boolean {
    const { settings, space, arch } = this.thread.program;
    if (pc === 0n && callee?.kind === 'normal') return true;
    if (!code.module || code.module !== space.modules[0]) return false;
    const name = code.function()?.name ?? code.functionName();
    if ((name === 'main' || name === space.mainName) && !settings.get(PAST_MAIN)) return true;
    const { entry } = code.module;
    return code.functionStart() === (arch.codeAddress?.(entry) ?? entry) && !settings.get(PAST_ENTRY);
  }

  private extend(): void {
    this.thread.program.interrupt.poll();
    const last = this.frames[this.frames.length - 1];
    // gdb shows one frame for a tail call even if it was made from inlined code, and scripts count frames.
    if (last.kind === 'inline' && last.activation.kind !== 'tail-call') {
      this.frames.push(new Frame(this, last.level + 1, last.activation, last.inlinedCallees + 1));
      return;
    }
    if (this.waiting.length === 0) this.unwind();
    const next = this.waiting.pop();
    if (next) this.frames.push(new Frame(this, last.level + 1, next, 0));
    else this.ended = true;
  }

  private unwind(): void {
    const callee = this.outermost;
    const caller = attempt(() => this.findCaller(callee));
    if (caller instanceof DebuggerError) {
      this.fault =
        caller instanceof MemoryError || caller instanceof CorruptStack ? caller.message : UNWIND_FAILED;
    } else if (caller) {
      let outer = caller;
      this.waiting.push(caller);
      for (const pc of tailCallsBetween(caller, callee)) {
        const tailCall = new Activation(this, callee, pc);
        tailCall.caller = outer;
        this.waiting.push((outer = tailCall));
      }
      callee.caller = outer;
      this.outermost = caller;
    }
  }

  private findCaller(callee: Activation): Activation | undefined {
    if (callee.isOutermost) return undefined;
    const inner = callee.callee;
    if (inner?.kind === 'normal' && callee.kind === 'normal' && callee.cfa < inner.cfa) {
      throw new CorruptStack('previous frame inner to this frame (corrupt stack?)');
    }
    const caller = new Activation(this, callee);
    const cfa = orUndefined(() => caller.cfa);
    const repeats =
      cfa === callee.cfa &&
      (caller.code.functionStart() === callee.code.functionStart() || cfa === inner?.cfa);
    if ((repeats && !caller.dummy) || (callee.kind === 'signal' && this.crossings.has(callee.cfa))) {
      throw new CorruptStack('previous frame identical to this frame (corrupt stack?)');
    }
    if (callee.kind === 'signal') this.crossings.add(callee.cfa);
    return caller;
  }
}

class CorruptStack extends DebuggerError {}

const UNWIND_FAILED = 'not enough registers or memory available to unwind further';

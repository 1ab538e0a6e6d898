import type { ResumeAction } from '../../target/target.ts';
import type { Debugger } from '../debugger.ts';
import type { Thread } from '../thread.ts';

/** Where a thread will come back to when its signal handler has run. */
interface Detour {
  readonly pc: bigint;
  readonly sp: bigint;
}

/** Works out how each thread is to leave its stop: with which signal, and whether past a breakpoint. */
export class Resumption {
  private readonly detours = new Map<Thread, Detour>();

  /** Where each thread was last sent past a breakpoint, until its next event. */
  private readonly steppedOver = new Map<Thread, bigint>();

  constructor(private readonly debug: Debugger) {}

  /** The addresses that threads are expected back at. */
  returnsIn(threads: readonly Thread[]): bigint[] {
    return this.detours.size === 0 ? [] : threads.flatMap((thread) => this.detours.get(thread)?.pc ?? []);
  }

  isOnDetour(thread: Thread): boolean {
    return this.detours.has(thread);
  }

  /** Whether a trap is only a thread coming back from its handler. */
  endsDetour(thread: Thread, pc: bigint): boolean {
    const detour = this.detours.get(thread);
    return detour?.pc === pc && detour.sp === thread.sp && this.detours.delete(thread);
  }

  /** To be asked at each event of a thread. */
  takeSteppedOver(thread: Thread): bigint | undefined {
    const pc = this.steppedOver.get(thread);
    this.steppedOver.delete(thread);
    return pc;
  }

  forgetDetours(): void {
    this.detours.clear();
  }

  /**
   * A handler comes back to the very instruction that it interrupted. If the thread was to step that
   * instruction, or had already stopped at a breakpoint on it, the return must go unnoticed. Only a
   * step that the user begins with a signal pending goes into the handler.
   */
  planDetour(thread: Thread, step: 'none' | 'first' | 'later'): void {
    if (!thread.owedSignal || this.detours.has(thread) || step === 'first') return;
    const atBreakpoint =
      isPastBreakpoint(thread) && this.debug.breakpoints.placedIn(thread.inferior).has(thread.pc);
    if (step === 'later' || atBreakpoint) this.detours.set(thread, { pc: thread.pc, sp: thread.sp });
  }

  /** Undefined if plain continuing will do. */
  actionFor(thread: Thread, step: ResumeAction['step'], limit?: number): ResumeAction | undefined {
    const signal = thread.owedSignal;
    const stepOverBreakpoint = !signal && isPastBreakpoint(thread) && thread.inferior.sites.has(thread.pc);
    if (stepOverBreakpoint) this.steppedOver.set(thread, thread.pc);
    return step || signal || stepOverBreakpoint
      ? { thread: thread.id, step, limit, signal, stepOverBreakpoint }
      : undefined;
  }
}

function isPastBreakpoint(thread: Thread): boolean {
  const { pc } = thread.stop;
  return pc !== undefined && pc === thread.pc;
}

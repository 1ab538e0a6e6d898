import { DebuggerError } from '../../support/errors.ts';
import type { Execution, ResumeAction, TargetEvent, ThreadNotice } from '../../target/target.ts';
import type { Hit } from '../breakpoints/breakpoint.ts';
import type { Debugger } from '../debugger.ts';
import type { Arrival, Stop, ThreadStop } from '../events.ts';
import type { Inferior } from '../inferior.ts';
import { followExec } from '../process/lifecycle.ts';
import { DEBUG_INFRUN, SCHEDULER_LOCKING } from '../settings.ts';
import type { Thread } from '../thread.ts';
import { abandonCall } from './pending-call.ts';
import { type Move, type Plan, runFreely } from './plan.ts';
import { hex } from '../../support/bytes.ts';

/** Where a thread will come back to when its signal handler has run. */
interface Detour {
  readonly pc: bigint;
  readonly sp: bigint;
}

export interface RunOptions {
  /** It is a stepping command, as `set scheduler-locking step` means it. */
  readonly stepping?: boolean;
}

/** Drives one plan: resumes the program and deals with each event, until one of them is a stop. */
export class Run {
  private move: Move = { kind: 'run', waypoints: [] };
  private readonly detours = new Map<Thread, Detour>();
  private readonly inferior: Inferior;
  private readonly execution: Execution;
  private passed: ReadonlySet<number> | undefined;
  private moved = false;

  constructor(
    private readonly debug: Debugger,
    private thread: Thread,
    private plan: Plan,
    private readonly options: RunOptions = {},
  ) {
    const execution = thread.inferior.target?.execution;
    if (!execution) throw new DebuggerError('The program is not being run.');
    this.inferior = thread.inferior;
    this.execution = execution;
  }

  toStop(): Stop {
    const arrival = this.advance();
    let stop: Stop | undefined = arrival && this.stopOf(this.thread, { arrival });
    while (!stop) {
      this.resume();
      stop = this.handle(this.execution.wait((notice) => this.notice(notice)));
    }
    return stop;
  }

  /** Asks the plan for its next move; an arrival means that it has none. */
  private advance(): Arrival | undefined {
    const next = this.plan.next();
    if (next.done) return next.value;
    this.move = next.value;
    return undefined;
  }

  private resume(): void {
    const { debug, inferior, execution } = this;
    const locking = debug.settings.get(SCHEDULER_LOCKING);
    const alone =
      !this.thread.exited && (locking === 'on' || (locking === 'step' && this.options.stepping === true));
    const threads = alone ? [this.thread] : inferior.threads;
    for (const thread of threads) this.planDetour(thread);
    inferior.sites.update(this.internalAddresses());
    if (this.passed !== debug.signals.quiet) execution.passSignals((this.passed = debug.signals.quiet));
    const actions = threads.flatMap((thread) => this.actionFor(thread) ?? []);
    for (const thread of inferior.threads) thread.forgetStack();
    for (const thread of threads) thread.resumed();
    this.trace('resume', actions);
    debug.events.resuming.emit();
    execution.resume(actions, alone ? 'stay' : 'continue');
    this.moved = true;
  }

  private internalAddresses(): bigint[] {
    const { move, inferior } = this;
    const addresses = move.kind === 'run' ? move.waypoints.map(({ address }) => address) : [];
    if (inferior.libraries.notifier !== undefined) addresses.push(inferior.libraries.notifier);
    for (const { pc } of this.detours.values()) addresses.push(pc);
    for (const thread of inferior.threads)
      for (const call of thread.dummyFrames) addresses.push(call.returnAddress);
    return addresses;
  }

  private signalFor({ stop }: Thread): number | undefined {
    return stop.signal && (stop.forceSignal || this.debug.signals.get(stop.signal).pass)
      ? stop.signal
      : undefined;
  }

  private isStepping(thread: Thread): boolean {
    return thread === this.thread && this.move.kind === 'step' && !this.detours.has(thread);
  }

  private isPastBreakpoint(thread: Thread): boolean {
    const { pc } = thread.stop;
    return pc !== undefined && pc === thread.pc;
  }

  /**
   * A handler comes back to the very instruction that it interrupted. If the thread was to step that
   * instruction, or had already stopped at a breakpoint on it, the return must go unnoticed. Only a
   * step that the user begins with a signal pending goes into the handler.
   */
  private planDetour(thread: Thread): void {
    if (!this.signalFor(thread) || this.detours.has(thread)) return;
    const stepping = this.isStepping(thread);
    const atBreakpoint =
      this.isPastBreakpoint(thread) && this.debug.breakpoints.placedIn(this.inferior).has(thread.pc);
    if (stepping ? this.moved || atBreakpoint : atBreakpoint)
      this.detours.set(thread, { pc: thread.pc, sp: thread.sp });
  }

  private actionFor(thread: Thread): ResumeAction | undefined {
    const signal = this.signalFor(thread);
    const stepOverBreakpoint = !signal && this.isPastBreakpoint(thread) && this.inferior.sites.has(thread.pc);
    const step = this.isStepping(thread) && this.move.kind === 'step' ? (this.move.range ?? true) : undefined;
    return thread === this.thread || signal || stepOverBreakpoint
      ? { thread: thread.id, step, signal, stepOverBreakpoint }
      : undefined;
  }

  private trace(what: string, details: unknown): void {
    if (!this.debug.settings.get(DEBUG_INFRUN)) return;
    const plain = (key: string, value: unknown): unknown =>
      typeof value === 'bigint' ? hex(value) : key === 'child' ? undefined : value;
    this.debug.events.trace.emit(`[infrun] ${what} ${JSON.stringify(details, plain)}`);
  }

  private notice({ kind, thread }: ThreadNotice): void {
    if (kind === 'created') this.inferior.threadWithId(thread);
    else this.inferior.removeThread(thread);
  }

  private handle(event: TargetEvent): Stop | undefined {
    const { debug, inferior } = this;
    this.trace('event', event);
    switch (event.kind) {
      case 'exited':
      case 'killed':
        return this.ended(event);
      case 'no-resumed':
        return event;
      case 'exec':
        this.thread = followExec(inferior, event.thread, event.path);
        this.detours.clear();
        this.plan = runFreely();
        this.advance();
        return undefined;
      case 'fork':
      case 'vfork':
        debug.events.childDetached.emit({ kind: event.kind, pid: event.child.process?.pid ?? 0 });
        event.child.execution?.detach([]);
        return undefined;
      case 'signal':
        return this.signalled(inferior.threadWithId(event.thread), event.signal);
      default:
        return this.trapped(inferior.threadWithId(event.thread), event.kind === 'stepped');
    }
  }

  private ended(event: Extract<TargetEvent, { kind: 'exited' | 'killed' }>): Stop {
    const { inferior } = this;
    this.execution.reclaimTerminal();
    inferior.forgetProcess();
    return { ...event, inferior };
  }

  private signalled(thread: Thread, signal: number): Stop | undefined {
    const { stop, print } = this.debug.signals.get(signal);
    // A signal can come between arriving at a breakpoint and trapping on it: that hit is still to come.
    const stoppedHere = this.isStepping(thread) || stop;
    thread.stop = { signal, pc: stoppedHere ? thread.pc : undefined };
    if (stop) {
      thread.hideInlinedCalls();
      return this.stopOf(thread, { signal });
    }
    if (print) this.debug.events.signalPassed.emit({ thread, signal });
    return undefined;
  }

  private trapped(thread: Thread, stepped: boolean): Stop | undefined {
    const { inferior } = this;
    const { pc } = thread;
    thread.stop = { pc };
    const detour = this.detours.get(thread);
    if (detour?.pc === pc && detour.sp === thread.sp) {
      this.detours.delete(thread);
      return undefined;
    }
    if (pc === inferior.libraries.notifier) inferior.libraries.refresh();
    const finished = thread === this.thread && !detour && this.completesMove(pc, stepped);
    const call = thread.dummyFrames.find(
      (each) => each.returnAddress === pc && each.stackPointer === thread.sp,
    );
    if (call && !(finished && this.move.kind === 'run')) {
      abandonCall(thread, call);
      return this.stopOf(thread, { arrival: { reason: 'call-returned' } });
    }
    thread.hideInlinedCalls();
    const hits = call ? [] : this.hitsAt(thread, pc);
    // A condition may have called a function, in which the program ended.
    if (thread.exited)
      throw new DebuggerError('The program being debugged exited while a breakpoint condition was tested.');
    const arrival = finished && (hits.length === 0 || this.move.kind === 'run') ? this.advance() : undefined;
    return hits.length > 0 || arrival ? this.stopOf(thread, { hits, arrival }) : undefined;
  }

  private hitsAt(thread: Thread, pc: bigint): Hit[] {
    const { debug } = this;
    if (!debug.breakpoints.placedIn(this.inferior).has(pc)) return [];
    debug.selectThread(thread);
    return debug.breakpoints.reached(thread, pc);
  }

  private completesMove(pc: bigint, stepped: boolean): boolean {
    const { move } = this;
    if (move.kind === 'step') return stepped;
    return move.waypoints.some(({ address, accept }) => address === pc && (accept?.() ?? true));
  }

  private stopOf(
    thread: Thread,
    reasons: Partial<Pick<ThreadStop, 'hits' | 'signal' | 'arrival'>>,
  ): ThreadStop {
    this.debug.selectThread(thread);
    thread.selectedLevel = 0;
    return { kind: 'stopped', thread, switched: thread !== this.thread, hits: [], ...reasons };
  }
}

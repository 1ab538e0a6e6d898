import { hex } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import { inRange } from '../../symbols/code.ts';
import type { Execution, TargetEvent, ThreadId, ThreadNotice, WatchedAccess } from '../../target/target.ts';
import type { Hit } from '../breakpoints/breakpoint.ts';
import type { Occurrence } from '../breakpoints/catchpoint.ts';
import type { Debugger } from '../debugger.ts';
import type { Arrival, Stop, ThreadStop } from '../events.ts';
import type { Inferior } from '../inferior.ts';
import { followExec, followFork, releaseVforkParent } from '../process/forks.ts';
import { DEBUG_INFRUN, SCHEDULE_MULTIPLE, SCHEDULER_LOCKING, STOP_ON_SOLIB_EVENTS } from '../settings.ts';
import type { Thread } from '../thread.ts';
import type { Watchpoint } from '../watch/watchpoint.ts';
import { abandonCall } from './pending-call.ts';
import { type Move, type Plan, runFreely } from './plan.ts';
import { Resumption } from './resumption.ts';
import { SIGTRAP } from '../../target/signals.ts';

export interface RunOptions {
  /** It is a stepping command, as `set scheduler-locking step` means it. */
  readonly stepping?: boolean;
  /** The user keeps the prompt and the terminal meanwhile. */
  readonly background?: boolean;
  /** It is the debugger's call of a function, which sets off no watchpoint. */
  readonly unwatched?: boolean;
}

/** Drives one plan: resumes the program and deals with each event, until one of them is a stop. */
export class Run {
  private move: Move = { kind: 'run', waypoints: [] };
  private readonly resumption: Resumption;
  private readonly firstThread: ThreadId;
  /** The inferiors that were last resumed, and the one whose `wait` has their events. */
  private resumed: readonly Inferior[] = [];
  private execution: Execution;
  private moved = false;
  /** Of the present move, if it is a count of instructions; and whether the target is counting them. */
  private stepsLeft = 0;
  private isCounting = false;
  private watchpoints: readonly Watchpoint[] = [];

  constructor(
    private readonly debug: Debugger,
    private thread: Thread,
    private plan: Plan,
    private readonly options: RunOptions = {},
  ) {
    this.resumption = new Resumption(debug);
    this.firstThread = thread.id;
    this.execution = executionOf(thread.inferior);
  }

  /** Sets the program going, unless the plan is done without that. */
  start(): Stop | undefined {
    if (this.isGone) return this.awaitEnd();
    followFork(this.thread);
    if (!this.options.unwatched) this.debug.watching.begin();
    const arrival = this.advance();
    if (arrival) this.debug.events.running.emit('all');
    if (arrival) return this.stopOf(this.thread, { arrival });
    this.resume();
    return undefined;
  }

  wait(): Stop {
    for (;;) {
      const stop = this.handle(this.execution.wait((notice) => this.notice(notice)));
      if (stop) return stop;
      this.resume();
    }
  }

  /** Deals with an event if one has come. 'busy' says that one had, and that the program runs on. */
  poll(): Stop | 'busy' | undefined {
    const event = this.execution.poll((notice) => this.notice(notice));
    const stop = event && this.handle(event);
    if (event && !stop) this.resume();
    return stop ?? (event && 'busy');
  }

  interrupt(): void {
    this.execution.interrupt();
  }

  includes(inferior: Inferior): boolean {
    return this.resumed.includes(inferior);
  }

  /** The program has stopped for good, as far as this run goes. */
  finish(): void {
    this.debug.shortcuts.end();
    this.execution.reclaimTerminal();
  }

  /** Brings the program's breakpoints, and what else it stops for, up to date. */
  arm(): void {
    const { breakpoints, watching } = this.debug;
    this.watchpoints = this.options.unwatched ? [] : this.resumed.flatMap((each) => watching.activeIn(each));
    for (const inferior of this.resumed) {
      inferior.sites.watches.update(
        executionOf(inferior),
        this.watchpoints.filter((each) => each.inferior === inferior),
      );
      inferior.sites.update(this.internalAddresses(inferior));
      executionOf(inferior).catchSystemCalls(breakpoints.caughtSystemCalls());
    }
    this.execution.passSignals(breakpoints.uncaught(this.debug.signals.quiet));
  }

  /** The process has been killed while it was stopped. */
  private get isGone(): boolean {
    const { thread } = this;
    return !thread.readRaw(thread.inferior.arch.pc);
  }

  /** The target tells of that only when it is resumed. */
  private awaitEnd(): undefined {
    this.thread.stop = {};
    this.giveUpPlan(this.thread);
    this.resumed = [this.thread.inferior];
    this.debug.events.running.emit('all');
    this.execution.resume([], 'continue');
  }

  /** Asks the plan for its next move; an arrival means that it has none. */
  private advance(): Arrival | undefined {
    const next = this.plan.next();
    if (next.done) return next.value;
    this.move = next.value;
    this.stepsLeft = this.move.kind === 'step' ? (this.move.count ?? 1) : 0;
    return undefined;
  }

  private resume(): void {
    const { debug, thread: own, resumption } = this;
    const { settings } = debug;
    const locking = settings.get(SCHEDULER_LOCKING);
    const alone = !own.exited && (locking === 'on' || (locking === 'step' && this.options.stepping === true));
    const peers =
      settings.get(SCHEDULE_MULTIPLE) && !alone
        ? debug.inferiors.filter((each) => each !== own.inferior && each.target?.execution)
        : [];
    this.resumed = [own.inferior, ...peers];
    this.execution = executionOf(own.inferior);
    const threads = alone ? [own] : this.resumed.flatMap((each) => each.threads);
    for (const thread of threads)
      resumption.planDetour(thread, !this.stepOf(thread) ? 'none' : this.moved ? 'later' : 'first');
    this.arm();
    const actions = threads.flatMap(
      (thread) =>
        resumption.actionFor(
          thread,
          this.isSteppedForWatch(thread) || this.stepOf(thread),
          this.limitOf(thread),
        ) ?? (alone ? [{ thread: thread.id }] : []),
    );
    this.isCounting = this.stepOf(own) === true && this.limitOf(own) !== undefined;
    for (const thread of own.inferior.threads) thread.forgetStack();
    for (const thread of threads) thread.resumed();
    this.trace('resume', actions);
    if (!this.moved && !this.options.unwatched) debug.events.running.emit(alone ? threads : 'all');
    debug.events.resuming.emit();
    if (this.options.background && !this.moved) this.execution.keepTerminal();
    this.execution.resume(
      actions,
      alone ? 'stay' : 'continue',
      peers.map(({ pid }) => pid ?? 0),
    );
    this.moved = true;
  }

  private stepOf(thread: Thread): Extract<Move, { kind: 'step' }>['range'] | true | undefined {
    const { move } = this;
    return thread === this.thread && move.kind === 'step' && !this.resumption.isOnDetour(thread)
      ? (move.range ?? true)
      : undefined;
  }

  private limitOf(thread: Thread): number | undefined {
    const { move, stepsLeft } = this;
    if (move.kind !== 'step' || !this.stepOf(thread) || !thread.inferior.target?.shortcuts) return undefined;
    if (this.isSteppedForWatch(thread)) return undefined;
    return move.range ? move.limit : stepsLeft > 1 ? stepsLeft : undefined;
  }

  /** A watchpoint on something other than memory is checked after each instruction. */
  private isSteppedForWatch(thread: Thread): boolean {
    return this.watchpoints.some(
      (each) => each.isStepped && thread === (each.home?.thread ?? each.thread ?? this.thread),
    );
  }

  /** Whether an instruction that has stopped for a watchpoint's sake was also the last of the plan's step. */
  private endsStep(thread: Thread): boolean {
    const step = this.stepOf(thread);
    return step === true || (step !== undefined && !inRange(step, thread.pc));
  }

  private internalAddresses(inferior: Inferior): bigint[] {
    const { move } = this;
    const { threads, libraries } = inferior;
    const addresses =
      move.kind === 'run' && inferior === this.thread.inferior
        ? move.waypoints.map(({ address }) => address)
        : [];
    for (const { notifier } of [libraries, inferior.overlays])
      if (notifier !== undefined) addresses.push(notifier);
    addresses.push(...this.resumption.returnsIn(threads), ...inferior.indirectFunctions.returnAddresses);
    for (const { home } of this.watchpoints)
      if (home?.thread.inferior === inferior && home.returnAddress !== undefined)
        addresses.push(home.returnAddress);
    for (const thread of threads) for (const call of thread.dummyFrames) addresses.push(call.returnAddress);
    return addresses;
  }

  private trace(what: string, details: unknown): void {
    if (!this.debug.settings.get(DEBUG_INFRUN)) return;
    const plain = (key: string, value: unknown): unknown =>
      typeof value === 'bigint' ? hex(value) : key === 'child' || key === 'file' ? undefined : value;
    this.debug.events.trace.emit(`[infrun] ${what} ${JSON.stringify(details, plain)}`);
  }

  private inferiorOf(pid: number): Inferior {
    return this.debug.inferiors.find((each) => each.pid === pid) ?? this.thread.inferior;
  }

  private notice({ kind, thread, pointer }: ThreadNotice): void {
    const inferior = this.inferiorOf(thread.pid);
    if (kind === 'created') inferior.threadWithId(thread, pointer);
    else inferior.removeThread(thread);
  }

  private handle(event: TargetEvent): Stop | undefined {
    this.trace('event', event);
    if (event.kind === 'no-resumed') return event;
    if (event.kind === 'exited' || event.kind === 'killed') return this.ended(event);
    const inferior = this.inferiorOf(event.thread.pid);
    if (this.isCounting)
      this.stepsLeft -= this.thread.inferior.target?.shortcuts?.stepsTaken(this.thread.id) ?? 0;
    if (event.kind === 'exec')
      return this.executed(followExec(inferior, event.thread, event.path), event.path);
    const thread = inferior.threadWithId(event.thread);
    inferior.overlays.refresh();
    const steppedOver = this.resumption.takeSteppedOver(thread);
    switch (event.kind) {
      case 'fork':
      case 'vfork': {
        thread.pendingFork = event;
        const stop = this.catchStop(thread, { kind: event.kind, pid: event.child.process?.pid ?? 0 });
        if (!stop) this.forked(thread);
        return stop;
      }
      case 'system-call':
        return this.calledSystem(thread, event.number, event.entering);
      case 'signal':
        return this.signalled(thread, event.signal, steppedOver);
      case 'watch':
        return this.trapped(thread, this.endsStep(thread), event);
      case 'breakpoint':
        return this.reachedBreakpoint(thread, event.isHot === true);
      default:
        return this.trapped(thread, !this.isSteppedForWatch(thread) || this.endsStep(thread));
    }
  }

  private ended(event: Extract<TargetEvent, { kind: 'exited' | 'killed' }>): Stop {
    const inferior = this.inferiorOf(event.pid);
    releaseVforkParent(inferior, 'exit');
    inferior.forgetProcess(event.kind === 'exited' ? event.code : undefined);
    this.debug.selectInferior(inferior);
    return { ...event, inferior };
  }

  /** A command's plan means nothing in another program, or in a process that its thread is not part of. */
  private giveUpPlan(thread: Thread): void {
    this.thread = thread;
    this.resumption.forgetDetours();
    this.plan = runFreely();
    this.advance();
  }

  private forked(thread: Thread): void {
    const parent = thread.inferior;
    followFork(thread);
    if (thread.inferior !== parent && thread !== this.thread && parent === this.thread.inferior)
      this.giveUpPlan(thread);
  }

  private executed(thread: Thread, path: string): Stop | undefined {
    if (this.thread.exited || this.thread.inferior === thread.inferior) this.giveUpPlan(thread);
    return this.catchStop(thread, { kind: 'exec', path });
  }

  /** A caught call's return is reported in place of any watchpoint that the call has set off. */
  private calledSystem(thread: Thread, number: number, entering: boolean): Stop | undefined {
    const { watching, breakpoints } = this.debug;
    const hits = [
      ...(entering ? [] : watching.checkChanges(this.watchpoints, thread)),
      ...breakpoints.occurred(thread, { kind: 'syscall', number, entering }),
    ];
    return hits.length > 0 ? this.stopOf(thread, { hits }) : undefined;
  }

  private catchStop(thread: Thread, occurrence: Occurrence): Stop | undefined {
    const hits = this.debug.breakpoints.occurred(thread, occurrence);
    return hits.length > 0 ? this.stopOf(thread, { hits }) : undefined;
  }

  private signalled(thread: Thread, signal: number, steppedOver: bigint | undefined): Stop | undefined {
    const trapSize = BigInt(thread.inferior.arch.pcAfterTrap);
    // A breakpoint on a trap instruction of the program's own has stopped for both.
    if (signal === SIGTRAP && steppedOver === thread.pc - trapSize) return this.trapped(thread, true);
    if (signal === SIGTRAP && thread.inferior.overlays.claimsTrap(thread)) return this.trapped(thread, false);
    const { stop, print } = this.debug.signals.get(signal);
    thread.hideInlinedCalls();
    // A signal can come between arriving at a breakpoint and trapping on it: that hit is still to come.
    thread.stop = { signal, pc: this.stepOf(thread) || steppedOver === thread.pc ? thread.pc : undefined };
    const caught = this.catchStop(thread, { kind: 'signal', signal });
    if (caught || stop) return caught ?? this.stopOf(thread, { signal });
    if (print) this.debug.events.signalPassed.emit({ thread, signal });
    return undefined;
  }

  private reachedBreakpoint(thread: Thread, isHot: boolean): Stop | undefined {
    const { pc, inferior } = thread;
    const stop = this.trapped(thread, false);
    if (!stop)
      this.debug.shortcuts.noteHit(inferior, pc, { isHot, hasPrompt: this.options.background === true });
    return stop;
  }

  private trapped(thread: Thread, stepped: boolean, access?: WatchedAccess): Stop | undefined {
    const { pc } = thread;
    thread.stop = { pc };
    if (this.resumption.endsDetour(thread, pc)) return undefined;
    thread.inferior.indirectFunctions.trapped(thread, pc);
    const libraryStop = pc === thread.inferior.libraries.notifier ? this.librariesChanged(thread) : undefined;
    if (libraryStop) return libraryStop;
    const finished =
      thread === this.thread && !this.resumption.isOnDetour(thread) && this.completesMove(pc, stepped);
    const call = thread.dummyFrames.find(
      (each) => each.returnAddress === pc && each.stackPointer === thread.sp,
    );
    if (call && !(finished && this.move.kind === 'run')) {
      abandonCall(thread, call);
      return this.stopOf(thread, { arrival: { reason: 'call-returned' } });
    }
    thread.hideInlinedCalls();
    const watched = this.debug.watching.check(this.watchpoints, thread, access);
    const hits =
      call || thread.exited ? watched : [...watched, ...this.debug.breakpoints.reached(thread, pc)];
    // A condition may have called a function, in which the program ended.
    if (thread.exited)
      throw new DebuggerError('The program being debugged exited while a breakpoint condition was tested.');
    const arrival = finished && (hits.length === 0 || this.move.kind === 'run') ? this.advance() : undefined;
    return hits.length > 0 || arrival ? this.stopOf(thread, { hits, arrival }) : undefined;
  }

  private librariesChanged(thread: Thread): Stop | undefined {
    const { breakpoints, settings } = this.debug;
    const libraries = thread.inferior.libraries.refresh();
    if (!thread.inferior.remote) thread.learnPointer();
    const hits: Hit[] = [
      ...breakpoints.occurred(thread, { kind: 'load', libraries: libraries.added }),
      ...breakpoints.occurred(thread, { kind: 'unload', libraries: libraries.removed }),
    ];
    return hits.length > 0 || settings.get(STOP_ON_SOLIB_EVENTS)
      ? this.stopOf(thread, { hits, libraries })
      : undefined;
  }

  private completesMove(pc: bigint, stepped: boolean): boolean {
    const { move } = this;
    if (move.kind === 'step') return stepped && --this.stepsLeft <= 0;
    return move.waypoints.some(({ address, accept }) => address === pc && (accept?.() ?? true));
  }

  private stopOf(
    thread: Thread,
    reasons: Partial<Omit<ThreadStop, 'kind' | 'thread' | 'switched'>>,
  ): ThreadStop {
    thread.inferior.updateThreads(thread);
    this.debug.selectThread(thread);
    thread.selectedLevel = 0;
    return {
      kind: 'stopped',
      thread,
      switched: thread.id.tid !== this.firstThread.tid,
      hits: [],
      ...reasons,
    };
  }
}

function executionOf({ target }: Inferior): Execution {
  if (!target?.execution) throw new DebuggerError('The program is not being run.');
  return target.execution;
}

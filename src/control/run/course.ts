import { hex } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import { inRange } from '../../symbols/code.ts';
import type { Execution } from '../../target/target.ts';
import type { Debugger } from '../debugger.ts';
import type { Arrival } from '../events.ts';
import type { Inferior } from '../inferior.ts';
import { DEBUG_INFRUN, SCHEDULE_MULTIPLE, SCHEDULER_LOCKING } from '../settings.ts';
import type { Thread } from '../thread.ts';
import type { Watchpoint } from '../watch/watchpoint.ts';
import { type Move, type Plan, runFreely } from './plan.ts';
import { Resumption } from './resumption.ts';

export interface RunOptions {
  /** It is a stepping command, as `set scheduler-locking step` means it. */
  readonly stepping?: boolean;
  /** The user keeps the prompt and the terminal meanwhile. */
  readonly background?: boolean;
  /** It is the debugger's call of a function, which sets off no watchpoint. */
  readonly unwatched?: boolean;
}

/** Where a thread is in its plan, and the resumptions of the program that carry out its moves. */
export class Course {
  move: Move = { kind: 'run', waypoints: [] };
  readonly resumption: Resumption;
  /** Its `wait` has the events of all that was last resumed. */
  execution: Execution;
  watchpoints: readonly Watchpoint[] = [];
  private resumed: readonly Inferior[] = [];
  private moved = false;
  /** Of the present move, if it is a count of instructions; and whether the target is counting them. */
  private stepsLeft = 0;
  private isCounting = false;

  constructor(
    private readonly debug: Debugger,
    public thread: Thread,
    private plan: Plan,
    readonly options: RunOptions,
  ) {
    this.resumption = new Resumption(debug);
    this.execution = executionOf(thread.inferior);
  }

  includes(inferior: Inferior): boolean {
    return this.resumed.includes(inferior);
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

  /** For a process that was killed while it was stopped. The target tells of that only when it is resumed. */
  awaitEnd(): void {
    this.thread.stop = {};
    this.giveUpPlan(this.thread);
    this.resumed = [this.thread.inferior];
    this.debug.events.running.emit('all');
    this.execution.resume([], 'continue');
  }

  /** At each event. */
  countSteps(): void {
    const { inferior, id } = this.thread;
    if (this.isCounting) this.stepsLeft -= inferior.target?.shortcuts?.stepsTaken(id) ?? 0;
  }

  /** A command's plan means nothing in another program, or in a process that its thread is not part of. */
  giveUpPlan(thread: Thread): void {
    this.thread = thread;
    this.resumption.forgetDetours();
    this.plan = runFreely();
    this.advance();
  }

  completesMove(pc: bigint, stepped: boolean): boolean {
    const { move } = this;
    if (move.kind === 'step') return stepped && --this.stepsLeft <= 0;
    return move.waypoints.some(({ address, accept }) => address === pc && (accept?.() ?? true));
  }

  /** Asks the plan for its next move; an arrival means that it has none. */
  advance(): Arrival | undefined {
    const next = this.plan.next();
    if (next.done) return next.value;
    this.move = next.value;
    this.stepsLeft = this.move.kind === 'step' ? (this.move.count ?? 1) : 0;
    return undefined;
  }

  resume(): void {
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

  stepOf(thread: Thread): Extract<Move, { kind: 'step' }>['range'] | true | undefined {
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
  isSteppedForWatch(thread: Thread): boolean {
    return this.watchpoints.some(
      (each) => each.isStepped && thread === (each.home?.thread ?? each.thread ?? this.thread),
    );
  }

  /** Whether an instruction that has stopped for a watchpoint's sake was also the last of the plan's step. */
  endsStep(thread: Thread): boolean {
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

  trace(what: string, details: unknown): void {
    if (!this.debug.settings.get(DEBUG_INFRUN)) return;
    const plain = (key: string, value: unknown): unknown =>
      typeof value === 'bigint' ? hex(value) : key === 'child' || key === 'file' ? undefined : value;
    this.debug.events.trace.emit(`[infrun] ${what} ${JSON.stringify(details, plain)}`);
  }
}

function executionOf({ target }: Inferior): Execution {
  if (!target?.execution) throw new DebuggerError('The program is not being run.');
  return target.execution;
}

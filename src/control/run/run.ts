import { DebuggerError } from '../../support/errors.ts';
import type { TargetEvent, ThreadId, ThreadNotice, WatchedAccess } from '../../target/target.ts';
import type { Hit } from '../breakpoints/breakpoint.ts';
import type { Occurrence } from '../breakpoints/catchpoint.ts';
import type { Debugger } from '../debugger.ts';
import type { Stop, ThreadStop } from '../events.ts';
import type { Inferior } from '../inferior.ts';
import { followExec, followFork, releaseVforkParent } from '../process/forks.ts';
import { STOP_ON_SOLIB_EVENTS } from '../settings.ts';
import type { Thread } from '../thread.ts';
import { Course, type RunOptions } from './course.ts';
import { abandonCall } from './pending-call.ts';
import type { Plan } from './plan.ts';
import { SIGTRAP } from '../../target/signals.ts';

/** Drives one plan: deals with each event of its course, until one of them is a stop. */
export class Run {
  readonly course: Course;
  private readonly firstThread: ThreadId;

  constructor(
    private readonly debug: Debugger,
    thread: Thread,
    plan: Plan,
    options: RunOptions = {},
  ) {
    this.course = new Course(debug, thread, plan, options);
    this.firstThread = thread.id;
  }

  /** Sets the program going, unless the plan is done without that. */
  start(): Stop | undefined {
    const { thread } = this.course;
    if (!thread.readRaw(thread.inferior.arch.pc)) return void this.course.awaitEnd();
    followFork(thread);
    if (!this.course.options.unwatched) this.debug.watching.begin();
    const arrival = this.course.advance();
    if (arrival) this.debug.events.running.emit('all');
    if (arrival) return this.stopOf(thread, { arrival });
    this.course.resume();
    return undefined;
  }

  wait(): Stop {
    for (;;) {
      const stop = this.handle(this.course.execution.wait((notice) => this.notice(notice)));
      if (stop) return stop;
      this.course.resume();
    }
  }

  /** Deals with an event if one has come. 'busy' says that one had, and that the program runs on. */
  poll(): Stop | 'busy' | undefined {
    const event = this.course.execution.poll((notice) => this.notice(notice));
    const stop = event && this.handle(event);
    if (event && !stop) this.course.resume();
    return stop ?? (event && 'busy');
  }

  /** The program has stopped for good, as far as this run goes. */
  finish(): void {
    this.debug.shortcuts.end();
    this.course.execution.reclaimTerminal();
  }

  private inferiorOf(pid: number): Inferior {
    return this.debug.inferiors.find((each) => each.pid === pid) ?? this.course.thread.inferior;
  }

  private notice({ kind, thread, pointer }: ThreadNotice): void {
    const inferior = this.inferiorOf(thread.pid);
    if (kind === 'created') inferior.threadWithId(thread, pointer);
    else inferior.removeThread(thread);
  }

  private handle(event: TargetEvent): Stop | undefined {
    this.course.trace('event', event);
    if (event.kind === 'no-resumed') return event;
    if (event.kind === 'exited' || event.kind === 'killed') return this.ended(event);
    const inferior = this.inferiorOf(event.thread.pid);
    this.course.countSteps();
    if (event.kind === 'exec')
      return this.executed(followExec(inferior, event.thread, event.path), event.path);
    const thread = inferior.threadWithId(event.thread);
    inferior.overlays.refresh();
    const steppedOver = this.course.resumption.takeSteppedOver(thread);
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
        return this.trapped(thread, this.course.endsStep(thread), event);
      case 'breakpoint':
        return this.reachedBreakpoint(thread, event.isHot === true);
      default:
        return this.trapped(thread, !this.course.isSteppedForWatch(thread) || this.course.endsStep(thread));
    }
  }

  private ended(event: Extract<TargetEvent, { kind: 'exited' | 'killed' }>): Stop {
    const inferior = this.inferiorOf(event.pid);
    releaseVforkParent(inferior, 'exit');
    inferior.forgetProcess(event.kind === 'exited' ? event.code : undefined);
    this.debug.selectInferior(inferior);
    return { ...event, inferior };
  }

  private forked(thread: Thread): void {
    const parent = thread.inferior;
    followFork(thread);
    if (thread.inferior !== parent && thread !== this.course.thread && parent === this.course.thread.inferior)
      this.course.giveUpPlan(thread);
  }

  private executed(thread: Thread, path: string): Stop | undefined {
    if (this.course.thread.exited || this.course.thread.inferior === thread.inferior)
      this.course.giveUpPlan(thread);
    return this.catchStop(thread, { kind: 'exec', path });
  }

  /** A caught call's return is reported in place of any watchpoint that the call has set off. */
  private calledSystem(thread: Thread, number: number, entering: boolean): Stop | undefined {
    const { watching, breakpoints } = this.debug;
    const hits = [
      ...(entering ? [] : watching.checkChanges(this.course.watchpoints, thread)),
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
    thread.stop = {
      signal,
      pc: this.course.stepOf(thread) || steppedOver === thread.pc ? thread.pc : undefined,
    };
    const caught = this.catchStop(thread, { kind: 'signal', signal });
    if (caught || stop) return caught ?? this.stopOf(thread, { signal });
    if (print) this.debug.events.signalPassed.emit({ thread, signal });
    return undefined;
  }

  private reachedBreakpoint(thread: Thread, isHot: boolean): Stop | undefined {
    const { pc, inferior } = thread;
    const stop = this.trapped(thread, false);
    if (!stop)
      this.debug.shortcuts.noteHit(inferior, pc, {
        isHot,
        hasPrompt: this.course.options.background === true,
      });
    return stop;
  }

  private trapped(thread: Thread, stepped: boolean, access?: WatchedAccess): Stop | undefined {
    const { pc } = thread;
    thread.stop = { pc };
    if (this.course.resumption.endsDetour(thread, pc)) return undefined;
    thread.inferior.indirectFunctions.trapped(thread, pc);
    const libraryStop = pc === thread.inferior.libraries.notifier ? this.librariesChanged(thread) : undefined;
    if (libraryStop) return libraryStop;
    const finished =
      thread === this.course.thread &&
      !this.course.resumption.isOnDetour(thread) &&
      this.course.completesMove(pc, stepped);
    const call = thread.dummyFrames.find(
      (each) => each.returnAddress === pc && each.stackPointer === thread.sp,
    );
    if (call && !(finished && this.course.move.kind === 'run')) {
      abandonCall(thread, call);
      return this.stopOf(thread, { arrival: { reason: 'call-returned' } });
    }
    thread.hideInlinedCalls();
    const watched = this.debug.watching.check(this.course.watchpoints, thread, access);
    const hits =
      call || thread.exited ? watched : [...watched, ...this.debug.breakpoints.reached(thread, pc)];
    // A condition may have called a function, in which the program ended.
    if (thread.exited)
      throw new DebuggerError('The program being debugged exited while a breakpoint condition was tested.');
    const arrival =
      finished && (hits.length === 0 || this.course.move.kind === 'run') ? this.course.advance() : undefined;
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

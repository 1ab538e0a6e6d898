import { signalToHost } from '../../target/signals.ts';
import type { Debugger } from '../debugger.ts';
import type { Stop } from '../events.ts';
import type { Thread } from '../thread.ts';
import type { Plan } from './plan.ts';
import type { RunOptions } from './course.ts';
import { Run } from './run.ts';
import { BackgroundRun } from './background.ts';

/** Runs a plan until the program stops, without announcing the stop. */
export function runPlan(debug: Debugger, thread: Thread, plan: Plan, options?: RunOptions): Stop {
  const run = new Run(debug, thread, plan, options);
  try {
    return run.start() ?? run.wait();
  } finally {
    run.finish();
  }
}

/** Records a stop, tells the front ends, and then retires the temporary breakpoints that caused it. */
export function announce(debug: Debugger, stop: Stop): void {
  debug.lastStop = stop;
  if (stop.kind === 'exited') debug.setIntegerVariable('_exitcode', stop.code);
  if (stop.kind === 'killed')
    debug.setIntegerVariable('_exitsignal', signalToHost(stop.signal) ?? stop.signal);
  const hits = stop.kind === 'stopped' ? stop.hits : [];
  if (hits.length > 0) {
    debug.setIntegerVariable('_hit_bpnum', hits[0].breakpoint.number);
    debug.setIntegerVariable('_hit_locno', hits[0].locationNumber ?? 1);
  }
  try {
    debug.events.stopped.emit(stop);
  } finally {
    for (const { breakpoint } of hits)
      if (breakpoint.disposition === 'del') debug.breakpoints.delete(breakpoint);
  }
}

/** Runs the selected thread by a plan, and announces the stop. A run in the background announces its own, later. */
export function proceed(debug: Debugger, makePlan: (thread: Thread) => Plan, options: RunOptions = {}): void {
  const thread = debug.requireLiveThread();
  if (!options.background) return announce(debug, runPlan(debug, thread, makePlan(thread), options));
  const run = new Run(debug, thread, makePlan(thread), options);
  const stop = run.start();
  if (stop) announce(debug, stop);
  else debug.background = new BackgroundRun(debug, run);
}

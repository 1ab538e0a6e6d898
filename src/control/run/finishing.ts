import { type Frame, sameFrame } from '../../stack/frame.ts';
import { DebuggerError } from '../../support/errors.ts';
import type { FunctionType } from '../../symbols/types.ts';
import type { Returned } from '../events.ts';
import type { Thread } from '../thread.ts';
import { abandonCall } from './pending-call.ts';
import { type Plan, returnTo, runTo, type Waypoint } from './plan.ts';
import { returnedValue } from './results.ts';
import { LineStep } from './stepping.ts';
import { runUntilReturn } from './longjmp.ts';

function recordReturned(
  thread: Thread,
  callee: FunctionType | undefined,
  address: bigint,
): Returned | undefined {
  const type = callee?.returns;
  const { inferior } = thread;
  if (!callee || !type || inferior.space.resolve(type).kind === 'void') return undefined;
  const value = returnedValue(thread, callee, address);
  return { type, value, historyNumber: value && inferior.debug.history.record(value) };
}

/** `finish`: runs until a frame has returned. */
export function* finish(thread: Thread, frame: Frame): Plan {
  if (frame.kind === 'inline') return yield* finishInlined(thread, frame);
  const caller = frame.returnsTo;
  if (!caller) throw new DebuggerError('Cannot find the caller frame.');
  const type = frame.function?.type;
  const { address } = frame.activation.code;
  if (!(yield* runUntilReturn(thread, caller))) return { reason: 'function-finished' };
  const returned = recordReturned(thread, type, address);
  // Out of a function that the debugger called, the thread goes back to where it was before the call.
  const call = thread.dummyFrames.find((each) => each === caller.activation.dummy);
  if (call) abandonCall(thread, call);
  return { reason: 'function-finished', returned };
}

/** An inlined call has no return address, so it is stepped out of. */
function* finishInlined(thread: Thread, frame: Frame): Plan {
  const step = new LineStep(thread, 'over', frame.outer);
  if (frame.activation.callee) yield* runTo(returnTo(thread, frame));
  yield* step.through({ start: frame.pc, end: frame.pc + 1n });
  return { reason: 'function-finished' };
}

/** `until` alone: like `next`, but a jump backward does not stop it, so it leaves a loop. */
export function* untilLaterLine(thread: Thread): Plan {
  const { code } = thread.stack.innermost.activation;
  const whole = code.functionRange();
  if (!whole) throw new DebuggerError('Execution is not within a known function.');
  return yield* new LineStep(thread, 'over').through({
    start: whole.start,
    end: code.line()?.end ?? thread.pc + 1n,
  });
}

/** `until` and `advance` with a location. Both also stop when the frame returns. */
export function* runToLocation(
  thread: Thread,
  frame: Frame,
  addresses: readonly bigint[],
  inAnyFrame: boolean,
): Plan {
  const { realId, returnsTo } = frame;
  const accept = inAnyFrame ? undefined : (): boolean => sameFrame(thread.stack.innermost.realId, realId);
  const waypoints: Waypoint[] = addresses.map((address) => ({ address, accept }));
  yield* runUntilReturn(thread, returnsTo, waypoints);
  return { reason: 'location-reached' };
}

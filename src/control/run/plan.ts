import type { Frame, FrameId } from '../../stack/frame.ts';
import { sameFrame } from '../../stack/frame.ts';
import type { AddressRange } from '../../symbols/model.ts';
import type { Arrival } from '../events.ts';
import type { Thread } from '../thread.ts';

/** An address that a plan waits for its thread to reach. */
export interface Waypoint {
  readonly address: bigint;
  /** Tells the wanted arrival from others at that address, such as a deeper call of a recursive function. */
  readonly accept?: () => boolean;
}

/** One stretch of running. */
export type Move =
  /** So many instructions, or with a range, as many as it takes to leave that. A target may give up after `limit`. */
  | { readonly kind: 'step'; readonly range?: AddressRange; readonly count?: number; readonly limit?: number }
  | { readonly kind: 'run'; readonly waypoints: readonly Waypoint[] };

/**
 * What a command wants of a thread, written as straight-line code that yields each move. Whoever
 * drives it deals with signals, breakpoints and other threads, and drops it if the program stops
 * for another reason.
 */
export type Plan<Result = Arrival> = Generator<Move, Result, void>;

/** The point where control comes back to a frame that is making a call. */
export function returnTo(thread: Thread, caller: Frame): Waypoint {
  const id: FrameId = caller.realId;
  const { callee } = caller.activation;
  const floor = callee?.kind === 'normal' ? callee.cfa : undefined;
  // The stack pointer settles it without debug information; the frame's id covers signal frames.
  const accept = (): boolean =>
    floor === undefined ? sameFrame(thread.stack.innermost.realId, id) : thread.sp >= floor;
  return { address: caller.pc, accept };
}

export function* runTo(...waypoints: Waypoint[]): Plan<void> {
  yield { kind: 'run', waypoints };
}

/** Runs until something else stops the program. */
export function* runFreely(): Plan {
  for (;;) yield* runTo();
}

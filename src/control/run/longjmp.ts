import type { Frame } from '../../stack/frame.ts';
import { pointerArgument } from '../process/arguments.ts';
import type { Thread } from '../thread.ts';
import { type Plan, returnTo, runTo, type Waypoint } from './plan.ts';

const LONGJMPS = ['longjmp', 'siglongjmp', '_longjmp', '__longjmp_chk'];
/** More than longjmp itself ever uses: a stack pointer further down is on another stack. */
const OWN_STACK = 1n << 16n;

/** From longjmp's first instruction to the place that it jumps to. Stepping there needs no knowledge of a jmp_buf. */
function* followLongjmp(thread: Thread): Plan<void> {
  const { space } = thread.inferior;
  const start = thread.sp;
  while (thread.sp <= start && thread.sp > start - OWN_STACK) yield { kind: 'step' };
  const jumper = space.codeAt(thread.pc).functionRange();
  yield { kind: 'step', range: jumper };
}

/**
 * Runs until control is back in a frame, or reaches one of some other places. A longjmp or a throw to that frame
 * or one of its callers counts as coming back; then the result is false, and nothing has been returned.
 */
export function* runUntilReturn(
  thread: Thread,
  caller: Frame | undefined,
  others: readonly Waypoint[] = [],
): Plan<boolean> {
  const floor = caller?.activation.callee?.kind === 'normal' ? caller.activation.callee.cfa : undefined;
  return yield* runAbove(thread, floor, [...others, ...(caller ? [returnTo(thread, caller)] : [])]);
}

/** Runs to a waypoint, and is then true; or until a longjmp or a throw brings the stack pointer up to `floor`. */
export function* runAbove(
  thread: Thread,
  floor: bigint | undefined,
  waypoints: readonly Waypoint[],
): Plan<boolean> {
  const { space } = thread.inferior;
  const jumps =
    floor === undefined
      ? []
      : [...new Set(LONGJMPS.flatMap((name) => space.linkerSymbol(name)?.address ?? []))];
  // The personality routine tells this function where the unwinder is to land, in a handler or a destructor's call.
  const landing = floor === undefined ? undefined : space.linkerSymbol('_Unwind_SetIP')?.address;
  const watched = [...jumps, ...(landing === undefined ? [] : [landing])].map((address) => ({ address }));
  for (;;) {
    if (!jumps.includes(thread.pc)) yield* runTo(...waypoints, ...watched);
    if (floor === undefined) return true;
    if (thread.pc === landing) yield* runTo({ address: pointerArgument(thread, 1) });
    else if (jumps.includes(thread.pc)) yield* followLongjmp(thread);
    else return true;
    if (thread.sp >= floor) return false;
  }
}

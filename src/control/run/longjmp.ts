import type { Frame } from '../../stack/frame.ts';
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
 * Runs until control is back in a frame, or reaches one of some other places. A longjmp to that frame or
 * one of its callers counts as coming back; then the result is false, and nothing has been returned.
 */
export function* runUntilReturn(
  thread: Thread,
  caller: Frame | undefined,
  others: readonly Waypoint[] = [],
): Plan<boolean> {
  const { space } = thread.inferior;
  const waypoints = [...others, ...(caller ? [returnTo(thread, caller)] : [])];
  const floor = caller?.activation.callee?.kind === 'normal' ? caller.activation.callee.cfa : undefined;
  const jumps =
    floor === undefined
      ? []
      : [...new Set(LONGJMPS.flatMap((name) => space.linkerSymbol(name)?.address ?? []))];
  for (;;) {
    if (!jumps.includes(thread.pc)) yield* runTo(...waypoints, ...jumps.map((address) => ({ address })));
    if (floor === undefined || !jumps.includes(thread.pc)) return true;
    yield* followLongjmp(thread);
    if (thread.sp >= floor) return false;
  }
}

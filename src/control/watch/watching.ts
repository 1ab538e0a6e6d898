import { innermostScope } from '../../expr/scopes.ts';
import { frameRunning } from '../../stack/variables.ts';
import { orUndefined } from '../../support/errors.ts';
import { inRange } from '../../symbols/code.ts';
import type { WatchedAccess } from '../../target/target.ts';
import type { Hit } from '../breakpoints/breakpoint.ts';
import type { Debugger } from '../debugger.ts';
import type { Inferior } from '../inferior.ts';
import type { Thread } from '../thread.ts';
import { sameValue } from './sample.ts';
import { Watchpoint, type WatchTrigger } from './watchpoint.ts';

/** Follows the watchpoints through a run: what to insert for them, and whether a trap has set one off. */
export class Watching {
  constructor(private readonly debug: Debugger) {
    debug.events.memoryWritten.on(() => {
      for (const watchpoint of this.all) watchpoint.stale = true;
    });
    debug.events.processEnded.on((inferior) => {
      for (const watchpoint of this.all.filter((each) => each.inferior === inferior)) {
        if (watchpoint.home) debug.breakpoints.delete(watchpoint);
        Object.assign(watchpoint, { stale: true, refused: false });
      }
    });
  }

  get all(): Watchpoint[] {
    return this.debug.breakpoints.all.filter((each) => each instanceof Watchpoint);
  }

  /** Those that apply to a process, up to date with all that the debugger has done to it. */
  activeIn(inferior: Inferior): Watchpoint[] {
    const active = this.all.filter((each) => each.enabled && each.inferior === inferior && each.isBound);
    for (const watchpoint of active) if (watchpoint.stale) this.takeAsGiven(watchpoint);
    return active;
  }

  /** Before a command runs the program: the user may have set a register or a convenience variable. */
  begin(): void {
    for (const watchpoint of this.all) watchpoint.stale ||= watchpoint.sample.beyondMemory;
  }

  /** The watchpoints that stop a thread at a trap. `access` is what the target has seen, if anything. */
  check(watchpoints: readonly Watchpoint[], thread: Thread, access: WatchedAccess | undefined): Hit[] {
    const { pc } = thread;
    const triggered = watchpoints.flatMap((watchpoint) => {
      const due = access || watchpoint.isStepped || watchpoint.home?.returnAddress === pc;
      const trigger = due && watchpoint.inferior === thread.inferior && triggerOf(watchpoint, thread, access);
      return trigger ? [{ watchpoint, trigger }] : [];
    });
    // Conditions come last, since one that calls a function makes every sample stale.
    return triggered.flatMap(({ watchpoint, trigger }) => this.judge(watchpoint, trigger, thread) ?? []);
  }

  /** The same, after a write to no address in particular. */
  checkChanges(watchpoints: readonly Watchpoint[], thread: Thread): Hit[] {
    return this.check(watchpoints, thread, { access: 'write', address: 0n });
  }

  private takeAsGiven(watchpoint: Watchpoint): void {
    const { thread: selected } = this.debug;
    const thread = selected?.inferior === watchpoint.inferior ? selected : watchpoint.inferior.threads.at(0);
    const frame = thread && watchpoint.frameFor(thread);
    if (frame) watchpoint.resample(frame);
  }

  private judge(watchpoint: Watchpoint, trigger: WatchTrigger, thread: Thread): Hit | undefined {
    const hit = { breakpoint: watchpoint, trigger, condition: watchpoint.parsedCondition };
    if (trigger.kind === 'left-scope') {
      Object.assign(watchpoint, { disposition: 'del', commands: [] });
      return hit;
    }
    const scope = hit.condition && innermostScope(hit.condition);
    const untestable = scope && !frameRunning(scope, thread.stack.innermost);
    if (untestable)
      this.debug.events.warning.emit('Watchpoint condition cannot be tested in the current scope');
    return this.debug.breakpoints.stopsAt({ ...hit, unconditional: untestable }, thread) ? hit : undefined;
  }
}

/** A frame that is being taken down cannot be told from one that is gone. */
function isInEpilogue({ inferior, pc }: Thread): boolean {
  const read = (address: bigint, length: number): Uint8Array => inferior.memory.readSome(address, length);
  return orUndefined(() => inferior.arch.inEpilogue(pc, read)) ?? false;
}

function triggerOf(
  watchpoint: Watchpoint,
  thread: Thread,
  access: WatchedAccess | undefined,
): WatchTrigger | undefined {
  const { home, sample: before } = watchpoint;
  if (home?.thread === thread && !access && home.returnAddress !== thread.pc && isInEpilogue(thread))
    return undefined;
  const frame = watchpoint.frameFor(thread);
  if (!frame) return { kind: 'left-scope' };
  watchpoint.resample(frame);
  const { value } = watchpoint.sample;
  const changed = !sameValue(before.value, value);
  const wasRead =
    access && access.access !== 'write' && before.ranges.some((each) => inRange(each, access.address));
  if (watchpoint.access === 'read') return wasRead ? { kind: 'accessed', value } : undefined;
  if (changed) return { kind: 'changed', old: before.value, value };
  return wasRead && watchpoint.access === 'access' ? { kind: 'accessed', value } : undefined;
}

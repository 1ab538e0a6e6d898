import { evaluate } from '../../expr/evaluate.ts';
import { isTrue } from '../../expr/operators/kinds.ts';
import { attempt, DebuggerError } from '../../support/errors.ts';
import type { Debugger } from '../debugger.ts';
import type { Inferior } from '../inferior.ts';
import type { Thread } from '../thread.ts';
import type { Breakpoint, Hit } from './breakpoint.ts';
import { type BreakpointLocation, CodeBreakpoint } from './code-breakpoint.ts';
import { Catchpoint, type Occurrence } from './catchpoint.ts';
import type { Context } from '../../expr/context.ts';
import { parseExpression } from '../../expr/parse.ts';
import { ALWAYS_INSERTED } from '../settings.ts';

export type Placed = { readonly breakpoint: CodeBreakpoint; readonly location: BreakpointLocation };

/** The user's breakpoints, and the rules for whether one that is reached stops the program. */
export class BreakpointList {
  all: readonly Breakpoint[] = [];
  lastNumber = 0;
  private readonly placed = new Map<Inferior, ReadonlyMap<bigint, Placed[]>>();

  constructor(private readonly debug: Debugger) {
    for (const event of [debug.events.modulesChanged, debug.events.inferiorRemoved])
      event.on(() => this.rebind());
    debug.events.libraryUnloaded.on(({ name, module }) => {
      const isInside = (each: Breakpoint): boolean =>
        each instanceof CodeBreakpoint && each.locations.some((location) => location.module === module);
      if (module && this.all.some(isInside))
        debug.events.warning.emit(`Temporarily disabling breakpoints for unloaded shared library "${name}"`);
    });
    debug.events.threadExited.on((thread) => this.dropThose(thread));
  }

  numbered(number: number): Breakpoint | undefined {
    return this.all.find((breakpoint) => breakpoint.number === number);
  }

  add(breakpoint: Breakpoint): void {
    breakpoint.number = ++this.lastNumber;
    if (this.debug.inferiors.length > 1) breakpoint.rebind();
    this.all = [...this.all, breakpoint];
    this.changed();
    this.debug.setIntegerVariable('bpnum', breakpoint.number);
    this.debug.events.breakpointCreated.emit(breakpoint);
  }

  delete(breakpoint: Breakpoint): void {
    if (!this.all.includes(breakpoint)) return;
    this.all = this.all.filter((each) => each !== breakpoint);
    this.changed();
    this.debug.events.breakpointDeleted.emit(breakpoint);
  }

  /** Every change to a breakpoint goes through here, so that the program and the front ends learn of it. */
  change(breakpoint: Breakpoint, modify: () => void): void {
    modify();
    this.changed();
    this.debug.events.breakpointChanged.emit(breakpoint);
  }

  /** Looks every breakpoint's names up again. */
  rebind(): void {
    this.placed.clear();
    for (const breakpoint of this.all) breakpoint.rebind();
  }

  /** The locations are the same, but not where their instructions go. */
  forgetPlaces(): void {
    this.placed.clear();
  }

  clearHitCounts(): void {
    for (const breakpoint of this.all) breakpoint.hitCount = 0;
  }

  /** The active locations by address. It is the same map until something changes. */
  placedIn(inferior: Inferior): ReadonlyMap<bigint, Placed[]> {
    const known = this.placed.get(inferior);
    if (known) return known;
    const map = new Map<bigint, Placed[]>();
    for (const breakpoint of this.all) {
      for (const location of breakpoint instanceof CodeBreakpoint ? breakpoint.activeLocations : []) {
        const entry = { breakpoint: breakpoint as CodeBreakpoint, location };
        for (const site of location.inferior === inferior ? inferior.overlays.sitesOf(location) : [])
          map.set(site, [...(map.get(site) ?? []), entry]);
      }
    }
    this.placed.set(inferior, map);
    return map;
  }

  /** The breakpoints at a thread's pc that stop it. Hits are counted, and actions run. */
  reached(thread: Thread, pc: bigint): Hit[] {
    const here = this.placedIn(thread.inferior).get(pc) ?? [];
    if (here.some(({ location }) => location.isResolver)) thread.inferior.indirectFunctions.entered(thread);
    return here.flatMap(({ breakpoint, location }) => {
      if (location.isResolver) return [];
      if (!breakpoint.concerns(thread)) return [];
      thread.reveal(location.function);
      const { locations } = breakpoint;
      const locationNumber = locations.length > 1 ? locations.indexOf(location) + 1 : undefined;
      const hit = { breakpoint, locationNumber, condition: location.condition };
      return this.stopsAt(hit, thread) ? [hit] : [];
    });
  }

  /** Applies the condition, the ignore count and the action. */
  stopsAt(hit: Hit, thread: Thread): boolean {
    const { breakpoint } = hit;
    return (
      (!breakpoint.thread || breakpoint.thread === thread) &&
      this.debug.inThread(thread, () => this.judge(hit, thread))
    );
  }

  /** The catchpoints that stop a thread for something that it did. */
  occurred(thread: Thread, occurrence: Occurrence): Hit[] {
    const catchers = this.catchpoints().filter((each) => each.catches(occurrence));
    for (const catchpoint of catchers) catchpoint.caught = occurrence;
    return catchers
      .map((breakpoint) => ({ breakpoint, occurrence }))
      .filter((hit) => this.stopsAt(hit, thread));
  }

  caughtSystemCalls(): number[] | 'all' {
    const lists = this.catchpoints().map(({ wanted }) => (wanted.kind === 'syscall' ? wanted.numbers : []));
    return lists.includes('all') ? 'all' : lists.flatMap((list) => (list === 'all' ? [] : list));
  }

  /** Those of some signals that no catchpoint is for. */
  uncaught(signals: ReadonlySet<number>): ReadonlySet<number> {
    const catchers = this.catchpoints().filter(({ wanted }) => wanted.kind === 'signal');
    if (catchers.length === 0) return signals;
    return new Set(
      [...signals].filter((signal) => !catchers.some((each) => each.catches({ kind: 'signal', signal }))),
    );
  }

  private changed(): void {
    this.placed.clear();
    if (!this.debug.settings.get(ALWAYS_INSERTED)) return;
    for (const { sites } of this.debug.inferiors) {
      const fault = attempt(() => sites.update());
      if (fault instanceof DebuggerError)
        this.debug.events.failure.emit(fault.message.replace(/\n+Command aborted\.$/, ''));
    }
  }

  private catchpoints(): Catchpoint[] {
    return this.all.filter((each): each is Catchpoint => each instanceof Catchpoint && each.enabled);
  }

  private judge(hit: Hit, thread: Thread): boolean {
    const { breakpoint } = hit;
    if (!hit.unconditional && !this.conditionHolds(hit, thread)) return false;
    const verdict = breakpoint.predicate?.() ?? true;
    if (verdict !== true) return verdict === 'failed';
    const ignored = breakpoint.ignoreCount > 0;
    breakpoint.hitCount++;
    if (ignored) breakpoint.ignoreCount--;
    this.debug.events.breakpointChanged.emit(breakpoint);
    if (ignored || breakpoint.action?.() === false) return false;
    if (breakpoint.disposition === 'dis' && --breakpoint.enableCount <= 0) {
      this.change(breakpoint, () => Object.assign(breakpoint, { enabled: false, enableCount: 0 }));
    }
    return true;
  }

  private conditionHolds({ breakpoint, condition }: Hit, thread: Thread): boolean {
    const { debug } = this;
    const text = breakpoint.condition;
    if (text === undefined) return true;
    const test = (context: Context): boolean =>
      isTrue(evaluate(condition ?? parseExpression(text, context), context));
    const holds = attempt(() => test(debug.contextIn(thread.stack.innermost)));
    if (!(holds instanceof DebuggerError)) return holds;
    this.debug.events.failure.emit(
      `Error in testing condition for breakpoint ${breakpoint.number}:\n${holds.message}`,
    );
    return true;
  }

  private dropThose(thread: Thread): void {
    for (const breakpoint of this.all.filter((each) => each.thread === thread)) {
      this.debug.events.remark.emit(
        `Thread-specific breakpoint ${breakpoint.number} deleted - thread ${thread.label} no longer in the thread list.`,
      );
      this.delete(breakpoint);
    }
  }
}

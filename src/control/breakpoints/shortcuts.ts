import { assemble } from '../../expr/agent/code.ts';
import { compileScalar } from '../../expr/agent/compile.ts';
import { Value } from '../../expr/value.ts';
import { orUndefined } from '../../support/errors.ts';
import { cached } from '../../support/lazy.ts';
import { arrayOf } from '../../symbols/types.ts';
import type { PassListener, Shortcuts } from '../../target/target.ts';
import type { Debugger } from '../debugger.ts';
import type { Inferior } from '../inferior.ts';
import { siteAt } from '../trace/actions.ts';
import type { Breakpoint } from './breakpoint.ts';
import type { Placed } from './list.ts';
import { installPatch } from './patches.ts';
import { targetTestsConditions } from './target-conditions.ts';

/** After so many hits that did not stop, it is worth telling the helper how to deal with more. */
const OFTEN = 8;

/** An address that the program has passed in this run. */
interface Place {
  hits: number;
  /** The breakpoint whose hits the helper deals with, how many it has yet to ignore, and what it prints. */
  breakpoint?: Breakpoint;
  ignores: number;
  print?: (fields: readonly string[]) => void;
  isPatchTried?: boolean;
}

interface Program {
  readonly target: Shortcuts;
  readonly placed: ReadonlyMap<bigint, Placed[]>;
  readonly places: Map<bigint, Place>;
}

/**
 * Hands a breakpoint that is passed often to the helper, and then to code in the program itself. That lasts only as
 * long as the run, and as the breakpoints stay the same, so nothing else has to know of it.
 */
export class BreakpointShortcuts implements PassListener {
  /** For each breakpoint that has been worth a patch: at which addresses, and why not, where there was none. */
  readonly patchings = new WeakMap<Breakpoint, Map<bigint, string | undefined>>();
  private readonly programs = new Map<Inferior, Program>();
  private isInUse = false;

  constructor(private readonly debug: Debugger) {}

  /** Before each resumption, with the addresses at which the debugger itself needs every hit. */
  check(inferior: Inferior, internal: readonly bigint[]): void {
    const program = this.programs.get(inferior);
    if (!program) return;
    const isNeeded = internal.some((address) => program.places.has(address));
    if (isNeeded || program.placed !== this.debug.breakpoints.placedIn(inferior)) this.end();
  }

  end(): void {
    const [[inferior, program] = []] = this.programs;
    // The helper may be gone, and its programs with it.
    if (this.isInUse && !inferior?.target?.isLost) orUndefined(() => program?.target.removeAll());
    this.programs.clear();
    this.isInUse = false;
  }

  /** The debugger has dealt with a hit that does not stop. A user at the prompt wants counts to be current. */
  noteHit(
    inferior: Inferior,
    address: bigint,
    { isHot, hasPrompt }: { isHot: boolean; hasPrompt: boolean },
  ): void {
    const placed = this.debug.breakpoints.placedIn(inferior);
    const [here, target] = [placed.get(address), inferior.target?.shortcuts];
    if (!here || !target || !targetTestsConditions(inferior) || !inferior.sites.isOnlyUsers(address)) return;
    const { places } = cached(this.programs, inferior, () => ({ target, placed, places: new Map() }));
    const place: Place = cached(places, address, () => ({ hits: 0, ignores: 0 }));
    if (++place.hits === OFTEN && !hasPrompt) this.delegate(inferior, address, place, here);
    const wanted = place.breakpoint?.ignoreCount ?? 0;
    if (wanted !== place.ignores && target.ignore(address, wanted)) place.ignores = wanted;
    if (isHot && !place.isPatchTried) this.patch(inferior, address, place, here);
  }

  passed(pid: number, address: bigint, count: number, printed: readonly (readonly string[])[]): void {
    const [, program] = [...this.programs].find(([inferior]) => inferior.pid === pid) ?? [];
    const place = program?.places.get(address);
    if (!place?.breakpoint) return;
    const { breakpoint } = place;
    breakpoint.hitCount += count;
    breakpoint.ignoreCount = place.ignores -= count - printed.length;
    for (const fields of printed) place.print?.(fields);
    this.debug.events.breakpointChanged.emit(breakpoint);
  }

  flush(): void {
    this.debug.events.resuming.emit();
  }

  /** Only if the helper sees just the hits that the debugger would count. */
  private delegate(inferior: Inferior, address: bigint, place: Place, here: readonly Placed[]): void {
    const [{ breakpoint, location }] = here;
    const isExact = breakpoint.condition === undefined || inferior.sites.conditionsAt(address).length > 0;
    if (here.length > 1 || !isExact || breakpoint.thread || location.isResolver) return;
    if (breakpoint.ignoreCount > 0 && breakpoint.activeLocations.length > 1) return;
    place.print = orUndefined(() => this.delegatePrinting(inferior, address, breakpoint));
    if (!place.print && breakpoint.ignoreCount === 0) return;
    place.breakpoint = breakpoint;
    inferior.target?.shortcuts?.listen(this);
    this.isInUse = true;
  }

  private delegatePrinting(inferior: Inferior, address: bigint, breakpoint: Breakpoint): Place['print'] {
    const site = { ...siteAt(inferior, address, 'condition'), stateVariable: (): undefined => undefined };
    const printing = breakpoint.planPrinting?.(site.context);
    if (!printing) return undefined;
    const items = printing.items.map(({ expression, isString }) => ({
      ...compileScalar(expression, site),
      isString,
    }));
    const expressions = items.map(({ code, isString }) => ({ code: assemble(code), isString }));
    if (!inferior.target?.shortcuts?.print(address, expressions)) return undefined;
    const valueOf = (digits: string, index: number): Value =>
      items[index].isString
        ? Value.ofBytes(inferior, arrayOf(inferior.types.char, digits.length / 2), Buffer.from(digits, 'hex'))
        : Value.ofInteger(inferior, items[index].shape, BigInt(`0x${digits}`));
    return (fields) => printing.print(fields.map(valueOf));
  }

  private patch(inferior: Inferior, address: bigint, place: Place, here: readonly Placed[]): void {
    const conditions = inferior.sites.conditionsAt(address);
    if (conditions.length === 0 && !place.breakpoint) return;
    place.isPatchTried = this.isInUse = true;
    const refusal = installPatch(inferior, address, conditions);
    for (const { breakpoint } of here)
      this.patchings.set(breakpoint, (this.patchings.get(breakpoint) ?? new Map()).set(address, refusal));
  }
}

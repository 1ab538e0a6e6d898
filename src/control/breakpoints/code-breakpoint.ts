import type { Expression } from '../../expr/expression.ts';
import { attempt, DebuggerError, NotFoundError } from '../../support/errors.ts';
import type { Debugger } from '../debugger.ts';
import type { Inferior } from '../inferior.ts';
import { type CodePlace, resolveCode } from '../locations/resolve.ts';
import type { LocationSpec } from '../locations/spec.ts';
import type { Thread } from '../thread.ts';
import { Breakpoint } from './breakpoint.ts';

export interface BreakpointLocation extends CodePlace {
  readonly inferior: Inferior;
  enabled: boolean;
  condition?: Expression;
  /** The condition names something that does not exist here, so this location is off. */
  conditionInvalid?: boolean;
}

/** A breakpoint on code. With no locations it is pending: a library may yet bring its place. */
export class CodeBreakpoint extends Breakpoint {
  locations: readonly BreakpointLocation[] = [];
  /** What the user typed after the location, for as long as that has never been found. */
  extra = '';

  constructor(
    private readonly debug: Debugger,
    readonly spec: LocationSpec,
    places: readonly CodePlace[],
    readonly type: string = 'breakpoint',
  ) {
    super();
    this.locations = byAddress(
      places.map((place) => ({ ...place, inferior: debug.inferior, enabled: true })),
    );
  }

  get what(): string {
    return this.extra && this.type !== 'dprintf' ? `${this.spec.text} ${this.extra}` : this.spec.text;
  }

  get command(): string {
    const verb =
      this.type === 'dprintf'
        ? 'dprintf'
        : `${this.disposition === 'del' ? 't' : ''}${this.type === 'breakpoint' ? '' : 'h'}break`;
    return `${verb} ${this.spec.text}`;
  }

  /** Its one place is an indirect function that has not been chosen yet. */
  get awaitsResolver(): boolean {
    return this.locations.length === 1 && this.locations[0].isResolver === true;
  }

  /** The locations that are to be in the program. */
  get activeLocations(): BreakpointLocation[] {
    return this.enabled
      ? this.locations.filter((location) => location.enabled && !location.conditionInvalid)
      : [];
  }

  setCondition(text: string | undefined, force = false): void {
    const parsed = this.locations.map((location) => this.parseCondition(text, location));
    const last = parsed.at(-1);
    if (last instanceof DebuggerError && !force && parsed.every((each) => each instanceof DebuggerError))
      throw last;
    this.condition = text;
    this.debug.shortcuts.patchings.delete(this);
    this.extra = '';
    this.locations.forEach((location, index) => this.applyCondition(location, index, parsed[index]));
  }

  rebind(): void {
    const old = this.locations;
    const found = attempt(() => this.debug.inferiors.flatMap((inferior) => this.locationsIn(inferior)));
    if (found instanceof DebuggerError) {
      if (this.enabled)
        this.debug.events.failure.emit(`Error in re-setting breakpoint ${this.number}: ${found.message}`);
      this.enabled = false;
    }
    this.locations = found instanceof DebuggerError ? [] : byAddress(found);
    if (this.locations.length > 0) this.extra = '';
    this.locations.forEach((location, index) => {
      const before = old.find((each) => samePlace(each, location));
      location.enabled = before?.enabled ?? true;
      location.conditionInvalid = before?.conditionInvalid;
      this.applyCondition(location, index, this.parseCondition(this.condition, location), true);
    });
    const moved =
      old.length !== this.locations.length ||
      old.some(({ address }, index) => address !== this.locations[index].address);
    if (moved) this.debug.events.breakpointChanged.emit(this);
  }

  /** Whether a thread that has reached it is one that it is for. */
  concerns(thread: Thread): boolean {
    return !this.thread || this.thread === thread;
  }

  protected placesIn(inferior: Inferior): CodePlace[] {
    return resolveCode(inferior, this.spec);
  }

  private locationsIn(inferior: Inferior): BreakpointLocation[] {
    if (inferior.dormant) return [];
    try {
      return this.placesIn(inferior).map((place) => ({ ...place, inferior, enabled: true }));
    } catch (error) {
      if (error instanceof NotFoundError) return [];
      throw error;
    }
  }

  private parseCondition(
    text: string | undefined,
    location: BreakpointLocation,
  ): Expression | DebuggerError | undefined {
    if (text === undefined) return undefined;
    const { inferior, address } = location;
    const context = this.debug.contextAt(address, inferior);
    return attempt(() => {
      const { expression, rest } = context.language.parse(text, context);
      if (rest) throw new DebuggerError('Junk at end of expression');
      return expression;
    });
  }

  private applyCondition(
    location: BreakpointLocation,
    index: number,
    parsed: Expression | DebuggerError | undefined,
    quietIfKnown = false,
  ): void {
    const { events } = this.debug;
    const invalid = parsed instanceof DebuggerError;
    const name = this.number ? `${this.number}.${index + 1}` : `${index + 1}`;
    if (invalid && location.enabled && !(quietIfKnown && location.conditionInvalid)) {
      events.warning.emit(
        `failed to validate condition at location ${name}, disabling:\n  ${parsed.message}`,
      );
    } else if (!invalid && location.conditionInvalid && location.enabled) {
      events.remark.emit(
        `Breakpoint ${this.number}'s condition is now valid at location ${index + 1}, enabling.`,
      );
    }
    location.condition = invalid ? undefined : parsed;
    location.conditionInvalid = invalid;
  }
}

function byAddress(locations: BreakpointLocation[]): BreakpointLocation[] {
  return locations.sort((left, right) => Number(left.address - right.address));
}

/** Whether two locations are the same code, though its file may have moved in memory. */
function samePlace(left: BreakpointLocation, right: BreakpointLocation): boolean {
  const offset = ({ address, module }: BreakpointLocation): bigint => address - (module?.bias ?? 0n);
  return (
    left.inferior === right.inferior &&
    left.module?.path === right.module?.path &&
    offset(left) === offset(right)
  );
}

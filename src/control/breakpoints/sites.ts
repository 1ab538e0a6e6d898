import { attempt, DebuggerError } from '../../support/errors.ts';
import type { Inferior } from '../inferior.ts';
import { WatchSites } from '../watch/sites.ts';
import type { Placed } from './list.ts';
import { targetCondition, targetTestsConditions } from './target-conditions.ts';

/** Keeps the breakpoint instructions in a process equal to those that are wanted. */
export class BreakpointSites {
  readonly watches = new WatchSites();
  /** Whether each is a hardware breakpoint. */
  private readonly inserted = new Map<bigint, boolean>();
  /** The conditions that the target has for each, as text to compare. */
  private conditions = new Map<bigint, string>();
  private readonly compiled = new WeakMap<Placed[], Uint8Array[]>();
  private lastTestedOnTarget = false;
  private lastPlaced: ReadonlyMap<bigint, Placed[]> | undefined;
  private lastInternal: readonly bigint[] = [];

  constructor(private readonly inferior: Inferior) {}

  has(address: bigint): boolean {
    return this.inserted.has(address);
  }

  /** It is a trap instruction that the debugger does not need for itself. */
  isOnlyUsers(address: bigint): boolean {
    return this.inserted.get(address) === false && !this.lastInternal.includes(address);
  }

  /** The bytecode that the target tests there. */
  conditionsAt(address: bigint): Uint8Array[] {
    return this.conditions.get(address) ? this.compile(this.lastPlaced?.get(address) ?? []) : [];
  }

  anyWithin(start: bigint, end: bigint): boolean {
    return [...this.inserted.keys()].some((address) => start <= address && address < end);
  }

  /** Takes one out until the next update. */
  withdraw(address: bigint): void {
    const hardware = this.inserted.get(address);
    if (this.inserted.delete(address)) this.inferior.target?.execution?.removeBreakpoint(address, hardware);
    this.lastPlaced = undefined;
  }

  /** The process, or its image, is gone, and its breakpoints with it. */
  forget(): void {
    this.inserted.clear();
    this.watches.forget();
    this.lastPlaced = undefined;
  }

  copyFrom(other: BreakpointSites): void {
    this.forget();
    for (const [address, hardware] of other.inserted) this.inserted.set(address, hardware);
    this.conditions = new Map(other.conditions);
    this.watches.copyFrom(other.watches);
  }

  /** Called before each resumption, with the addresses that the debugger wants for itself. */
  update(internal = this.lastInternal): void {
    this.inferior.debug.shortcuts.check(this.inferior, internal);
    const execution = this.inferior.target?.execution;
    const placed = this.inferior.debug.breakpoints.placedIn(this.inferior);
    const onTarget = targetTestsConditions(this.inferior);
    const same =
      placed === this.lastPlaced &&
      onTarget === this.lastTestedOnTarget &&
      internal.length === this.lastInternal.length;
    if (!execution || (same && internal.every((address, index) => address === this.lastInternal[index])))
      return;
    this.lastPlaced = undefined;
    const wanted = new Set([...placed.keys(), ...internal]);
    const isHardware = (address: bigint): boolean =>
      placed.get(address)?.some(({ breakpoint }) => breakpoint.type === 'hw breakpoint') ?? false;
    const conditionsAt = (address: bigint): Uint8Array[] =>
      onTarget && !internal.includes(address) && !isHardware(address)
        ? this.compile(placed.get(address) ?? [])
        : [];
    for (const [address, hardware] of this.inserted) {
      const unchanged =
        hardware === isHardware(address) && this.conditions.get(address) === conditionsAt(address).join(';');
      if (wanted.has(address) && unchanged) continue;
      this.conditions.delete(address);
      execution.removeBreakpoint(address, hardware);
      this.inserted.delete(address);
    }
    let faults = '';
    for (const address of wanted) {
      const fault = this.inserted.has(address)
        ? undefined
        : attempt(() => execution.insertBreakpoint(address, isHardware(address), conditionsAt(address)));
      this.conditions.set(address, conditionsAt(address).join(';'));
      if (!(fault instanceof DebuggerError)) this.inserted.set(address, isHardware(address));
      else
        faults += `Cannot insert breakpoint ${placed.get(address)?.[0].breakpoint.number ?? 0}.\n${fault.message}\n`;
    }
    if (faults) throw new DebuggerError(`Warning:\n${faults}\nCommand aborted.`);
    this.lastPlaced = placed;
    this.lastInternal = internal;
    this.lastTestedOnTarget = onTarget;
  }

  /** None, unless the target can test every breakpoint at the address. */
  private compile(here: Placed[]): Uint8Array[] {
    const known = this.compiled.get(here);
    if (known) return known;
    const codes = here.flatMap(({ location }) => targetCondition(location) ?? []);
    this.compiled.set(here, codes.length === here.length ? codes : []);
    return this.compile(here);
  }
}

import { attempt, DebuggerError } from '../../support/errors.ts';
import type { Inferior } from '../inferior.ts';
import type { Placed } from './list.ts';

/** Keeps the breakpoint instructions in a process equal to those that are wanted. */
export class BreakpointSites {
  private readonly inserted = new Set<bigint>();
  private lastPlaced: ReadonlyMap<bigint, Placed[]> | undefined;
  private lastInternal: readonly bigint[] = [];

  constructor(private readonly inferior: Inferior) {}

  has(address: bigint): boolean {
    return this.inserted.has(address);
  }

  anyWithin(start: bigint, end: bigint): boolean {
    return [...this.inserted].some((address) => start <= address && address < end);
  }

  /** The process, or its image, is gone, and its breakpoints with it. */
  forget(): void {
    this.inserted.clear();
    this.lastPlaced = undefined;
  }

  copyFrom(other: BreakpointSites): void {
    this.forget();
    for (const address of other.inserted) this.inserted.add(address);
  }

  /** Called before each resumption, with the addresses that the debugger wants for itself. */
  update(internal = this.lastInternal): void {
    const execution = this.inferior.target?.execution;
    const placed = this.inferior.debug.breakpoints.placedIn(this.inferior);
    const same = placed === this.lastPlaced && internal.length === this.lastInternal.length;
    if (!execution || (same && internal.every((address, index) => address === this.lastInternal[index])))
      return;
    this.lastPlaced = undefined;
    const wanted = new Set([...placed.keys(), ...internal]);
    for (const address of this.inserted) {
      if (wanted.has(address)) continue;
      execution.removeBreakpoint(address);
      this.inserted.delete(address);
    }
    let faults = '';
    for (const address of wanted) {
      const fault = this.inserted.has(address)
        ? undefined
        : attempt(() => execution.insertBreakpoint(address));
      if (!(fault instanceof DebuggerError)) this.inserted.add(address);
      else
        faults += `Cannot insert breakpoint ${placed.get(address)?.[0].breakpoint.number ?? 0}.\n${fault.message}\n`;
    }
    if (faults) throw new DebuggerError(`Warning:\n${faults}\nCommand aborted.`);
    this.lastPlaced = placed;
    this.lastInternal = internal;
  }
}

import { equalBytes, readUnsigned } from '../support/bytes.ts';
import { DebuggerError, orUndefined } from '../support/errors.ts';
import type { Overlay } from '../symbols/overlay-map.ts';
import { readMemory } from '../target/memory.ts';
import { type BreakpointLocation, CodeBreakpoint } from './breakpoints/code-breakpoint.ts';
import type { Inferior } from './inferior.ts';
import type { Thread } from './thread.ts';

export type OverlayMode = 'off' | 'manual' | 'auto';

const MOST_OVERLAYS = 4096n;

/** Keeps up with the overlays that a program has mapped, and keeps its breakpoints in them. */
export class Overlays {
  mode: OverlayMode = 'off';

  constructor(private readonly inferior: Inferior) {}

  /** The function that the overlay manager calls after each change. */
  get notifier(): bigint | undefined {
    return this.mode === 'auto' ? this.inferior.space.linkerSymbol('_ovly_debug_event')?.address : undefined;
  }

  setMode(mode: OverlayMode): void {
    this.mode = mode;
    this.inferior.publishModules();
    this.refresh();
  }

  /** To be called when the files have changed. */
  followFiles(): void {
    const { space, files } = this.inferior;
    space.overlays.use(this.mode === 'off' ? undefined : files.symbols);
  }

  /**
   * Where a breakpoint's instruction goes. With nobody to tell of a mapping in time, it also goes where
   * the overlay is kept, so that the program copies it along.
   */
  sitesOf({ address, overlay }: BreakpointLocation): bigint[] {
    if (!overlay) return [address];
    const running = this.inferior.space.overlays.isMapped(overlay) ? [address] : [];
    return this.notifier === undefined ? [...running, address + overlay.offset] : running;
  }

  /** To be called whenever the program has stopped, for it may have copied overlays meanwhile. */
  refresh(): void {
    if (this.mode === 'auto') orUndefined(() => this.readTable());
    if (this.mode !== 'off') this.mappingChanged();
  }

  /** Reads the manager's own table: for each overlay its address, its size, where it is kept, and a flag. */
  readTable(): void {
    const { space, memory, arch } = this.inferior;
    const addressOf = (name: string): bigint => {
      const symbol = space.linkerSymbol(name);
      if (symbol) return symbol.address;
      throw new DebuggerError(
        `Error reading inferior's overlay table: couldn't find \`${name}' variable\nin inferior.  Use \`overlay manual' mode.`,
      );
    };
    const read = (address: bigint, size: number): bigint =>
      readUnsigned(readMemory(memory, address, size), arch.byteOrder);
    const [count, table] = [read(addressOf('_novlys'), 4), addressOf('_ovly_table')];
    if (count > MOST_OVERLAYS) throw new DebuggerError(`The overlay table claims ${count} entries.`);
    const rows = Array.from({ length: Number(count) }, (_, row) =>
      [0, 1, 2, 3].map((column) => read(table + BigInt((4 * row + column) * arch.longSize), arch.longSize)),
    );
    const isMapped = ({ section: { start }, offset }: Overlay): boolean =>
      rows.some(([address, , kept, flag]) => address === start && kept === start + offset && flag !== 0n);
    space.overlays.setMapped(space.overlays.all.filter(isMapped));
  }

  /** Takes the breakpoint instructions out of the shared memory, be they ours or copies; the next run puts them in. */
  mappingChanged(): void {
    const { debug, sites, space, target, threads } = this.inferior;
    for (const { address, overlay } of target?.execution ? this.locations() : []) {
      sites.withdraw(address);
      if (overlay && space.overlays.isMapped(overlay)) this.repair(address, overlay);
    }
    debug.breakpoints.forgetPlaces();
    for (const thread of threads) thread.forgetStack();
  }

  /** Whether a trap is a breakpoint that the program copied with its overlay. If so, the thread is put back to it. */
  claimsTrap(thread: Thread): boolean {
    if (this.mode === 'off') return false;
    const { space, arch } = this.inferior;
    const address = thread.pc - BigInt(arch.pcAfterTrap);
    const candidates = this.locations().flatMap((each) => (each.address === address && each.overlay) || []);
    const overlay = candidates.find((each) => space.overlays.isMapped(each)) ?? candidates.at(0);
    if (!overlay) return false;
    space.overlays.map(overlay);
    this.mappingChanged();
    thread.jumpTo(address);
    return true;
  }

  private locations(): BreakpointLocation[] {
    return this.inferior.debug.breakpoints.all
      .flatMap((each) => (each instanceof CodeBreakpoint ? each.locations : []))
      .filter(({ inferior, overlay }) => overlay && inferior === this.inferior);
  }

  private repair(address: bigint, { section }: Overlay): void {
    const { arch, memory, files } = this.inferior;
    const trap = arch.breakpointAt(address);
    const original = files.symbols?.contentsOf(section).subarray(Number(address - section.start));
    if (original && equalBytes(memory.readSome(address, trap.length), trap))
      memory.write(address, original.subarray(0, trap.length));
  }
}

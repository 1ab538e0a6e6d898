import { loadAddressOf } from './load-address.ts';
import type { Module, Section } from './model.ts';
import { holds } from './search.ts';

/** A section that is kept in one place, and copied to another, which others share, to be used. */
export interface Overlay {
  readonly section: Section;
  /** From where it runs to where it is kept. */
  readonly offset: bigint;
}

/** Which overlays are in place. Look-ups by address see those, and not the others. */
export class OverlayMap {
  /** Empty unless overlays are being debugged. */
  all: readonly Overlay[] = [];
  /** One is being looked at as if it were mapped, so code is to be read from the file. */
  isPretending = false;
  private module: Module | undefined;
  private mapped: ReadonlySet<Overlay> = new Set();

  constructor(private readonly changed: () => void) {}

  use(module: Module | undefined): void {
    if (module === this.module) return;
    this.module?.hideSections(new Set());
    this.module = module;
    this.all = (module?.sections ?? []).flatMap((section) => {
      const isLoaded = module && section.allocated && section.hasContents && section.start < section.end;
      const offset = isLoaded ? loadAddressOf(module, section) - section.start : 0n;
      return offset === 0n ? [] : { section, offset };
    });
    this.setMapped([]);
  }

  isMapped(overlay: Overlay): boolean {
    return this.mapped.has(overlay);
  }

  setMapped(overlays: Iterable<Overlay>): void {
    this.mapped = new Set(overlays);
    this.module?.hideSections(
      new Set(this.all.filter((each) => !this.mapped.has(each)).map(({ section }) => section)),
    );
    this.changed();
  }

  /** Returns those that it displaces. */
  map(overlay: Overlay): Overlay[] {
    const { start, end } = overlay.section;
    const displaced = [...this.mapped].filter(
      (each) => each !== overlay && each.section.start < end && start < each.section.end,
    );
    this.setMapped([...this.mapped, overlay].filter((each) => !displaced.includes(each)));
    return displaced;
  }

  unmap(overlay: Overlay): void {
    this.setMapped([...this.mapped].filter((each) => each !== overlay));
  }

  /** DWARF does not say which section a function or variable is in, but the symbol table does. */
  holding(name: string, address: bigint): Overlay | undefined {
    const symbols = this.all.length > 0 ? this.module?.linkerSymbolsNamed(name) : undefined;
    const section = symbols?.find((each) => each.address === address)?.section;
    return this.all.find((each) => each.section === section);
  }

  /** Where a function or variable is at the moment. */
  presentAddress(name: string, address: bigint): bigint {
    const overlay = this.holding(name, address);
    return overlay && !this.isMapped(overlay) ? address + overlay.offset : address;
  }

  /** The overlay that is kept at an address. */
  keptAt(address: bigint): Overlay | undefined {
    return this.all.find(({ section, offset }) => holds(section, address - offset));
  }

  asIfMapped<T>(overlay: Overlay | undefined, look: () => T): T {
    if (!overlay) return look();
    const { mapped, isPretending } = this;
    this.map(overlay);
    this.isPretending = true;
    try {
      return look();
    } finally {
      this.isPretending = isPretending;
      this.setMapped(mapped);
    }
  }
}

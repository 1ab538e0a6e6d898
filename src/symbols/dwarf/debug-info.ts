import type { Cursor } from '../../support/cursor.ts';
import { FormatError } from '../../support/errors.ts';
import type { InterruptFlag } from '../../support/interrupt.ts';
import { cached, lazy } from '../../support/lazy.ts';
import type { Companions } from '../elf/companions.ts';
import type { ElfFile } from '../elf/file.ts';
import { MAX_SECTION_SIZE } from '../elf/headers.ts';
import type { PagedBytes } from '../elf/paged.ts';
import type { AddressRange } from '../model.ts';
import { countLeading, holds } from '../search.ts';
import { AT, TAG } from './constants.ts';
import type { Die } from './die.ts';
import { DwarfSections } from './sections.ts';
import { SplitUnits } from './split.ts';
import { readUnitHeader, UNIT_HEAD_SIZE, type UnitHeads } from './unit-header.ts';
import { DwarfUnit } from './unit.ts';

/** The file into which dwz moved what several programs share. */
interface Supplement {
  readonly sections: DwarfSections;
  readonly base: number;
}

/**
 * All the units of a program, in whichever files and sections they stand. Each section of units is given a
 * base as it is read, .debug_info first, so that one number, base plus offset, is the key of any entry.
 */
export class DebugInfo {
  readonly sections: DwarfSections;
  readonly split = new SplitUnits(this);
  /** The units of the file's own .debug_info. */
  readonly units = lazy(() => {
    const heads = this.storedHeads?.();
    if (heads) return Array.from(heads.starts, (_, index) => this.register(this.unitListed(heads, index)));
    const { cursor, pages } = this.ownSection();
    return this.readUnits(this.sections, cursor, pages);
  });
  /** With these, which only a file that is not scattered has, a unit is found without reading any other. */
  storedHeads?: () => UnitHeads | undefined;
  private readonly ownSection = lazy(() => this.sections.paged('.debug_info'));
  private readonly listed = new Map<number, DwarfUnit>();
  readonly supplement = lazy(() => this.openSupplement());
  private readonly oldTypeUnits = lazy(
    () => this.units() && this.readUnits(this.sections, this.sections.cursor('.debug_types')),
  );
  private readonly importers = lazy(() => findImporters(this.units()));
  /** Every unit read so far, in the order of their keys. */
  private readonly known: DwarfUnit[] = [];
  private readonly typeUnits = new Map<bigint | undefined, DwarfUnit>();
  private nextBase = 0;
  private readonly code: readonly AddressRange[];

  constructor(
    readonly file: ElfFile,
    readonly companions: Companions,
    readonly interrupt: InterruptFlag,
    /** Told of oddities that do no harm. */
    readonly quibble: (problem: string) => void = () => undefined,
  ) {
    this.sections = new DwarfSections(file);
    this.code = file.sections.filter(({ allocated, executable }) => allocated && executable);
  }

  /** Whether entries may stand elsewhere than in the file's own .debug_info. */
  get isScattered(): boolean {
    if (this.hasOtherSections) return true;
    return !!this.file.section('.debug_addr') && this.units().some((unit) => unit.full !== unit);
  }

  /** Whether there are old type units, or entries that dwz has moved to a shared file. */
  get hasOtherSections(): boolean {
    return ['.debug_types', '.gnu_debugaltlink', '.debug_sup'].some((name) => this.file.section(name));
  }

  /** The units that hold the program's entries: split ones for their skeletons, and those that they import. */
  allUnits(): DwarfUnit[] {
    if (!this.isScattered) return this.units();
    this.oldTypeUnits();
    const imported = this.supplement() ? this.importers().keys() : [];
    const own = this.units().map((unit) => unit.full);
    return [...new Set([...own, ...this.typeUnits.values(), ...imported])];
  }

  /** False for the addresses (0, 1, -1) that linkers give to code they have discarded. */
  isCode(address: bigint): boolean {
    return this.code.some((section) => holds(section, address));
  }

  unitHolding(key: number): DwarfUnit | undefined {
    const heads = this.storedHeads?.();
    if (heads) {
      const index = countLeading(heads.starts.length, (at) => heads.starts[at] <= key) - 1;
      const unit = index < 0 ? undefined : this.unitListed(heads, index);
      return unit && key < unit.end ? unit : undefined;
    }
    this.units();
    const { known } = this;
    const unit = known.at(countLeading(known.length, (at) => known[at].base + known[at].offset <= key) - 1);
    return unit && key >= unit.base + unit.offset && key < unit.base + unit.end ? unit : undefined;
  }

  dieAt(key: number): Die {
    const unit = this.unitHolding(key);
    if (!unit) throw this.sections.cursor('.debug_info').error('reference to no unit', key);
    return unit.dieAt(key - unit.base);
  }

  /** The key of the type with that signature, or -1. */
  typeSigned(signature: bigint): number {
    this.oldTypeUnits();
    const unit = this.typeUnits.get(signature);
    return unit ? unit.base + unit.offset + (unit.header.typeOffset ?? 0) : -1;
  }

  /** A compilation unit that imports a partial one, directly or not. */
  importerOf(partial: DwarfUnit): DwarfUnit | undefined {
    return this.importers().get(partial);
  }

  /** Reads the headers in a section of units, and gives the units their keys. */
  readUnits(sections: DwarfSections, section: Cursor, pages?: PagedBytes): DwarfUnit[] {
    const base = this.nextBase;
    if (base + section.end > MAX_SECTION_SIZE) {
      sections.file.complain('the debug information is larger than 2 GiB in all');
      return [];
    }
    this.nextBase += section.end;
    const units: DwarfUnit[] = [];
    while (!section.atEnd) {
      const { offset } = section;
      pages?.need(offset, offset + UNIT_HEAD_SIZE);
      try {
        const header = readUnitHeader(section);
        if (header) units.push(this.register(new DwarfUnit(this, sections, base, header, pages)));
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
        sections.file.complain(`Dwarf Error: ${error.message}`);
        // Without a good length there is no telling where the next unit starts.
        if (section.offset <= offset + 12) break;
      }
    }
    return units;
  }

  private unitListed({ starts, bytes }: UnitHeads, index: number): DwarfUnit {
    return cached(this.listed, index, () => {
      const { cursor, pages } = this.ownSection();
      const length = Math.min(UNIT_HEAD_SIZE, cursor.end - starts[index]);
      pages.data.set(bytes.subarray(index * UNIT_HEAD_SIZE).subarray(0, length), starts[index]);
      const header = readUnitHeader(cursor.seek(starts[index]));
      if (!header) throw cursor.error('no unit', starts[index]);
      return new DwarfUnit(this, this.sections, 0, header, pages);
    });
  }

  private register(unit: DwarfUnit): DwarfUnit {
    this.known.push(unit);
    if (unit.isTypeUnit && !this.typeUnits.has(unit.header.id)) this.typeUnits.set(unit.header.id, unit);
    return unit;
  }

  private openSupplement(): Supplement | undefined {
    const file = this.companions.supplement(this.file);
    if (!file) return undefined;
    this.oldTypeUnits();
    const supplement = { sections: new DwarfSections(file), base: this.nextBase };
    this.readUnits(supplement.sections, supplement.sections.cursor('.debug_info'));
    return supplement;
  }
}

function importsOf(unit: DwarfUnit): DwarfUnit[] {
  const imports = (): Die[] => unit.root.children().filter(({ tag }) => tag === TAG.imported_unit);
  return unit.guard([], () => imports().flatMap((die) => die.own(AT.import)?.reference()?.unit ?? []));
}

function findImporters(units: readonly DwarfUnit[]): Map<DwarfUnit, DwarfUnit> {
  const importers = new Map<DwarfUnit, DwarfUnit>();
  for (const importer of units.filter((unit) => !unit.isPartial)) {
    importer.info.interrupt.poll();
    const pending = importsOf(importer);
    for (let unit = pending.pop(); unit; unit = pending.pop()) {
      if (importers.has(unit) || !unit.isPartial) continue;
      importers.set(unit, importer);
      pending.push(...importsOf(unit));
    }
  }
  return importers;
}

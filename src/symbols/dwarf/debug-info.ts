import type { Cursor } from '../../support/cursor.ts';
import { FormatError } from '../../support/errors.ts';
import type { InterruptFlag } from '../../support/interrupt.ts';
import { cached, lazy } from '../../support/lazy.ts';
import type { ElfFile } from '../elf/file.ts';
import type { AddressRange } from '../model.ts';
import { countLeading, holds } from '../search.ts';
import { AbbreviationReader, type AbbreviationTable } from './abbreviations.ts';
import type { Die } from './die.ts';
import { takeUnit, type Encoding } from './forms.ts';
import { DwarfUnit } from './unit.ts';

const UT = { compile: 1, partial: 3, skeleton: 4 } as const;
const DWO_ID_SIZE = 8;

/** The DWARF sections of one file, and the units in .debug_info. */
export class DebugInfo {
  readonly units = lazy(() => this.readUnits());
  /** Shared cursors: seek before reading. */
  readonly strings = lazy(() => this.file.cursorNamed('.debug_str'));
  readonly lineStrings = lazy(() => this.file.cursorNamed('.debug_line_str'));
  readonly stringOffsets = lazy(() => this.file.cursorNamed('.debug_str_offsets'));
  readonly addresses = lazy(() => this.file.cursorNamed('.debug_addr'));
  private readonly code: readonly AddressRange[];
  private readonly abbreviationReaders = new Map<number, AbbreviationReader>();

  constructor(
    readonly file: ElfFile,
    readonly interrupt: InterruptFlag,
    /** Told of oddities that do no harm. */
    readonly quibble: (problem: string) => void = () => undefined,
  ) {
    this.code = file.sections.filter(({ allocated, executable }) => allocated && executable);
  }

  /** False for the addresses (0, 1, -1) that linkers give to code they have discarded. */
  isCode(address: bigint): boolean {
    return this.code.some((section) => holds(section, address));
  }

  unitHolding(offset: number): DwarfUnit | undefined {
    const units = this.units();
    const count = countLeading(units.length, (index) => units[index].offset <= offset);
    return count > 0 && offset < units[count - 1].end ? units[count - 1] : undefined;
  }

  dieAt(offset: number): Die {
    const unit = this.unitHolding(offset);
    if (!unit) throw this.file.cursorNamed('.debug_info').error('reference to no unit', offset);
    return unit.dieAt(offset);
  }

  abbreviationsAt(offset: number, encoding: Encoding): AbbreviationTable {
    const key = (encoding.version << 16) | (encoding.addressSize << 8) | encoding.offsetSize;
    const create = (): AbbreviationReader =>
      new AbbreviationReader(this.file.cursorNamed('.debug_abbrev'), encoding);
    return cached(this.abbreviationReaders, key, create).tableAt(offset);
  }

  private readUnits(): DwarfUnit[] {
    const section = this.file.cursorNamed('.debug_info');
    const units: DwarfUnit[] = [];
    while (!section.atEnd) {
      const { offset } = section;
      try {
        const unit = this.readUnit(section);
        if (unit) units.push(unit);
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
        this.file.complain(`Dwarf Error: ${error.message}`);
        // Without a good length there is no telling where the next unit starts.
        if (section.offset <= offset + 12) break;
      }
    }
    return units;
  }

  /** Undefined for padding and for the kinds of unit that hold no code or variables. */
  private readUnit(section: Cursor): DwarfUnit | undefined {
    const { offset } = section;
    const { body, offsetSize } = takeUnit(section);
    if (body.atEnd) return undefined;
    const version = body.u16();
    if (version < 2 || version > 5) throw body.error(`unit of unknown version ${version}`, offset);
    const type = version === 5 ? body.u8() : UT.compile;
    const earlySize = version === 5 ? body.u8() : undefined;
    const abbreviations = body.unsigned(offsetSize);
    const addressSize = earlySize ?? body.u8();
    if (![2, 4, 8].includes(addressSize)) throw body.error(`unit with ${addressSize}-byte addresses`, offset);
    if (type === UT.skeleton) body.skip(DWO_ID_SIZE);
    else if (type !== UT.compile && type !== UT.partial) return undefined;
    return new DwarfUnit(this, offset, body, { version, addressSize, offsetSize }, abbreviations);
  }
}

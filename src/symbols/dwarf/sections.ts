import { Cursor } from '../../support/cursor.ts';
import { cached, lazy } from '../../support/lazy.ts';
import type { ElfFile } from '../elf/file.ts';
import { AbbreviationReader, type AbbreviationTable } from './abbreviations.ts';
import type { Encoding } from './forms.ts';

/** The part of a section that belongs to one unit of a package. */
export interface Contribution {
  readonly offset: number;
  readonly size: number;
}

/** The tables that a unit's entries refer to: those of its file, or its share of them in a package. */
export class DwarfSections {
  /** Shared cursors: seek before reading. */
  readonly strings = lazy(() => this.cursor('.debug_str'));
  readonly lineStrings = lazy(() => this.cursor('.debug_line_str'));
  readonly stringOffsets = lazy(() => this.cursor('.debug_str_offsets'));
  readonly addresses = lazy(() => this.cursor('.debug_addr'));
  private readonly abbreviationReaders = new Map<number, AbbreviationReader>();

  /** The sections of split DWARF have ".dwo" after their names. */
  constructor(
    readonly file: ElfFile,
    readonly isSplit = false,
    private readonly contributions?: ReadonlyMap<string, Contribution>,
  ) {}

  cursor(name: string): Cursor {
    const whole = this.file.cursorNamed(this.isSplit ? `${name}.dwo` : name);
    const share = this.contributions?.get(name);
    return share ? new Cursor(whole.seek(share.offset).bytes(share.size), whole.order, whole.name) : whole;
  }

  abbreviationsAt(offset: number, encoding: Encoding): AbbreviationTable {
    const key = (encoding.version << 16) | (encoding.addressSize << 8) | encoding.offsetSize;
    const create = (): AbbreviationReader => new AbbreviationReader(this.cursor('.debug_abbrev'), encoding);
    return cached(this.abbreviationReaders, key, create).tableAt(offset);
  }
}

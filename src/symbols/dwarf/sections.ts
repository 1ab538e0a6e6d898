import { Cursor } from '../../support/cursor.ts';
import { cached, lazy } from '../../support/lazy.ts';
import type { ElfFile } from '../elf/file.ts';
import { PagedBytes } from '../elf/paged.ts';
import { AbbreviationReader, type AbbreviationTable } from './abbreviations.ts';
import { takeUnit, type Encoding } from './forms.ts';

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
  private readonly pagedStrings = lazy(() => this.paged('.debug_str'));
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

  /** For a section that may be large. Only what has been asked of `pages` may be read through the cursor. */
  paged(name: string): { cursor: Cursor; pages: PagedBytes } {
    if (this.isSplit) {
      const cursor = this.cursor(name);
      return { cursor, pages: new PagedBytes(cursor.data) };
    }
    const pages = this.file.paged(name);
    return { cursor: new Cursor(pages.data, this.file.platform.byteOrder, name), pages };
  }

  /** For a section of which little is read. */
  pagedCursor(name: string): Cursor {
    return this.isSplit ? this.cursor(name) : this.file.pagedCursor(name);
  }

  /** A shared cursor, at a string of .debug_str. */
  stringAt(offset: number): Cursor {
    const { cursor, pages } = this.pagedStrings();
    pages.needString(offset);
    return cursor.seek(offset);
  }

  /** One table of .debug_line, after its length. */
  lineTableAt(offset: number): { body: Cursor; offsetSize: number } {
    return takeUnit(this.pagedCursor('.debug_line').seek(offset));
  }

  abbreviationsAt(offset: number, encoding: Encoding): AbbreviationTable {
    const key = (encoding.version << 16) | (encoding.addressSize << 8) | encoding.offsetSize;
    const create = (): AbbreviationReader => new AbbreviationReader(this.cursor('.debug_abbrev'), encoding);
    return cached(this.abbreviationReaders, key, create).tableAt(offset);
  }
}

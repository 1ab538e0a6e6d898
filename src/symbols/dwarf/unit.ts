import type { Cursor } from '../../support/cursor.ts';
import { FormatError } from '../../support/errors.ts';
import type { AbbreviationTable } from './abbreviations.ts';
import { AT, FORM } from './constants.ts';
import type { DebugInfo } from './debug-info.ts';
import { Die } from './die.ts';
import { isIndexedString, readRaw, type Encoding } from './forms.ts';
import { readLineHeader, type LineHeader } from './lines/header.ts';
import { LineTable } from './lines/table.ts';

/** What a unit's first entry says about how to read the others. */
interface Bases {
  readonly strings: number;
  readonly addresses: number;
  readonly rangeLists: number;
  readonly locationLists: number;
}

/** A unit of .debug_info. There can be thousands, so it holds little until it is used. */
export class DwarfUnit {
  readonly end: number;
  readonly firstEntry: number;
  private table?: AbbreviationTable;
  private knownBases?: Bases;
  private header?: LineHeader | null;
  private rows?: LineTable | null;
  private complained = false;

  /** `cursor` stands at the first entry. From then on it is shared: seek before reading. */
  constructor(
    readonly info: DebugInfo,
    readonly offset: number,
    readonly cursor: Cursor,
    readonly encoding: Encoding,
    private readonly abbreviationsOffset: number,
  ) {
    this.firstEntry = cursor.offset;
    this.end = cursor.end;
  }

  get abbreviations(): AbbreviationTable {
    return (this.table ??= this.info.abbreviationsAt(this.abbreviationsOffset, this.encoding));
  }

  get root(): Die {
    return this.dieAt(this.firstEntry);
  }

  get bases(): Bases {
    if (this.knownBases) return this.knownBases;
    const { root } = this;
    const base = (attribute: number): number | undefined => root.own(attribute)?.number();
    return (this.knownBases = {
      strings: base(AT.str_offsets_base) ?? 0,
      addresses: base(AT.addr_base) ?? base(AT.GNU_addr_base) ?? 0,
      rangeLists: base(AT.rnglists_base) ?? 0,
      locationLists: base(AT.loclists_base) ?? 0,
    });
  }

  /** What the offsets in range and location lists count from. */
  get baseAddress(): bigint {
    return this.root.own(AT.low_pc)?.address() ?? 0n;
  }

  get lineHeader(): LineHeader | undefined {
    if (this.header === undefined)
      this.header = this.guard(null, () => {
        const offset = this.root.own(AT.stmt_list)?.number();
        return offset === undefined ? null : readLineHeader(this, offset);
      });
    return this.header ?? undefined;
  }

  get lineTable(): LineTable | undefined {
    if (this.rows === undefined) {
      const header = this.lineHeader;
      this.rows = header ? this.guard(null, () => new LineTable(header, this.info)) : null;
    }
    return this.rows ?? undefined;
  }

  /** Runs a decoder. Bad bytes give `fallback`, and a warning if they are the unit's first. */
  guard<T>(fallback: T, decode: () => T): T {
    try {
      return decode();
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      if (!this.complained) this.info.file.complain(`Dwarf Error: ${error.message}`);
      this.complained = true;
      return fallback;
    }
  }

  /** Undefined for the null entry that ends a list of children. */
  entryAt(offset: number): Die | undefined {
    const { cursor, abbreviations } = this;
    const code = cursor.seek(offset).uleb();
    if (code === 0) return undefined;
    const abbreviation = abbreviations[code];
    if (!abbreviation) throw cursor.error(`unknown abbreviation ${code}`, offset);
    return new Die(this, offset, abbreviation, cursor.offset);
  }

  dieAt(offset: number): Die {
    const die = offset >= this.firstEntry && this.entryAt(offset);
    if (!die) throw this.cursor.error('reference to no entry', offset);
    return die;
  }

  /** Reads a reference as an offset in .debug_info. Gives -1 for one into another file or a type unit. */
  readReference(cursor: Cursor, form: number): number {
    if (form === FORM.ref4) return this.offset + cursor.u32();
    if (form >= FORM.ref1 && form <= FORM.ref_udata)
      return this.offset + readRaw(cursor, form, this.encoding);
    return form === FORM.ref_addr ? readRaw(cursor, form, this.encoding) : -1;
  }

  /** Reads a string's offset in .debug_str. Gives -1, and reads nothing, if the string is kept elsewhere. */
  readStringOffset(cursor: Cursor, form: number, encoding = this.encoding): number {
    if (form === FORM.strp) return cursor.unsigned(encoding.offsetSize);
    if (!isIndexedString(form)) return -1;
    const index = readRaw(cursor, form, encoding);
    const { offsetSize } = this.encoding;
    return this.info
      .stringOffsets()
      .seek(this.bases.strings + index * offsetSize)
      .unsigned(offsetSize);
  }

  /** Returns a cursor at the text of a string attribute, or undefined if it is not in this file. */
  findString(cursor: Cursor, form: number, encoding = this.encoding): Cursor | undefined {
    if (form === FORM.string) return cursor;
    if (form === FORM.line_strp) return this.info.lineStrings().seek(cursor.unsigned(encoding.offsetSize));
    const offset = this.readStringOffset(cursor, form, encoding);
    return offset < 0 ? undefined : this.info.strings().seek(offset);
  }

  indexedAddress(index: number): bigint {
    const { addressSize } = this.encoding;
    return this.info
      .addresses()
      .seek(this.bases.addresses + index * addressSize)
      .bigUnsigned(addressSize);
  }
}

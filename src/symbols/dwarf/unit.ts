import type { Cursor } from '../../support/cursor.ts';
import { FormatError } from '../../support/errors.ts';
import { cached } from '../../support/lazy.ts';
import type { PagedBytes } from '../elf/paged.ts';
import type { SourceLanguage } from '../model.ts';
import { countLeading } from '../search.ts';
import type { AbbreviationTable } from './abbreviations.ts';
import type { Attribute } from './attribute.ts';
import { AT, FORM, TAG } from './constants.ts';
import type { DebugInfo } from './debug-info.ts';
import { Die } from './die.ts';
import { isIndexedString, readRaw, type Encoding } from './forms.ts';
import { languageCoded } from './languages.ts';
import { readLineHeader, type LineHeader } from './lines/header.ts';
import { LineTable } from './lines/table.ts';
import type { DwarfSections } from './sections.ts';
import { UNIT_HEAD_SIZE, type UnitHeader } from './unit-header.ts';

/** What a unit's first entry says about how to read the others. */
interface Bases {
  readonly strings: number;
  readonly addresses: number;
  readonly rangeLists: number;
  readonly locationLists: number;
}

/** A unit of entries. There can be thousands, so it holds little until it is used. */
export class DwarfUnit {
  readonly offset: number;
  readonly end: number;
  readonly firstEntry: number;
  /** Shared: seek before reading. */
  readonly cursor: Cursor;
  readonly encoding: Encoding;
  /** Of a split unit: the half that stayed in the program, which has the addresses and the lines. */
  skeleton?: DwarfUnit;
  private partial?: boolean;
  private whole?: DwarfUnit;
  private knownLanguage?: SourceLanguage;
  private children?: Map<number, Die[]>;
  /** The qualified names of the namespaces and classes that have been asked for, by offset. */
  prefixes?: Map<number, string>;
  private table?: AbbreviationTable;
  private knownBases?: Bases;
  private lines?: LineHeader | null;
  private rows?: LineTable | null;
  private complained = false;

  /** Offsets count from the start of the unit's section, and `base` turns one into a key. */
  constructor(
    readonly info: DebugInfo,
    readonly sections: DwarfSections,
    readonly base: number,
    readonly header: UnitHeader,
    /** Where the unit's bytes are to be asked for, until they all have been. Its head is there already. */
    private pages?: PagedBytes,
  ) {
    ({ offset: this.offset, body: this.cursor, encoding: this.encoding } = header);
    this.firstEntry = this.cursor.offset;
    this.end = this.cursor.end;
  }

  get isTypeUnit(): boolean {
    return this.header.typeOffset !== undefined;
  }

  get isPartial(): boolean {
    return (this.partial ??= this.guard(false, () => this.root.tag === TAG.partial_unit));
  }

  get language(): SourceLanguage {
    return (this.knownLanguage ??= languageCoded(
      this.guard(0, () => this.attribute(AT.language)?.number() ?? 0),
      () => this.guard(undefined, () => this.attribute(AT.producer)?.string()),
    ));
  }

  /** Whether an entry's name is to be qualified by those around it. */
  get hasNamespaces(): boolean {
    // A partial unit's language is its importer's, which takes walks to find.
    return this.isPartial || ['c++', 'rust', 'fortran'].includes(this.language);
  }

  /** The entry that another is a child of. Entries do not say, so the way down to it is found and kept. */
  parentOf({ offset }: Die): Die | undefined {
    for (let parent = this.root; parent.offset < offset;) {
      const children = cached((this.children ??= new Map<number, Die[]>()), parent.offset, () =>
        parent.children(),
      );
      const child = children[countLeading(children.length, (index) => children[index].offset <= offset) - 1];
      if (!child || child.offset === offset) return parent;
      parent = child;
    }
    return undefined;
  }

  /** The unit that has the entries: for a skeleton its split unit, and otherwise this one. */
  get full(): DwarfUnit {
    if (this.whole) return this.whole;
    const split = this.sections.isSplit ? undefined : this.guard(undefined, () => this.info.split.of(this));
    if (split) split.skeleton = this;
    return (this.whole = split ?? this);
  }

  /** An attribute of the unit as a whole, which its skeleton or its importer may state for it. */
  attribute(name: number): Attribute | undefined {
    const own = this.root.own(name) ?? this.skeleton?.root.own(name);
    return own ?? (this.isPartial ? this.info.importerOf(this)?.root.own(name) : undefined);
  }

  get abbreviations(): AbbreviationTable {
    return (this.table ??= this.sections.abbreviationsAt(this.header.abbreviations, this.encoding));
  }

  get root(): Die {
    return this.dieAt(this.firstEntry);
  }

  get bases(): Bases {
    if (this.knownBases) return this.knownBases;
    const { root } = this.skeleton ?? this;
    const base = (attribute: number): number | undefined => root.own(attribute)?.number();
    const addresses = base(AT.addr_base) ?? base(AT.GNU_addr_base) ?? 0;
    if (this.sections.isSplit) {
      // A split unit has its tables to itself, and they begin after their headers.
      const { version, offsetSize } = this.encoding;
      const length = offsetSize === 8 ? 12 : 4;
      return (this.knownBases =
        version < 5
          ? { addresses, strings: 0, rangeLists: base(AT.GNU_ranges_base) ?? 0, locationLists: 0 }
          : { addresses, strings: length + 4, rangeLists: length + 8, locationLists: length + 8 });
    }
    return (this.knownBases = {
      strings: base(AT.str_offsets_base) ?? 0,
      addresses,
      rangeLists: base(AT.rnglists_base) ?? 0,
      locationLists: base(AT.loclists_base) ?? 0,
    });
  }

  /** What the offsets in range and location lists count from. */
  get baseAddress(): bigint {
    return (this.skeleton ?? this).root.own(AT.low_pc)?.address() ?? 0n;
  }

  get lineHeader(): LineHeader | undefined {
    if (this.lines === undefined)
      this.lines = this.guard(null, () => {
        const list = (this.skeleton ?? this).root.own(AT.stmt_list);
        const text = (name: number): string | undefined => this.attribute(name)?.string();
        return list ? readLineHeader(list.unit, list.number(), text(AT.name) ?? '', text(AT.comp_dir)) : null;
      });
    return this.lines ?? undefined;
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
      if (!this.complained) this.sections.file.complain(`Dwarf Error: ${error.message}`);
      this.complained = true;
      return fallback;
    }
  }

  /** Undefined for the null entry that ends a list of children. */
  entryAt(offset: number): Die | undefined {
    if (this.pages && offset === this.firstEntry) return this.rootAlone();
    this.load();
    return this.decodeEntry(offset);
  }

  /** Must come before `cursor` is taken past the first entry. */
  load(): void {
    this.pages?.need(this.offset, this.end);
    this.pages = undefined;
  }

  private rootAlone(): Die | undefined {
    const { firstEntry, cursor } = this;
    const root = this.decodeEntry(firstEntry);
    if (root && root.abbreviation.end(cursor, cursor.offset) > this.offset + UNIT_HEAD_SIZE) this.load();
    return root;
  }

  private decodeEntry(offset: number): Die | undefined {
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

  /** Reads a reference as the key of an entry. Gives -1 for one into a file or type unit that is missing. */
  readReference(cursor: Cursor, form: number): number {
    if (form === FORM.ref4) return this.base + this.offset + cursor.u32();
    if (form >= FORM.ref1 && form <= FORM.ref_udata)
      return this.base + this.offset + readRaw(cursor, form, this.encoding);
    if (form === FORM.ref_addr) return this.base + readRaw(cursor, form, this.encoding);
    if (form === FORM.ref_sig8) return this.info.typeSigned(cursor.bigUnsigned(8));
    if (form !== FORM.GNU_ref_alt && form !== FORM.ref_sup4 && form !== FORM.ref_sup8) return -1;
    const offset = readRaw(cursor, form, this.encoding);
    const supplement = this.info.supplement();
    return supplement ? supplement.base + offset : -1;
  }

  /** Reads a string's offset in .debug_str. Gives -1, and reads nothing, if the string is kept elsewhere. */
  readStringOffset(cursor: Cursor, form: number, encoding = this.encoding): number {
    if (form === FORM.strp) return cursor.unsigned(encoding.offsetSize);
    if (!isIndexedString(form)) return -1;
    const index = readRaw(cursor, form, encoding);
    const { offsetSize } = this.encoding;
    const { strings } = this.bases;
    return this.sections
      .stringOffsets()
      .seek(strings + index * offsetSize)
      .unsigned(offsetSize);
  }

  /** Returns a cursor at the text of a string attribute, or undefined if its file is missing. */
  findString(cursor: Cursor, form: number, encoding = this.encoding): Cursor | undefined {
    if (form === FORM.string) return cursor;
    if (form === FORM.line_strp)
      return this.sections.lineStrings().seek(cursor.unsigned(encoding.offsetSize));
    if (form === FORM.GNU_strp_alt || form === FORM.strp_sup) {
      const at = cursor.unsigned(encoding.offsetSize);
      return this.info.supplement()?.sections.stringAt(at);
    }
    const offset = this.readStringOffset(cursor, form, encoding);
    return offset < 0 ? undefined : this.sections.stringAt(offset);
  }

  indexedAddress(index: number): bigint {
    const { addressSize } = this.encoding;
    return this.info.sections
      .addresses()
      .seek(this.bases.addresses + index * addressSize)
      .bigUnsigned(addressSize);
  }
}

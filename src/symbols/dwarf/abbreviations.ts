import type { Cursor } from '../../support/cursor.ts';
import { AT, FORM } from './constants.ts';
import { formSize, skipForm, VARIABLE_SIZE, type Encoding } from './forms.ts';

/** The shape of an entry, compiled so that an attribute or the entry's end is reached in few steps. */
export class Abbreviation {
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly attributes: number[] = [];
  readonly forms: number[] = [];
  /** The values of DW_FORM_implicit_const, by position. */
  readonly constants: (bigint | undefined)[] = [];
  /** The size of all the attributes, or VARIABLE_SIZE. */
  readonly size: number;
  /** The positions of the attributes that a walk over a whole section needs; -1 where there is none. */
  readonly name: number;
  readonly sibling: number;
  readonly origin: number;
  readonly hasCode: boolean;
  readonly isDeclaration: boolean;
  /** How many bytes the declaration takes in .debug_abbrev. */
  readonly length: number;
  private readonly sizes: number[] = [];
  /** Where each attribute starts, up to the first whose size varies. */
  private readonly starts = [0];

  constructor(
    cursor: Cursor,
    private readonly encoding: Encoding,
  ) {
    const { attributes, sizes, starts } = this;
    const first = cursor.offset;
    this.tag = cursor.uleb();
    this.hasChildren = cursor.u8() !== 0;
    for (let attribute = cursor.uleb(), form = cursor.uleb(); attribute || form;) {
      const size = formSize(form, encoding);
      if (size !== VARIABLE_SIZE && starts.length > sizes.length) starts.push(starts[sizes.length] + size);
      attributes.push(attribute);
      sizes.push(size);
      this.forms.push(form);
      this.constants.push(form === FORM.implicit_const ? cursor.bigSleb() : undefined);
      attribute = cursor.uleb();
      form = cursor.uleb();
    }
    this.length = cursor.offset - first;
    this.size = starts.length > sizes.length ? starts[sizes.length] : VARIABLE_SIZE;
    this.name = attributes.indexOf(AT.name);
    this.sibling = attributes.indexOf(AT.sibling);
    const abstract = attributes.indexOf(AT.abstract_origin);
    this.origin = abstract >= 0 ? abstract : attributes.indexOf(AT.specification);
    this.hasCode = attributes.includes(AT.low_pc) || attributes.includes(AT.ranges);
    this.isDeclaration = attributes.includes(AT.declaration);
  }

  /** Moves `cursor` to the attribute at `position`, in an entry whose attributes begin at `start`. */
  seek(cursor: Cursor, start: number, position: number): Cursor {
    const { starts, sizes } = this;
    let index = position < starts.length ? position : starts.length - 1;
    cursor.offset = start + starts[index];
    for (; index < position; index++) {
      if (sizes[index] === VARIABLE_SIZE) skipForm(cursor, this.forms[index], this.encoding);
      else cursor.offset += sizes[index];
    }
    return cursor;
  }

  /** Moves `cursor` past an entry's attributes. */
  skip(cursor: Cursor, start: number): void {
    if (this.size === VARIABLE_SIZE) this.seek(cursor, start, this.sizes.length);
    else cursor.offset = start + this.size;
  }
}

/** By code. */
export type AbbreviationTable = readonly (Abbreviation | undefined)[];

const MAX_CODE = 1 << 24;

/**
 * Reads the tables of .debug_abbrev for one encoding. Each unit has its own table, but mostly of the
 * same declarations (libc has 4,000 tables), so each distinct declaration is compiled once.
 */
export class AbbreviationReader {
  private readonly compiled = new Map<number, { start: number; abbreviation: Abbreviation }>();

  constructor(
    private readonly cursor: Cursor,
    private readonly encoding: Encoding,
  ) {}

  tableAt(offset: number): AbbreviationTable {
    const cursor = this.cursor.seek(offset);
    const table: (Abbreviation | undefined)[] = [undefined];
    for (let code = cursor.uleb(); code !== 0; code = cursor.atEnd ? 0 : cursor.uleb()) {
      if (code > MAX_CODE) throw cursor.error('abbreviation code out of range');
      table[code] = this.next();
    }
    return table;
  }

  private next(): Abbreviation {
    const { cursor } = this;
    const { data, offset: start, end } = cursor;
    // Two zeros usually end the declaration. Where they do not, the key is merely a poorer one.
    let hash = 0;
    let at = start;
    for (; at + 1 < end && (data[at] !== 0 || data[at + 1] !== 0); at++)
      hash = (hash * 31 + data[at]) & 0xffffff;
    const known = this.compiled.get(hash);
    if (known && this.repeats(known.start, known.abbreviation.length)) return known.abbreviation;
    const abbreviation = new Abbreviation(cursor, this.encoding);
    this.compiled.set(hash, { start, abbreviation });
    return abbreviation;
  }

  /** Passes the next `length` bytes if they equal those at `earlier`. */
  private repeats(earlier: number, length: number): boolean {
    const { data, offset } = this.cursor;
    for (let index = 0; index < length; index++)
      if (data[earlier + index] !== data[offset + index]) return false;
    this.cursor.offset += length;
    return true;
  }
}

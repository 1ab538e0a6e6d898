import type { Cursor } from '../../support/cursor.ts';
import { AT, FORM, TAG } from './constants.ts';
import { formSize, skipForm, VARIABLE_SIZE, type Encoding } from './forms.ts';

/** What walks look for, as bits. */
export const ROLE = { function: 1, inlinedCopy: 2, callSite: 4, dataOrType: 8 } as const;

const ROLES: Readonly<Record<number, number | undefined>> = {
  [TAG.subprogram]: ROLE.function,
  [TAG.inlined_subroutine]: ROLE.inlinedCopy,
  [TAG.call_site]: ROLE.callSite,
  [TAG.GNU_call_site]: ROLE.callSite,
  [TAG.variable]: ROLE.dataOrType,
  [TAG.constant]: ROLE.dataOrType,
  [TAG.enumerator]: ROLE.dataOrType,
  [TAG.typedef]: ROLE.dataOrType,
  [TAG.base_type]: ROLE.dataOrType,
  [TAG.structure_type]: ROLE.dataOrType,
  [TAG.union_type]: ROLE.dataOrType,
  [TAG.class_type]: ROLE.dataOrType,
  [TAG.enumeration_type]: ROLE.dataOrType,
  [TAG.namespace]: ROLE.dataOrType,
  [TAG.module]: ROLE.dataOrType,
};

/** No walk wants the children of these. */
const OPAQUE_TAGS: readonly number[] = [TAG.call_site, TAG.GNU_call_site, TAG.subroutine_type];

/** The shape of an entry, compiled so that an attribute or the entry's end is reached in few steps. */
export class Abbreviation {
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly attributes: number[] = [];
  readonly forms: number[] = [];
  /** The values of DW_FORM_implicit_const, by position. */
  readonly constants: (bigint | undefined)[] = [];
  readonly role: number;
  /** A walk may jump over the children. */
  readonly isOpaque: boolean;
  /** The same in C, where gcc, which alone says where children end, nests nothing in a struct. */
  readonly isOpaqueInC: boolean;
  /** The plan for passing the attributes: so many bytes, then pairs of a form whose size varies and more bytes. */
  readonly fixedSize: number;
  readonly steps: number[] = [];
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
    const { attributes, sizes, starts, steps } = this;
    const first = cursor.offset;
    this.tag = cursor.uleb();
    this.hasChildren = cursor.u8() !== 0;
    for (let attribute = cursor.uleb(), form = cursor.uleb(); attribute || form;) {
      const size = formSize(form, encoding);
      if (size === VARIABLE_SIZE) steps.push(form, 0);
      else if (steps.length > 0) steps[steps.length - 1] += size;
      else starts.push(starts[sizes.length] + size);
      attributes.push(attribute);
      sizes.push(size);
      this.forms.push(form);
      this.constants.push(form === FORM.implicit_const ? cursor.bigSleb() : undefined);
      attribute = cursor.uleb();
      form = cursor.uleb();
    }
    this.length = cursor.offset - first;
    this.fixedSize = starts[starts.length - 1];
    this.name = attributes.indexOf(AT.name);
    this.sibling = attributes.indexOf(AT.sibling);
    const abstract = attributes.indexOf(AT.abstract_origin);
    this.origin = abstract >= 0 ? abstract : attributes.indexOf(AT.specification);
    this.hasCode = attributes.includes(AT.low_pc) || attributes.includes(AT.ranges);
    this.isDeclaration = attributes.includes(AT.declaration);
    // Before DWARF 5, a static member is declared as a member.
    this.role = this.tag === TAG.member && this.isDeclaration ? ROLE.dataOrType : (ROLES[this.tag] ?? 0);
    const declaresFunction = this.isDeclaration && this.tag === TAG.subprogram;
    this.isOpaque = this.sibling >= 0 && (declaresFunction || OPAQUE_TAGS.includes(this.tag));
    this.isOpaqueInC = this.isOpaque || (this.sibling >= 0 && this.tag === TAG.structure_type);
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

  /** The offset after an entry's attributes. */
  end(cursor: Cursor, start: number): number {
    return this.seek(cursor, start, this.sizes.length).offset;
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

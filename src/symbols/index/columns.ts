import { sparseBytes } from '../elf/paged.ts';

/** A growing column of 32-bit integers. */
export class Column {
  length = 0;
  private cells: Int32Array;

  /** Room that is never used costs nothing. */
  constructor(room: number) {
    this.cells = new Int32Array(sparseBytes(room * 4).buffer);
  }

  push(value: number): void {
    if (this.length === this.cells.length) this.grow(1);
    this.cells[this.length++] = value;
  }

  append(values: Int32Array): void {
    if (this.length + values.length > this.cells.length) this.grow(values.length);
    this.cells.set(values, this.length);
    this.length += values.length;
  }

  private grow(more: number): void {
    const larger = new Int32Array(sparseBytes((this.length * 2 + more) * 4).buffer);
    larger.set(this.values());
    this.cells = larger;
  }

  /** A view, which holds until the next push. */
  values(): Int32Array {
    return this.cells.subarray(0, this.length);
  }
}

/** What a named entry is. The last two count only if another entry defines or instantiates them. */
export const KIND = {
  function: 0,
  variable: 1,
  type: 2,
  constant: 3,
  /** A struct, class, union or enum. */
  tag: 4,
  functionWithoutCode: 5,
  variableDeclaration: 6,
} as const;

/** The whole index: plain numbers, so that it can be shared between threads or stored as it is. */
export interface IndexColumns {
  /** One row for each named entry. */
  readonly offsets: Int32Array;
  readonly hashes: Int32Array;
  readonly kinds: Int32Array;
  /** The name's offset in .debug_str, or -1 if it is kept elsewhere. */
  readonly strings: Int32Array;
  /** In C++, what the entry stands in, so that a qualified name leads to few units. */
  readonly scopes: Int32Array;
  /** One row for each function, inlined copy or variable that takes its name from another entry. */
  readonly instances: Int32Array;
  readonly origins: Int32Array;
}

export const COLUMN_NAMES = [
  'offsets',
  'hashes',
  'kinds',
  'strings',
  'scopes',
  'instances',
  'origins',
] as const;

export type ColumnName = (typeof COLUMN_NAMES)[number];

/** Columns of which a row, or with none the whole, must be asked for before it is read. */
export interface LazyColumns extends IndexColumns {
  need?(name: ColumnName, row?: number): void;
}

/** What `need` throws if the rows cannot be had. */
export class LostRows extends Error {}

export function columnsFrom(make: (name: ColumnName) => Int32Array): IndexColumns {
  return Object.fromEntries(COLUMN_NAMES.map((name) => [name, make(name)])) as Record<
    keyof IndexColumns,
    Int32Array
  >;
}

/** The scope of a row that may be in any, and of one that is in none. */
export const ANY_SCOPE = -1;
export const NO_SCOPE = -2;

/** The scope of what stands in a namespace or class whose name has that hash. It is always negative. */
export function scopeHashed(hash: number): number {
  return hash | (1 << 31);
}

const LESS_THAN = 0x3c;
const FNV_PRIME = 0x01000193;
const FNV_BASIS = 0x811c9dc5 | 0;
const OPERATOR_HASH = [...'operator'].reduce(
  (hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), FNV_PRIME),
  FNV_BASIS,
);

/** FNV-1a over what `indexName` keeps of the bytes up to a NUL or the end. */
export function hashName(bytes: Uint8Array, start: number): number {
  let hash = FNV_BASIS;
  for (let at = start; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === 0 || (byte === LESS_THAN && at > start)) break;
    if (hash === OPERATOR_HASH && !/[\w$]/.test(String.fromCharCode(byte))) break;
    hash = Math.imul(hash ^ byte, FNV_PRIME);
  }
  return hash;
}

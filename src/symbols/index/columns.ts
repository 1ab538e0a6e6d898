/** A growing column of 32-bit integers. */
export class Column {
  length = 0;
  /** Small, so that it has grown before the JIT compiles its callers, which need not then be compiled again. */
  private cells = new Int32Array(16);

  push(value: number): void {
    if (this.length === this.cells.length) {
      const larger = new Int32Array(this.length * 2);
      larger.set(this.cells);
      this.cells = larger;
    }
    this.cells[this.length++] = value;
  }

  finish(): Int32Array {
    return this.cells.slice(0, this.length);
  }
}

/** What a named entry is. The last two count only if another entry defines or instantiates them. */
export const KIND = {
  function: 0,
  variable: 1,
  type: 2,
  constant: 3,
  functionWithoutCode: 4,
  variableDeclaration: 5,
} as const;

/** The whole index: plain numbers, so that it can be shared between threads or stored as it is. */
export interface IndexColumns {
  /** One row for each named entry, in the order of .debug_info. */
  readonly offsets: Int32Array;
  readonly hashes: Int32Array;
  readonly kinds: Int32Array;
  /** The name's offset in .debug_str, or -1 if it is kept elsewhere. */
  readonly strings: Int32Array;
  /** One row for each function, inlined copy or variable that takes its name from another entry. */
  readonly instances: Int32Array;
  readonly origins: Int32Array;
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

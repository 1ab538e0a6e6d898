import { hex, readUnsigned, type ByteOrder } from './bytes.ts';
import { FormatError } from './errors.ts';
import { decodeText } from './text.ts';

/** Enough for a 128-bit number. */
const MAX_LEB_BYTES = 19;

/** Reads binary data in order. Reading past `end` is a FormatError that says where. */
export class Cursor {
  private readonly little: boolean;

  /** `name` says what the bytes are, such as ".debug_info". */
  constructor(
    readonly data: Uint8Array,
    readonly order: ByteOrder,
    readonly name: string,
    public offset = 0,
    readonly end = data.length,
  ) {
    this.little = order === 'little';
  }

  get atEnd(): boolean {
    return this.offset >= this.end;
  }

  error(problem: string, offset = this.offset): FormatError {
    return new FormatError(`${problem} at offset ${hex(offset)} of ${this.name}`);
  }

  /** Moves to an offset, which the next read checks. */
  seek(offset: number): this {
    this.offset = offset;
    return this;
  }

  /** Passes `count` bytes, and returns the offset of the first. */
  skip(count: number): number {
    const start = this.offset;
    if (!(start >= 0 && count >= 0 && start + count <= this.end)) throw this.error('unexpected end of data');
    this.offset = start + count;
    return start;
  }

  /** Passes `count` bytes, and returns a cursor over them alone that keeps this one's offsets. */
  take(count: number): Cursor {
    return new Cursor(this.data, this.order, this.name, this.skip(count), this.offset);
  }

  /** A view, not a copy. */
  bytes(count: number): Uint8Array {
    return this.data.subarray(this.skip(count), this.offset);
  }

  u8(): number {
    return this.data[this.skip(1)];
  }

  s8(): number {
    return (this.u8() << 24) >> 24;
  }

  u16(): number {
    const { data } = this;
    const at = this.skip(2);
    return this.little ? data[at] | (data[at + 1] << 8) : (data[at] << 8) | data[at + 1];
  }

  u32(): number {
    const { data } = this;
    const at = this.skip(4);
    return this.little
      ? (data[at] | (data[at + 1] << 8) | (data[at + 2] << 16) | (data[at + 3] << 24)) >>> 0
      : ((data[at] << 24) | (data[at + 1] << 16) | (data[at + 2] << 8) | data[at + 3]) >>> 0;
  }

  /** For sizes and offsets: exact below 2^53. */
  unsigned(size: number): number {
    if (size === 4) return this.u32();
    const at = this.skip(size);
    let value = 0;
    for (let index = 0; index < size; index++)
      value = value * 256 + this.data[at + (this.little ? size - 1 - index : index)];
    return value;
  }

  bigUnsigned(size: number): bigint {
    const start = this.offset;
    const value = this.unsigned(size);
    return Number.isSafeInteger(value)
      ? BigInt(value)
      : readUnsigned(this.data.subarray(start, this.offset), this.order);
  }

  bigSigned(size: number): bigint {
    return BigInt.asIntN(size * 8, this.bigUnsigned(size));
  }

  /** An unsigned LEB128 number: exact below 2^53. */
  uleb(): number {
    const first = this.u8();
    return first < 0x80 ? first : this.longUleb(first);
  }

  /** A signed LEB128 number: exact within ±2^53. */
  sleb(): number {
    const start = this.offset;
    const value = this.uleb();
    if (!(this.data[this.offset - 1] & 0x40)) return value;
    const bits = (this.offset - start) * 7;
    if (bits <= 28) return value - (1 << bits);
    return Number(this.seek(start).bigSleb());
  }

  bigUleb(): bigint {
    const start = this.offset;
    const small = this.uleb();
    if (Number.isSafeInteger(small)) return BigInt(small);
    let value = 0n;
    for (let at = this.offset - 1; at >= start; at--) value = (value << 7n) | BigInt(this.data[at] & 0x7f);
    return value;
  }

  bigSleb(): bigint {
    const start = this.offset;
    const value = this.bigUleb();
    return BigInt.asIntN((this.offset - start) * 7, value);
  }

  /** The bytes up to a NUL, which is passed too. */
  stringBytes(): Uint8Array {
    const { data, offset: start } = this;
    let at = start;
    while (at < this.end && data[at] !== 0) at++;
    if (at >= this.end) throw this.error('unterminated string');
    this.skip(at + 1 - start);
    return data.subarray(start, at);
  }

  string(): string {
    return decodeText(this.stringBytes());
  }

  /** Apart from uleb, so that the JIT need not copy it into every caller. */
  private longUleb(first: number): number {
    const start = this.offset - 1;
    let value = first & 0x7f;
    for (let byte = first, scale = 0x80; byte & 0x80; scale *= 0x80) {
      if (this.offset - start === MAX_LEB_BYTES) throw this.error('overlong number', start);
      byte = this.u8();
      value += (byte & 0x7f) * scale;
    }
    return value;
  }
}

import { isUtf8 } from 'node:buffer';
import { type ByteOrder, integerBytes, readUnsigned } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import { encodeText } from '../../support/text.ts';
import type { Type } from '../../symbols/types.ts';
import type { Environment } from '../context.ts';

/** The next character of some bytes. Without `text` they are no character, or only the start of one. */
export interface Decoded {
  readonly size: number;
  readonly text?: string;
  readonly incomplete?: boolean;
}

/** How the program encodes text. */
export interface Charset {
  /** The size of a code unit. */
  readonly width: number;
  decode(bytes: Uint8Array, at: number): Decoded;
  encode(text: string): Uint8Array;
}

/** Whether the locale says that the terminal, and so by default the program, uses UTF-8. */
export function localeIsUtf8(): boolean {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  return /utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || '');
}

const ASCII: Charset = {
  width: 1,
  decode: (bytes, at) => ({ size: 1, text: bytes[at] < 0x80 ? String.fromCharCode(bytes[at]) : undefined }),
  encode: encodeText,
};

const UTF_8: Charset = {
  width: 1,
  decode(bytes, at) {
    const lead = bytes[at];
    if (lead < 0xc2 || lead > 0xf4) return ASCII.decode(bytes, at);
    const size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    const sequence = bytes.subarray(at, at + size);
    if (isUtf8(sequence)) return { size, text: Buffer.from(sequence).toString() };
    const cutShort = sequence.length < size && sequence.subarray(1).every((byte) => byte >> 6 === 2);
    return cutShort ? { size: sequence.length, incomplete: true } : { size: 1 };
  },
  encode: encodeText,
};

function unicode(width: number, order: ByteOrder): Charset {
  const unitAt = (bytes: Uint8Array, at: number): number =>
    Number(readUnsigned(bytes.subarray(at, at + width), order));
  return {
    width,
    decode(bytes, at) {
      const unit = unitAt(bytes, at);
      if (unit < 0xd800 || (unit > 0xdfff && unit <= 0x10ffff))
        return { size: width, text: String.fromCodePoint(unit) };
      if (width !== 2 || unit > 0xdbff) return { size: width };
      if (at + 4 > bytes.length) return { size: 2, incomplete: true };
      const low = unitAt(bytes, at + 2);
      return low >= 0xdc00 && low <= 0xdfff ? { size: 4, text: String.fromCharCode(unit, low) } : { size: 2 };
    },
    encode(text) {
      const units = width === 2 ? text.split('') : [...text];
      return Buffer.concat(units.map((unit) => integerBytes(BigInt(unit.codePointAt(0) ?? 0), width, order)));
    },
  };
}

/** The encoding of text made of a type of character. */
export function charsetFor(character: Type, env: Environment): Charset {
  const { size, byteOrder } = env.space.resolve(character);
  if (size === 1) return localeIsUtf8() ? UTF_8 : ASCII;
  if (size > 4) throw new DebuggerError(`No character set has units of ${size} bytes.`);
  return unicode(size, byteOrder ?? env.arch.byteOrder);
}

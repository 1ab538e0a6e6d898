import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type * as Iconv from 'iconv-lite';
import { type ByteOrder, integerBytes, readUnsigned } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import type { Setting, Settings } from '../../support/settings.ts';
import { decodeText, encodeText, rawByte } from '../../support/text.ts';
import type { Type } from '../../symbols/types.ts';
import type { Environment } from '../context.ts';
import { EBCDIC_TABLES } from './ebcdic.ts';
import {
  HOST_CHARSET,
  localeCharset,
  POSIX_CHARSET,
  TARGET_CHARSET,
  TARGET_WIDE_CHARSET,
} from './settings.ts';

/** The next character of some bytes. Without `text` they are no character, or only the start of one. */
export interface Decoded {
  readonly size: number;
  readonly text?: string;
  readonly incomplete?: boolean;
}

/** How the program, or the terminal, encodes text. */
export interface Charset {
  /** The size of a code unit. */
  readonly width: number;
  decode(bytes: Uint8Array, at: number): Decoded;
  /** Undefined if it lacks one of the characters. */
  encode(text: string): Uint8Array | undefined;
}

const ASCII: Charset = {
  width: 1,
  decode: (bytes, at) => ({ size: 1, text: bytes[at] < 0x80 ? String.fromCharCode(bytes[at]) : undefined }),
  encode: (text) => (/^[\0-\x7f]*$/.test(text) ? Buffer.from(text) : undefined),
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

function ebcdic(table: string): Charset {
  const characters = table
    .trim()
    .split(/\s+/)
    .map((code) => (code === '--' ? undefined : String.fromCharCode(parseInt(code, 16))));
  return {
    width: 1,
    decode: (bytes, at) => ({ size: 1, text: characters[bytes[at]] }),
    encode(text) {
      const codes = [...text].map((character) => characters.indexOf(character));
      return codes.includes(-1) ? undefined : Uint8Array.from(codes);
    },
  };
}

const LONGEST_CHARACTER = 4;

/** One of iconv-lite's, which takes a while to load. */
function converted(name: string): Charset {
  const iconv = createRequire(import.meta.url)('iconv-lite') as typeof Iconv;
  return {
    width: 1,
    decode(bytes, at) {
      for (let size = 1; size <= LONGEST_CHARACTER && at + size <= bytes.length; size++) {
        const text = iconv.decode(Buffer.from(bytes.subarray(at, at + size)), name);
        if (text && !text.includes('\ufffd')) return { size, text };
      }
      return { size: 1 };
    },
    encode(text) {
      const bytes = iconv.encode(text, name);
      return iconv.decode(bytes, name) === text ? bytes : undefined;
    },
  };
}

function charsetNamed(name: string): Charset {
  if (name === 'UTF-8') return UTF_8;
  if (name === 'ASCII' || name === POSIX_CHARSET) return ASCII;
  const table = EBCDIC_TABLES[name];
  return table ? ebcdic(table) : converted(name);
}

function chosen(settings: Settings, setting: Setting<string>): string {
  const name = settings.get(setting);
  return name === 'auto' ? localeCharset() : name;
}

function isWideCharacter(type: Type): boolean {
  return (
    type.name === 'wchar_t' ||
    ((type.kind === 'typedef' || type.kind === 'qualified') && isWideCharacter(type.target))
  );
}

/** The encoding of text made of a type of character. */
export function charsetFor(character: Type, { space, settings, arch }: Environment): Charset {
  const { size, byteOrder = arch.byteOrder } = space.resolve(character);
  if (size === 1) return charsetNamed(chosen(settings, TARGET_CHARSET));
  if (size > 4) throw new DebuggerError(`No character set has units of ${size} bytes.`);
  const name = isWideCharacter(character) ? settings.get(TARGET_WIDE_CHARSET) : 'auto';
  const width = name === 'auto' ? size : /16|-2/.test(name) ? 2 : 4;
  return unicode(width, name.endsWith('BE') ? 'big' : name.endsWith('LE') ? 'little' : byteOrder);
}

/** A character as the terminal's character set has it, ready to print; undefined if that lacks it. */
export function forTerminal(text: string, settings: Settings): string | undefined {
  const charset = charsetNamed(chosen(settings, HOST_CHARSET));
  const bytes = charset.encode(text);
  return charset === UTF_8 ? text : bytes && Array.from(bytes, rawByte).join('');
}

/** Text as it is; a byte that is no character stays a raw byte. */
export function decodeAll(charset: Charset, bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length;) {
    const { size, text: character } = charset.decode(bytes, at);
    text += character ?? (charset.width > 1 ? '?' : decodeText(bytes.subarray(at, at + size)));
    at += size;
  }
  return text;
}

/** The program's bytes for text that was typed. */
export function encodeTyped(typed: string, character: Type, env: Environment): Uint8Array {
  const [host, target] = [charsetNamed(chosen(env.settings, HOST_CHARSET)), charsetFor(character, env)];
  // In the C locale nothing is known about other bytes, so they go through as they came.
  if (host === ASCII && target === ASCII) return encodeText(typed);
  const bytes = target.encode(host === UTF_8 || host === ASCII ? typed : decodeAll(host, encodeText(typed)));
  if (bytes) return bytes;
  throw new DebuggerError(
    `Could not convert character to \`${chosen(env.settings, TARGET_CHARSET)}' character set`,
  );
}

/** The program's bytes for a character that was named by an escape. */
export function encodeNamed(text: string, character: Type, env: Environment): Uint8Array {
  return charsetFor(character, env).encode(text) ?? encodeTyped(text, character, env);
}

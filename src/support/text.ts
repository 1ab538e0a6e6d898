import { isUtf8 } from 'node:buffer';
import type { ByteOrder } from './bytes.ts';

/*
 * Text is held as JavaScript strings and written as UTF-8. A byte that is not part of valid UTF-8
 * (from `echo \377`, say) is held as the lone surrogate U+DC00 + byte, so that it comes out unchanged.
 */
const RAW_BYTE = /(?<![\ud800-\udbff])([\udc80-\udcff])/;

export function rawByte(byte: number): string {
  return String.fromCharCode(byte < 0x80 ? byte : 0xdc00 + byte);
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Decodes UTF-8 without loss. */
export function decodeText(bytes: Uint8Array): string {
  const buffer = asBuffer(bytes);
  if (isUtf8(buffer)) return buffer.toString();
  let text = '';
  for (let at = 0; at < buffer.length;) {
    const size = [1, 2, 3, 4].find((count) => isUtf8(buffer.subarray(at, at + count)));
    text += size ? buffer.toString('utf8', at, at + size) : rawByte(buffer[at]);
    at += size ?? 1;
  }
  return text;
}

export function encodeText(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  const parts = text.split(RAW_BYTE);
  return Buffer.concat(
    parts.map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0)) : Buffer.from(part))),
  );
}

/** The byte order of UTF-16 text: by its mark, or else by the zero bytes that ASCII has in it. */
export function utf16Order([a, b, c, d]: Uint8Array): ByteOrder | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'little';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'big';
  return undefined;
}

/** Decodes a file that a person saved: UTF-16 if it looks so, else UTF-8 if valid, else Latin-1. */
export function decodeSavedFile(bytes: Uint8Array): string {
  const buffer = asBuffer(bytes);
  const order = utf16Order(buffer);
  if (order) {
    const units = Buffer.from(buffer.subarray(0, buffer.length & ~1));
    return (order === 'big' ? units.swap16() : units).toString('utf16le').replace(/^\ufeff/, '');
  }
  const body = buffer[0] === 0xef && buffer[1] === 0xbb && buffer[2] === 0xbf ? buffer.subarray(3) : buffer;
  return body.toString(isUtf8(body) ? 'utf8' : 'latin1');
}

/** The lines of a text, whatever ends them. The last need not be ended. */
export function splitLines(text: string): string[] {
  const lines = text.split(/\r\n|\n|\r/);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** Every control character but the tab. Some terminals also obey those of C1 as bare bytes. */
const CONTROL = /[\x00-\x08\x0a-\x1f\x7f-\x9f\udc80-\udc9f]/gu;
const CONTROL_IN_LINES = /[\x00-\x08\x0b-\x1f\x7f-\x9f\udc80-\udc9f]/gu;

function spelled(control: string): string {
  const code = control.charCodeAt(0) & 0xff;
  return code < 0x80 ? `^${String.fromCharCode(code ^ 0x40)}` : `\\${code.toString(8)}`;
}

/** Shows control characters as ^X, so that text from a program or file cannot drive the terminal. */
export function visible(text: string): string {
  return text.search(CONTROL) < 0 ? text : text.replace(CONTROL, spelled);
}

/** Orders by code unit, as strcmp does; localeCompare would load ICU and sort differently. */
export function compareText(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

/** Like `visible`, for text of several lines. */
export function visibleLines(text: string): string {
  if (text.search(CONTROL_IN_LINES) < 0) return text;
  return text.replace(/\r(?=\n|$)/g, '').replace(CONTROL_IN_LINES, spelled);
}

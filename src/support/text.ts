import { isUtf8 } from 'node:buffer';

/*
 * Text is held as JavaScript strings and written as UTF-8. A byte that is not part of valid UTF-8
 * (from `echo \377`, say) is held as the lone surrogate U+DC00 + byte, so that it comes out unchanged.
 */
const RAW_BYTE = /(?<![\ud800-\udbff])([\udc80-\udcff])/;

const CONTROL = /[\x00-\x08\x0a-\x1f\x7f-\x9f]/;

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
  if (!RAW_BYTE.test(text)) return Buffer.from(text);
  const parts = text.split(RAW_BYTE);
  return Buffer.concat(
    parts.map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0)) : Buffer.from(part))),
  );
}

/** Decodes a file that a person saved: UTF-8 or UTF-16 by its byte-order mark, else UTF-8 if valid, else Latin-1. */
export function decodeSavedFile(bytes: Uint8Array): string {
  const buffer = asBuffer(bytes);
  const units = (): Buffer => Buffer.from(buffer.subarray(2, buffer.length & ~1));
  if (buffer[0] === 0xff && buffer[1] === 0xfe) return units().toString('utf16le');
  if (buffer[0] === 0xfe && buffer[1] === 0xff) return units().swap16().toString('utf16le');
  const body = buffer[0] === 0xef && buffer[1] === 0xbb && buffer[2] === 0xbf ? buffer.subarray(3) : buffer;
  return body.toString(isUtf8(body) ? 'utf8' : 'latin1');
}

/** The lines of a text, whatever ends them. The last need not be ended. */
export function splitLines(text: string): string[] {
  const lines = text.split(/\r\n|\n|\r/);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** Shows control characters as ^X, so that text from a program or file cannot drive the terminal. */
export function visible(text: string): string {
  if (!CONTROL.test(text)) return text;
  return text.replace(new RegExp(CONTROL, 'g'), (character) => {
    const code = character.charCodeAt(0);
    return code < 0x80 ? `^${String.fromCharCode(code ^ 0x40)}` : `\\${code.toString(8)}`;
  });
}

/** Orders by code unit, as strcmp does; localeCompare would load ICU and sort differently. */
export function compareText(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

/** Like `visible`, for text of several lines. */
export function visibleLines(text: string): string {
  return text.replace(/[^\n\t]+/g, (part) => visible(part.replace(/\r$/, '')));
}

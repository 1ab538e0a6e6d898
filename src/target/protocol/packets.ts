import { FormatError } from '../../support/errors.ts';
import { decodeText, encodeText } from '../../support/text.ts';

/* The framing of the remote serial protocol. Payloads are strings with one byte to a character. */

export const BREAK = '\x03';

const ESCAPE = 0x7d;
const ESCAPE_MASK = 0x20;
const RUN_LENGTH_BIAS = 29;
const LONGEST_FRAME = 1 << 24;

export type Frame =
  | { readonly kind: 'packet' | 'notification'; readonly payload: string }
  /** 'corrupt' is a packet with the wrong checksum. */
  | { readonly kind: 'ack' | 'nak' | 'corrupt' };

function checksum(payload: string): string {
  let sum = 0;
  for (let index = 0; index < payload.length; index++) sum += payload.charCodeAt(index);
  return (sum & 0xff).toString(16).padStart(2, '0');
}

export function framePacket(payload: string): string {
  return `$${payload}#${checksum(payload)}`;
}

function tooLong(): FormatError {
  return new FormatError('Remote packet is too long.');
}

function expandRuns(payload: string): string {
  let expanded = '';
  let last = '';
  let from = 0;
  for (let star = payload.indexOf('*'); star >= 0; star = payload.indexOf('*', from)) {
    if (star > from) last = payload[star - 1];
    const count = payload.charCodeAt(star + 1) - RUN_LENGTH_BIAS;
    if (last === '' || !(count >= 0)) throw new FormatError('Invalid run length encoding.');
    expanded += payload.slice(from, star) + last.repeat(count);
    if (expanded.length > LONGEST_FRAME) throw tooLong();
    from = star + 2;
  }
  return expanded + payload.slice(from);
}

/** Finds the frames in a stream that arrives in arbitrary pieces. */
export class FrameReader {
  private input = '';
  /** The input is the start of one packet. Searching all of it again for each piece would take quadratic time. */
  private awaitsEnd = false;

  add(piece: string): void {
    this.input += piece;
    this.awaitsEnd &&= !piece.includes('#') && this.input.length <= LONGEST_FRAME;
  }

  /** Undefined until a whole frame has arrived. Noise between frames is skipped. */
  next(): Frame | undefined {
    if (this.awaitsEnd) return undefined;
    const start = this.input.search(/[$%+-]/);
    const input = (this.input = start < 0 ? '' : this.input.slice(start));
    if (input === '') return undefined;
    if (input[0] === '+' || input[0] === '-') {
      this.input = input.slice(1);
      return { kind: input[0] === '+' ? 'ack' : 'nak' };
    }
    const end = input.indexOf('#');
    if (end < 0 || input.length < end + 3) {
      this.awaitsEnd = end < 0 && input.length <= LONGEST_FRAME;
      if (input.length <= LONGEST_FRAME) return undefined;
      this.input = '';
      throw tooLong();
    }
    this.input = input.slice(end + 3);
    const payload = input.slice(1, end);
    if (input.slice(end + 1, end + 3).toLowerCase() !== checksum(payload)) return { kind: 'corrupt' };
    return { kind: input[0] === '$' ? 'packet' : 'notification', payload: expandRuns(payload) };
  }
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function escapeBinary(bytes: Uint8Array): string {
  return asBuffer(bytes)
    .toString('latin1')
    .replace(/[$#*}]/g, (special) => `}${String.fromCharCode(special.charCodeAt(0) ^ ESCAPE_MASK)}`);
}

export function unescapeBinary(payload: string): Uint8Array {
  const bytes = Buffer.from(payload, 'latin1');
  let length = payload.indexOf('}');
  if (length < 0) length = bytes.length;
  for (let at = length; at < bytes.length; at++) {
    if (bytes[at] !== ESCAPE) bytes[length++] = bytes[at];
    else if (++at < bytes.length) bytes[length++] = bytes[at] ^ ESCAPE_MASK;
    else throw new FormatError('Unmatched escape character in target response.');
  }
  return new Uint8Array(bytes.buffer, bytes.byteOffset, length);
}

export function bytesToHex(bytes: Uint8Array): string {
  return asBuffer(bytes).toString('hex');
}

export function hexToBytes(digits: string): Uint8Array {
  const bytes = Buffer.from(digits, 'hex');
  if (bytes.length * 2 !== digits.length) throw badReply(digits);
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function textToHex(text: string): string {
  return bytesToHex(encodeText(text));
}

export function hexToText(digits: string): string {
  return decodeText(hexToBytes(digits));
}

export function parseHexNumber(digits: string): number {
  if (!/^[0-9a-f]{1,13}$/i.test(digits)) throw badReply(digits);
  return parseInt(digits, 16);
}

/** A payload as it can be shown on a terminal. */
export function printable(payload: string): string {
  return payload.replace(/[^ -~]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function badReply(payload: string): FormatError {
  return new FormatError(`Invalid remote reply: ${printable(payload.slice(0, 80))}`);
}

/** "E" and two digits, or "E." and a message. Neither can be hexadecimal data, which has an even length. */
export function isErrorReply(payload: string): boolean {
  return payload[0] === 'E' && (payload.length === 3 || payload[1] === '.');
}

import { readUnsigned } from '../bytes.ts';
import {
  byteSum,
  bytesOfHex,
  type Chunk,
  forEachRecord,
  hexOf,
  joinPieces,
  piecesOf,
  requireRecord,
  upperHex,
} from './image.ts';

const DATA = 0;
const END = 1;
const SEGMENT_BASE = 2;
const LINEAR_BASE = 4;
const LAST_TYPE = 5;

function record(type: number, offset: number, data: Uint8Array): string {
  const bytes = Uint8Array.of(data.length, offset >> 8, offset, type, ...data);
  return `:${hexOf(bytes)}${upperHex(-byteSum(bytes) & 0xff, 2)}\r\n`;
}

export function writeIntelHex(chunk: Chunk): string {
  let text = '';
  let page = 0;
  for (const { address, bytes } of piecesOf(chunk, 16, 0x10000n)) {
    if (Number(address >> 16n) !== page) {
      page = Number(address >> 16n);
      text += record(LINEAR_BASE, 0, Uint8Array.of(page >> 8, page));
    }
    text += record(DATA, Number(address & 0xffffn), bytes);
  }
  return text + record(END, 0, new Uint8Array());
}

export function readIntelHex(text: string): Chunk[] {
  const pieces: Chunk[] = [];
  let [segment, linear] = [0n, 0n];
  forEachRecord(text, (line) => {
    requireRecord(line[0] === ':', 'record');
    const bytes = bytesOfHex(line.slice(1));
    requireRecord(bytes.length === bytes[0] + 5, 'length');
    requireRecord(byteSum(bytes) === 0, 'checksum');
    const [type, data] = [bytes[3], bytes.subarray(4, -1)];
    requireRecord(type <= LAST_TYPE, 'record');
    if (type === DATA)
      pieces.push({ address: linear + segment + BigInt(bytes.readUInt16BE(1)), bytes: data });
    if (type === SEGMENT_BASE) segment = readUnsigned(data, 'big') << 4n;
    if (type === LINEAR_BASE) linear = readUnsigned(data, 'big') << 16n;
  });
  return joinPieces(pieces);
}

import { integerBytes, readUnsigned } from '../bytes.ts';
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

const LONGEST_TITLE = 40;

function record(type: number, address: bigint, addressSize: number, data: Uint8Array): string {
  const bytes = Uint8Array.of(
    addressSize + data.length + 1,
    ...integerBytes(address, addressSize, 'big'),
    ...data,
  );
  return `S${type}${hexOf(bytes)}${upperHex(~byteSum(bytes) & 0xff, 2)}\r\n`;
}

/** Types 1, 2 and 3 hold data at addresses of 2, 3 and 4 bytes; types 9, 8 and 7 end them. */
export function writeSRecords(chunk: Chunk): string {
  const last = chunk.address + BigInt(chunk.bytes.length - 1);
  const type = last <= 0xffffn ? 1 : last <= 0xffffffn ? 2 : 3;
  return [
    record(0, 0n, 2, Buffer.from(chunk.name ?? '').subarray(0, LONGEST_TITLE)),
    ...Array.from(piecesOf(chunk, 16), ({ address, bytes }) => record(type, address, type + 1, bytes)),
    record(10 - type, 0n, type + 1, new Uint8Array()),
  ].join('');
}

export function readSRecords(text: string): Chunk[] {
  const pieces: Chunk[] = [];
  forEachRecord(text, (line) => {
    requireRecord(/^S\d/.test(line), 'record');
    const type = Number(line[1]);
    const bytes = bytesOfHex(line.slice(2));
    requireRecord(bytes.length === bytes[0] + 1, 'length');
    requireRecord(byteSum(bytes) === 0xff, 'checksum');
    if (type >= 1 && type <= 3)
      pieces.push({
        address: readUnsigned(bytes.subarray(1, type + 2), 'big'),
        bytes: bytes.subarray(type + 2, -1),
      });
  });
  return joinPieces(pieces);
}

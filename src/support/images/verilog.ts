import {
  bytesOfHex,
  type Chunk,
  forEachRecord,
  joinPieces,
  piecesOf,
  requireRecord,
  upperHex,
} from './image.ts';

/* What Verilog's $readmemh reads, with a byte to a word. */

export function writeVerilog(chunk: Chunk): string {
  const lines = Array.from(piecesOf(chunk, 16), ({ bytes }) =>
    Array.from(bytes, (byte) => upperHex(byte, 2)).join(' '),
  );
  return [`@${upperHex(chunk.address, chunk.address >> 32n ? 16 : 8)}`, ...lines, ''].join('\r\n');
}

export function readVerilog(text: string): Chunk[] {
  const pieces: Chunk[] = [];
  let address = 0n;
  forEachRecord(text, (line) => {
    for (const word of line.replace(/\/\/.*/, '').match(/\S+/g) ?? []) {
      requireRecord(/^(@[\da-f]{1,16}|[\da-f]{2})$/i.test(word), 'record');
      if (word[0] === '@') address = BigInt(`0x${word.slice(1)}`);
      else pieces.push({ address: address++, bytes: bytesOfHex(word) });
    }
  });
  return joinPieces(pieces);
}

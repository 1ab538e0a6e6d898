import { FormatError } from '../errors.ts';
import { splitLines } from '../text.ts';

/** An unbroken stretch of a memory image. */
export interface Chunk {
  readonly address: bigint;
  readonly bytes: Uint8Array;
  readonly name?: string;
}

export function upperHex(value: bigint | number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

export function hexOf(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('hex').toUpperCase();
}

export function byteSum(bytes: Uint8Array): number {
  return bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;
}

/** Cuts a chunk into the pieces that go on one line each. None crosses a multiple of `boundary`. */
export function* piecesOf({ address, bytes }: Chunk, size: number, boundary = 1n << 64n): Generator<Chunk> {
  for (let done = 0; done < bytes.length;) {
    const at = address + BigInt(done);
    const length = Math.min(size, Number(boundary - (at % boundary)));
    yield { address: at, bytes: bytes.subarray(done, done + length) };
    done += length;
  }
}

/** Joins the pieces that follow one another. */
export function joinPieces(pieces: readonly Chunk[]): Chunk[] {
  const runs: Chunk[][] = [];
  let end: bigint | undefined;
  for (const piece of pieces) {
    if (piece.bytes.length === 0) continue;
    if (piece.address !== end) runs.push([]);
    runs[runs.length - 1].push(piece);
    end = piece.address + BigInt(piece.bytes.length);
  }
  return runs.map((run) => ({
    address: run[0].address,
    bytes: Buffer.concat(run.map(({ bytes }) => bytes)),
  }));
}

/** Gives each line that is not blank to `read`, and adds the line's number to its errors. */
export function forEachRecord(text: string, read: (record: string) => void): void {
  splitLines(text).forEach((line, index) => {
    // Old tools end a file with Ctrl-Z.
    const record = line.replaceAll('\x1a', '').trim();
    try {
      if (record) read(record);
    } catch (error) {
      throw error instanceof FormatError ? new FormatError(`line ${index + 1}: ${error.message}`) : error;
    }
  });
}

export function bytesOfHex(digits: string): Buffer {
  const bytes = Buffer.from(digits, 'hex');
  if (bytes.length * 2 !== digits.length) throw new FormatError('bad hexadecimal digits');
  return bytes;
}

export function requireRecord(holds: boolean, what: 'record' | 'length' | 'checksum'): void {
  if (!holds) throw new FormatError(`bad ${what}`);
}

import { constants, inflateSync } from 'node:zlib';
import type { Cursor } from '../../support/cursor.ts';
import { FormatError } from '../../support/errors.ts';
import { MAX_SECTION_SIZE } from './headers.ts';

const ELFCOMPRESS_ZLIB = 1;
const ELFCOMPRESS_ZSTD = 2;
/** Deflate cannot do better, so a header that claims more is damaged. */
const MAX_RATIO = 1032;

function inflateRest(cursor: Cursor, size: number): Uint8Array {
  const packed = cursor.bytes(cursor.end - cursor.offset);
  if (size > packed.length * MAX_RATIO) throw cursor.error('impossible inflated size', 0);
  if (size > MAX_SECTION_SIZE) throw new FormatError(`${cursor.name} is larger than 2 GiB`);
  let bytes: Buffer;
  try {
    // One chunk that holds it all saves joining the pieces.
    const chunkSize = Math.max(size + 1, constants.Z_MIN_CHUNK);
    bytes = inflateSync(packed, { chunkSize, maxOutputLength: size + 1 });
  } catch (error) {
    throw new FormatError(`cannot inflate ${cursor.name}: ${(error as Error).message}`);
  }
  if (bytes.length !== size) throw cursor.error('wrong inflated size', 0);
  // Parsers stay fast when they only ever see one class of array.
  return new Uint8Array(bytes.buffer, bytes.byteOffset, size);
}

/** The contents of an SHF_COMPRESSED section. */
export function inflateSection(cursor: Cursor, word: number): Uint8Array {
  const method = cursor.u32();
  if (method === ELFCOMPRESS_ZSTD)
    throw new FormatError(`${cursor.name} is compressed with zstd, which is not supported`);
  if (method !== ELFCOMPRESS_ZLIB) throw cursor.error(`unknown compression method ${method}`, 0);
  const size = cursor.seek(word).unsigned(word);
  cursor.skip(word);
  return inflateRest(cursor, size);
}

/** The contents of a .zdebug section: "ZLIB", a size, and the stream. The cursor is big-endian. */
export function inflateGnuSection(cursor: Cursor): Uint8Array {
  if (String.fromCharCode(...cursor.bytes(4)) !== 'ZLIB') throw cursor.error('no ZLIB mark', 0);
  return inflateRest(cursor, cursor.unsigned(8));
}

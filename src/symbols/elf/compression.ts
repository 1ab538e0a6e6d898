import { createRequire } from 'node:module';
import { constants, inflateSync } from 'node:zlib';
import type * as Lzma from '@napi-rs/lzma';
import type * as Zstd from 'fzstd';
import { Cursor } from '../../support/cursor.ts';
import { FormatError } from '../../support/errors.ts';
import { MAX_SECTION_SIZE, type SectionHeader } from './headers.ts';

const ELFCOMPRESS_ZLIB = 1;
const ELFCOMPRESS_ZSTD = 2;
/** The methods cannot do better, so a header that claims more is damaged. */
const MAX_DEFLATE_RATIO = 1032;
const MAX_ZSTD_RATIO = 32768;

function unpackRest(
  cursor: Cursor,
  size: number,
  bestRatio: number,
  unpack: (packed: Uint8Array) => Uint8Array,
): Uint8Array {
  const packed = cursor.bytes(cursor.end - cursor.offset);
  if (size > packed.length * bestRatio) throw cursor.error('impossible inflated size', 0);
  if (size > MAX_SECTION_SIZE) throw new FormatError(`${cursor.name} is larger than 2 GiB`);
  let bytes: Uint8Array;
  try {
    bytes = unpack(packed);
  } catch (error) {
    throw new FormatError(`cannot inflate ${cursor.name}: ${(error as Error).message}`);
  }
  if (bytes.length !== size) throw cursor.error('wrong inflated size', 0);
  // Parsers stay fast when they only ever see one class of array.
  return new Uint8Array(bytes.buffer, bytes.byteOffset, size);
}

function inflateRest(cursor: Cursor, size: number): Uint8Array {
  // One chunk that holds it all saves joining the pieces.
  const options = { chunkSize: Math.max(size + 1, constants.Z_MIN_CHUNK), maxOutputLength: size + 1 };
  return unpackRest(cursor, size, MAX_DEFLATE_RATIO, (packed) => inflateSync(packed, options));
}

/** What the header of an SHF_COMPRESSED section says. */
export interface Packing {
  readonly size: number;
  /** Where the stream stands in the file, if the method is zlib. */
  readonly zlibStream?: { readonly start: number; readonly end: number };
}

/** Undefined if the header cannot be right. */
export function readPacking(
  header: Cursor,
  word: number,
  { fileOffset, size: packed }: SectionHeader,
): Packing | undefined {
  const isZlib = header.u32() === ELFCOMPRESS_ZLIB;
  const size = header.seek(word).unsigned(word);
  if (size > Math.min(MAX_SECTION_SIZE, packed * (isZlib ? MAX_DEFLATE_RATIO : MAX_ZSTD_RATIO)))
    return undefined;
  return {
    size,
    zlibStream: isZlib ? { start: fileOffset + 3 * word, end: fileOffset + packed } : undefined,
  };
}

/** The contents of an SHF_COMPRESSED section. */
export function inflateSection(cursor: Cursor, word: number): Uint8Array {
  const method = cursor.u32();
  const size = cursor.seek(word).unsigned(word);
  cursor.skip(word);
  if (method === ELFCOMPRESS_ZLIB) return inflateRest(cursor, size);
  if (method !== ELFCOMPRESS_ZSTD) throw cursor.error(`unknown compression method ${method}`, 0);
  const zstd = createRequire(import.meta.url)('fzstd') as typeof Zstd;
  return unpackRest(cursor, size, MAX_ZSTD_RATIO, (packed) => {
    // A linker that compresses on several cores writes several frames.
    const bytes = new Uint8Array(size);
    let length = 0;
    new zstd.Decompress((chunk) => {
      bytes.set(chunk, length);
      length += chunk.length;
    }).push(packed, true);
    return bytes.subarray(0, length);
  });
}

/** The contents of .gnu_debugdata. */
export function inflateXz(cursor: Cursor): Uint8Array {
  return unpackRest(cursor, xzSize(cursor), Infinity, (packed) => {
    const { xz } = createRequire(import.meta.url)('@napi-rs/lzma') as typeof Lzma;
    return xz.decompressSync(packed);
  });
}

/** What the index at the end of an xz stream says that it holds. */
function xzSize({ data, name }: Cursor): number {
  const cursor = new Cursor(data, 'little', name);
  const footer = data.length - 12;
  const indexSize = (cursor.seek(footer + 4).u32() + 1) * 4;
  let size = 0;
  for (let blocks = cursor.seek(footer - indexSize + 1).uleb(); blocks > 0; blocks--) {
    cursor.uleb();
    size += cursor.uleb();
  }
  return size;
}

/** The contents of a .zdebug section: "ZLIB", a size, and the stream. The cursor is big-endian. */
export function inflateGnuSection(cursor: Cursor): Uint8Array {
  if (String.fromCharCode(...cursor.bytes(4)) !== 'ZLIB') throw cursor.error('no ZLIB mark', 0);
  return inflateRest(cursor, cursor.unsigned(8));
}

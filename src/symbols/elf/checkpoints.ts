/*
 * Reading the middle of a zlib stream. Inflating can resume where a block begins, given the 32 KiB of output
 * before it. One pass over the whole stream finds such places, which divide it into spans.
 */
import { constants } from 'node:zlib';
import { crc32 } from '../../support/crc32.ts';
import { FormatError } from '../../support/errors.ts';
import { Inflater } from './inflater.ts';
import type { ByteSource } from './source.ts';

export const WINDOW_SIZE = 1 << 15;
/** Each span costs a window in the cache, and takes a few milliseconds to inflate. */
const SPAN_SIZE = 1 << 19;
const PIECE_SIZE = 1 << 20;
const ZLIB_HEADER_SIZE = 2;
/** A guess at a block's first bit is right if it gives this much of the known output. */
const TRIAL_SIZE = 256;
const TRIAL_INPUT = 1024;
const DYNAMIC_BLOCK = 2;
const BLOCK_HEADER_SIZE = 16;
/** Empty blocks of ten bits each. Put first, they let zlib begin at an even bit of a byte. */
const EMPTY_BLOCKS = [0x02, 0x08, 0x20];

/** Where a zlib stream stands in a file. */
export interface Stream {
  readonly source: ByteSource;
  readonly start: number;
  readonly end: number;
}

/** The place of a block's first bit in the file, and of its output. */
interface Checkpoint {
  readonly byte: number;
  readonly bit: number;
  readonly start: number;
}

export interface Span extends Checkpoint {
  readonly end: number;
  readonly checksum: number;
}

/** A section's bytes, with its spans if it was inflated in steps. */
export interface Inflated {
  readonly bytes: Uint8Array;
  readonly spans?: readonly Span[];
}

export function windowBefore(output: Uint8Array, { start }: Checkpoint): Uint8Array {
  return output.subarray(Math.max(start - WINDOW_SIZE, 0), start);
}

/** Whether the bytes from a checkpoint up to `limit` in the file fill `output`. */
function resume(
  stream: Stream,
  { byte, bit }: Checkpoint,
  limit: number,
  window: Uint8Array,
  output: Uint8Array,
): boolean {
  const lead = bit / 2;
  const input = Buffer.concat([
    Uint8Array.from(EMPTY_BLOCKS.slice(0, lead)),
    stream.source.read(byte, Math.min(limit, stream.end) - byte),
  ]);
  input[lead] &= 0xff << bit;
  const inflater = new Inflater(window);
  try {
    inflater.step(input, output);
    return inflater.written === output.length;
  } catch (error) {
    if (error instanceof FormatError) return false;
    throw error;
  } finally {
    inflater.close();
  }
}

/** Inflates a span to its place in `whole`, and tells whether it came out right. */
export function inflateSpan(
  stream: Stream,
  span: Span,
  next: Span | undefined,
  window: Uint8Array,
  whole: Uint8Array,
): boolean {
  const output = whole.subarray(span.start, span.end);
  return (
    resume(stream, span, next ? next.byte + 1 : stream.end, window, output) && crc32(output) === span.checksum
  );
}

/** Whether a block with codes of its own begins at that bit: the code for their lengths must be complete. */
function seemsDynamic(bytes: Uint8Array, at: number): boolean {
  const take = (count: number): number => {
    const value = ((bytes[at >> 3] | (bytes[(at >> 3) + 1] << 8)) >> (at & 7)) & ((1 << count) - 1);
    at += count;
    return value;
  };
  if (take(3) >> 1 !== DYNAMIC_BLOCK) return false;
  take(5);
  take(5);
  let room = 1 << 7;
  for (let codes = take(4) + 4; codes > 0; codes--) room -= (1 << 7) >> (take(3) || 8);
  return room === 0;
}

/**
 * Node does not tell how many bits of its last byte a block left over, so each even number is tried. A trial is
 * costly, so unless `isOverdue` it is made only for the usual kind of block, which can be told from its header.
 */
function checkpointAfter(
  stream: Stream,
  read: number,
  start: number,
  whole: Uint8Array,
  isOverdue: boolean,
): Checkpoint | undefined {
  const output = new Uint8Array(TRIAL_SIZE);
  const header = stream.source.read(read - 1, Math.min(BLOCK_HEADER_SIZE, stream.end - read + 1));
  return [8, 2, 4, 6]
    .filter((bit) => isOverdue || seemsDynamic(header, bit))
    .map((bit) => ({ byte: read - 1 + (bit >> 3), bit: bit & 7, start }))
    .find(
      (guess) =>
        resume(stream, guess, read + TRIAL_INPUT, windowBefore(whole, guess), output) &&
        Buffer.compare(output, whole.subarray(start, start + TRIAL_SIZE)) === 0,
    );
}

/** Inflates a block at a time, and yields how far it has come in the file and in `whole`. */
function* blocks(
  { source, start, end }: Stream,
  whole: Uint8Array,
): Generator<[read: number, written: number]> {
  const inflater = new Inflater();
  const buffer = new Uint8Array(PIECE_SIZE);
  let input: Uint8Array = buffer.subarray(0, 0);
  let [read, written] = [start, 0];
  const isStuck = (): boolean => inflater.read + inflater.written === 0;
  try {
    while (written < whole.length) {
      const length = Math.min(PIECE_SIZE, end - read);
      if (input.length === 0) input = source.read(read, length, buffer.subarray(0, length));
      inflater.step(input, whole.subarray(written), constants.Z_BLOCK);
      // An empty block can lie within bits that have been read, so only a step that need not stop there can tell.
      if (isStuck()) inflater.step(input, whole.subarray(written));
      if (isStuck()) throw new FormatError('wrong inflated size');
      input = input.subarray(inflater.read);
      yield [(read += inflater.read), (written += inflater.written)];
    }
    inflater.step(source.read(read, end - read), new Uint8Array(1), constants.Z_FINISH);
    if (inflater.written > 0) throw new FormatError('wrong inflated size');
  } finally {
    inflater.close();
  }
}

/** Inflates a stream that is to fill `whole`. `advance` is told how much of it is there, before that is checked. */
export function inflateIntoSpans(stream: Stream, whole: Uint8Array, advance: (size: number) => void): Span[] {
  const spans: Span[] = [];
  let last: Checkpoint = { byte: stream.start + ZLIB_HEADER_SIZE, bit: 0, start: 0 };
  const endSpan = (end: number): void =>
    void spans.push({ ...last, end, checksum: crc32(whole.subarray(last.start, end)) });
  let [readBefore, writtenBefore] = [0, 0];
  for (const [read, written] of blocks(stream, whole)) {
    advance(written);
    const isDue = writtenBefore - last.start >= SPAN_SIZE && written - writtenBefore >= TRIAL_SIZE;
    const isOverdue = writtenBefore - last.start >= 2 * SPAN_SIZE;
    const found = isDue && checkpointAfter(stream, readBefore, writtenBefore, whole, isOverdue);
    if (found) {
      endSpan(found.start);
      last = found;
    }
    [readBefore, writtenBefore] = [read, written];
  }
  endSpan(whole.length);
  return spans;
}

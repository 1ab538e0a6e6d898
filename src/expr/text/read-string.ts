import { MemoryError } from '../../support/errors.ts';
import type { Environment } from '../context.ts';

export interface ProgramString {
  /** Without the terminator. */
  readonly bytes: Uint8Array;
  readonly terminated: boolean;
  readonly error?: MemoryError;
}

const FIRST_CHUNK = 64;
const LARGEST_CHUNK = 1 << 16;

/** Reads characters of `width` bytes up to a zero, or until there are `limit` of them. */
export function readString(
  env: Environment,
  address: bigint,
  width: number,
  limit = Infinity,
): ProgramString {
  const parts: Uint8Array[] = [];
  for (let count = 0, chunk = FIRST_CHUNK; count < limit; chunk = Math.min(chunk * 4, LARGEST_CHUNK)) {
    env.interrupt.poll();
    const start = address + BigInt(count * width);
    const wanted = Math.min(chunk, limit - count) * width;
    const read = env.memory.readSome(start, wanted);
    const bytes = read.subarray(0, read.length - (read.length % width));
    const end = terminatorIn(bytes, width);
    parts.push(end < 0 ? bytes : bytes.subarray(0, end));
    if (end >= 0) return { bytes: Buffer.concat(parts), terminated: true };
    if (bytes.length < wanted) {
      return {
        bytes: Buffer.concat(parts),
        terminated: false,
        error: new MemoryError(start + BigInt(bytes.length)),
      };
    }
    count += wanted / width;
  }
  return { bytes: Buffer.concat(parts), terminated: false };
}

/** The offset of the first zero character, or -1. */
export function terminatorIn(bytes: Uint8Array, width: number): number {
  if (width === 1) return bytes.indexOf(0);
  for (let at = 0; at + width <= bytes.length; at += width) {
    if (bytes.subarray(at, at + width).every((byte) => byte === 0)) return at;
  }
  return -1;
}

/**
 * Where up to `count` strings begin, the last of which holds the address `end`. One that is longer
 * than `limit` counts as several, as it does going forward.
 */
export function stringsBefore(
  env: Environment,
  end: bigint,
  width: number,
  count: number,
  limit: number,
): { starts: bigint[]; error?: MemoryError } {
  const starts: bigint[] = [];
  const step = BigInt(width);
  const unitAt = (address: bigint): Uint8Array =>
    env.memory.readSome(BigInt.asUintN(env.arch.addressSize * 8, address), width);
  let length = 0;
  for (let start = end; starts.length < count; start -= step, length++) {
    env.interrupt.poll();
    const unit = unitAt(start - step);
    const unreadable = unit.length < width;
    if (unreadable || length >= limit || terminatorIn(unit, width) === 0) {
      starts.push(start);
      length = 0;
    }
    if (unreadable && starts.length < count)
      return {
        starts: starts.reverse(),
        error: new MemoryError(BigInt.asUintN(env.arch.addressSize * 8, start - step)),
      };
  }
  return { starts: starts.reverse() };
}

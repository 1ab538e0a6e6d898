import { readUnsigned } from '../../support/bytes.ts';
import { orUndefined } from '../../support/errors.ts';
import type { ReadMemory } from '../architecture.ts';

/** Two or four bytes of code. */
export function fetch(read: ReadMemory, address: bigint, size: number): number {
  return Number(readUnsigned(read(address, size), 'little'));
}

export function bits(word: number, high: number, low: number): number {
  return (word >>> low) & (2 ** (high - low + 1) - 1);
}

export function signExtend(value: number, width: number): number {
  return (value << (32 - width)) >> (32 - width);
}

export function matches(word: number, mask: number, pattern: number): boolean {
  return (word & mask) >>> 0 === pattern;
}

/** Whether some code, given in hex, is at an address. */
export function codeIs(read: ReadMemory, address: bigint, digits: string): boolean {
  const bytes = orUndefined(() => read(address, digits.length / 2));
  return bytes !== undefined && Buffer.from(bytes).toString('hex') === digits;
}

import { readUnsigned } from '../support/bytes.ts';
import type { Platform } from '../symbols/model.ts';

export const AT_PAGESZ = 6;
export const AT_BASE = 7;
export const AT_ENTRY = 9;
export const AT_HWCAP = 16;
export const AT_SYSINFO_EHDR = 33;

/** The entries in order, with the one that ends them. */
export function parseAuxiliaryVector(
  bytes: Uint8Array = new Uint8Array(),
  { addressSize: size, byteOrder }: Platform,
): [tag: number, value: bigint][] {
  const word = (at: number): bigint => readUnsigned(bytes.subarray(at, at + size), byteOrder);
  const entries: [number, bigint][] = [];
  for (let at = 0; at + 2 * size <= bytes.length && entries.at(-1)?.[0] !== 0; at += 2 * size)
    entries.push([Number(word(at)), word(at + size)]);
  return entries;
}

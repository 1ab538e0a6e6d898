import { readUnsigned } from '../../support/bytes.ts';
import type { Inferior } from '../inferior.ts';

export const AT_BASE = 7;
export const AT_ENTRY = 9;
export const AT_SYSINFO_EHDR = 33;

/** What the kernel told the program at its start, by tag. */
export function auxiliaryVector({ target, arch }: Inferior): Map<number, bigint> {
  const bytes = target?.process?.auxiliaryVector() ?? new Uint8Array();
  const size = arch.addressSize;
  const word = (at: number): bigint => readUnsigned(bytes.subarray(at, at + size), arch.byteOrder);
  const entries = new Map<number, bigint>();
  for (let at = 0; at + 2 * size <= bytes.length && !entries.has(0); at += 2 * size)
    entries.set(Number(word(at)), word(at + size));
  return entries;
}

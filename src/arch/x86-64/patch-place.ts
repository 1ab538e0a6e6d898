import type { AddressRange } from '../../symbols/model.ts';

export const JUMP_SIZE = 5;
const PAGE = 4096;
const INT3 = 0xcc;
/** `popa`, which is invalid in 64-bit code. As a distance's top byte it leads up, where int3 would lead below zero. */
const INVALID = 0x61;
const [LOWEST, HIGHEST] = [0x100000, 2 ** 47];
/** The main stack grows down into what is free below it. */
const STACK_ROOM = 1 << 27;

function* descending(from: number, to: number, step = 1): Generator<number> {
  for (let each = from; each >= to; each -= step) yield each;
}

/** Distances of a jump, nearest first, in which the bytes at some offsets of the instruction are traps. */
function* distances(trapping: readonly number[]): Generator<number> {
  const choices = (offset: number, free: Iterable<number>): Iterable<number> =>
    trapping.includes(offset) ? [INT3] : free;
  for (const top of trapping.includes(4) ? [INT3, INVALID] : descending(0xff, 0x80))
    for (const high of choices(3, descending(0xff, 0)))
      for (const middle of choices(2, descending(0xf0, 0, 0x10)))
        yield (top << 24) | (high << 16) | (middle << 8) | (trapping.includes(1) ? INT3 : 0);
}

/**
 * A free place for `length` bytes that a jump at `address` can reach. `trapping` has the offsets in the jump at which
 * an instruction used to begin: the place is chosen so that the jump's bytes there are traps.
 */
export function placeFor(
  address: bigint,
  length: number,
  trapping: readonly number[],
  occupied: readonly AddressRange[],
): bigint | undefined {
  const ranges = occupied.map(({ start, end }) => [Number(start), Number(end)]);
  const ceiling = (ranges.findLast(([start]) => start < HIGHEST)?.[0] ?? HIGHEST) - STACK_ROOM;
  let blocker = [0, 0];
  for (const distance of distances(trapping)) {
    const start = Number(address) + JUMP_SIZE + distance;
    // A page is left on each side, so that the kernel does not merge the patch with a neighbour.
    const [low, high] = [start - 2 * PAGE, start + length + 2 * PAGE];
    const overlaps = ([from, to]: number[]): boolean => from < high && low < to;
    if (low < LOWEST || high > ceiling || overlaps(blocker)) continue;
    const found = ranges.find(overlaps);
    if (!found) return BigInt(start);
    blocker = found;
  }
  return undefined;
}

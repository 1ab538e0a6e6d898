import { encodeText } from '../support/text.ts';
import type { AddressRange } from './model.ts';

/** How many of `count` sorted items pass a test that holds for a prefix of them. */
export function countLeading(count: number, passes: (index: number) => boolean): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function holds(range: AddressRange, address: bigint): boolean {
  return range.start <= address && address < range.end;
}

export function shifted(range: AddressRange, bias: bigint): AddressRange {
  return { start: range.start + bias, end: range.end + bias };
}

/** Finds ranges by address. Where they overlap, the last to start wins, and then the last given. */
export class RangeMap<T extends AddressRange> {
  private readonly ranges: readonly T[];
  /** The greatest end up to each range, which bounds the search backwards. */
  private readonly reach: bigint[] = [];

  constructor(ranges: readonly T[]) {
    this.ranges = ranges.toSorted((a, b) => (a.start < b.start ? -1 : a.start > b.start ? 1 : 0));
    let reach = 0n;
    for (const { end } of this.ranges) this.reach.push((reach = end > reach ? end : reach));
  }

  at(address: bigint): T | undefined {
    const { ranges, reach } = this;
    let index = countLeading(ranges.length, (each) => ranges[each].start <= address) - 1;
    for (; index >= 0 && reach[index] > address; index--)
      if (address < ranges[index].end) return ranges[index];
    return undefined;
  }
}

/** Each offset at which `wanted` stands in `bytes`. */
export function* occurrences(bytes: Uint8Array, wanted: Uint8Array): Generator<number> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  // Nothing would be found at the end, again and again.
  if (wanted.length === 0) return;
  for (let at = buffer.indexOf(wanted); at >= 0; at = buffer.indexOf(wanted, at + 1)) yield at;
}

/** Whether a table of NUL-terminated strings holds `text`, if only as the tail of a longer one. */
export function holdsString(table: Uint8Array, text: string): boolean {
  return !occurrences(table, encodeText(`${text}\0`)).next().done;
}

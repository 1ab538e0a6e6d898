import { DebuggerError } from '../../support/errors.ts';
import type { AddressRange } from '../../symbols/model.ts';
import type { Client } from '../protocol/client.ts';
import { escapeBinary } from '../protocol/packets.ts';
import type { MappedMemory } from './memory-map.ts';

export interface Block {
  readonly address: bigint;
  readonly bytes: Uint8Array;
}

export function rangeOf({ address, bytes }: Block): AddressRange {
  return { start: address, end: address + BigInt(bytes.length) };
}

/** The whole blocks that must be erased to write some ranges, in order and joined within each region. */
export function blocksToErase(
  map: readonly MappedMemory[],
  written: readonly AddressRange[],
): AddressRange[] {
  const ranges = written.toSorted((left, right) => (left.start < right.start ? -1 : 1));
  return map.flatMap(({ start: base, end: limit, blockSize }) => {
    const erased: { start: bigint; end: bigint }[] = [];
    for (const { start, end } of ranges) {
      if (!blockSize || end <= base || start >= limit) continue;
      const first = start <= base ? base : start - ((start - base) % blockSize);
      const past = end + ((blockSize - ((end - base) % blockSize)) % blockSize);
      const previous = erased.at(-1);
      const range =
        previous && previous.end >= first ? previous : erased[erased.push({ start: first, end: first }) - 1];
      if (past > range.end) range.end = past < limit ? past : limit;
    }
    return erased;
  });
}

/** The stub's commands for flash, which may each take long. */
export class Flash {
  constructor(private readonly client: Client) {}

  erase({ start, end }: AddressRange): void {
    this.run(
      `vFlashErase:${start.toString(16)},${(end - start).toString(16)}`,
      'erasing flash with vFlashErase',
    );
  }

  /** In rising order of address. */
  write({ address, bytes }: Block): void {
    this.run(`vFlashWrite:${address.toString(16)}:${escapeBinary(bytes)}`, 'writing flash with vFlashWrite');
  }

  finish(): void {
    this.run('vFlashDone', 'finishing the flash operation with vFlashDone');
  }

  private run(packet: string, what: string): void {
    if (this.client.slowRequest(packet) !== 'OK') throw new DebuggerError(`Error ${what}.`);
  }
}

import type { Environment } from '../../expr/context.ts';
import { MemoryError } from '../../support/errors.ts';
import type { AddressRange } from '../../symbols/model.ts';

const CHUNK_SIZE = 1 << 20;

/** Where a pattern lies in a range, overlaps included. Memory that cannot be read ends it with a MemoryError. */
export function* searchMemory(
  { memory, interrupt }: Environment,
  { start, end }: AddressRange,
  pattern: Uint8Array,
): Generator<bigint> {
  for (let address = start; end - address >= pattern.length; address += BigInt(CHUNK_SIZE)) {
    interrupt.poll();
    // The extra bytes are for a match that begins in this chunk and ends in the next.
    const wanted = Math.min(CHUNK_SIZE + pattern.length - 1, Number(end - address));
    const bytes = Buffer.from(memory.readSome(address, wanted));
    for (let at = bytes.indexOf(pattern); at >= 0; at = bytes.indexOf(pattern, at + 1))
      yield address + BigInt(at);
    if (bytes.length < wanted) throw new MemoryError(address + BigInt(bytes.length));
  }
}

import { readBits, writeBits } from '../support/bits.ts';
import { type ByteOrder, integerBytes } from '../support/bytes.ts';
import { DebuggerError } from '../support/errors.ts';
import { type Memory, readMemory } from '../target/memory.ts';

/** Why some bits have no value. The names are what is printed in their place. */
export type Absence = 'optimized out' | 'not saved' | 'unavailable' | 'synthetic pointer';

/** Bits that have no value, from `start` up to `end`. */
export interface Gap {
  readonly start: number;
  readonly end: number;
  readonly reason: Absence;
}

export interface Contents {
  readonly bytes: Uint8Array;
  readonly gaps?: readonly Gap[];
}

/** The place where a value lives. Offsets and sizes are in bytes. */
export interface Storage {
  /** Set if it is plain memory. */
  readonly address?: bigint;
  /** For storage that is scattered over memory: the address of some bytes, if they lie together. */
  addressOf?(offset: number, size: number): bigint | undefined;
  /** Set if it is one register. */
  readonly registerName?: string;
  read(offset: number, size: number): Contents;
  /** Absent where the value has no home to change. */
  write?(offset: number, bytes: Uint8Array): void;
  /** For a pointer that was optimised away, though what it points to was not. */
  pointee?(offset: number): { storage: Storage; offset: number } | undefined;
}

/** The gaps that touch some bits, counted from the first of those. */
export function gapsWithin(gaps: readonly Gap[] | undefined, start: number, size: number): Gap[] | undefined {
  const inside = gaps
    ?.filter((gap) => gap.start < start + size && gap.end > start)
    .map((gap) => ({
      start: Math.max(0, gap.start - start),
      end: Math.min(size, gap.end - start),
      reason: gap.reason,
    }));
  return inside?.length ? inside : undefined;
}

export function sliceContents(contents: Contents, offset: number, size: number): Contents {
  return {
    bytes: contents.bytes.subarray(offset, offset + size),
    gaps: gapsWithin(contents.gaps, offset * 8, size * 8),
  };
}

function absent(size: number, reason: Absence): Contents {
  return { bytes: new Uint8Array(size), gaps: [{ start: 0, end: Math.max(size * 8, 1), reason }] };
}

export class MemoryStorage implements Storage {
  constructor(
    private readonly memory: Memory,
    readonly address: bigint,
  ) {}

  read(offset: number, size: number): Contents {
    const address = offset === 0 ? this.address : this.address + BigInt(offset);
    const partial = this.memory.readPartial?.(address, size);
    if (!partial) return { bytes: readMemory(this.memory, address, size) };
    const gaps = partial.missing.map(([start, end]): Gap => ({
      start: start * 8,
      end: end * 8,
      reason: 'unavailable',
    }));
    return { bytes: partial.bytes, gaps: gaps.length > 0 ? gaps : undefined };
  }

  write(offset: number, bytes: Uint8Array): void {
    this.memory.write(this.address + BigInt(offset), bytes);
  }
}

export function absentStorage(reason: Absence): Storage {
  return { read: (_offset, size) => absent(size, reason) };
}

/** Bytes that the debugger worked out. Reading past their end gives a gap. */
export function fixedStorage(known: Uint8Array): Storage {
  return {
    read(offset, size) {
      const part = known.subarray(offset, offset + size);
      if (part.length === size) return { bytes: part };
      const bytes = new Uint8Array(size);
      bytes.set(part);
      return { bytes, gaps: [{ start: part.length * 8, end: size * 8, reason: 'optimized out' }] };
    },
  };
}

/** A number that the debugger worked out, whose bytes are seldom wanted. */
export class NumberStorage implements Storage {
  constructor(
    readonly number: bigint,
    private readonly size: number,
    private readonly order: ByteOrder,
  ) {}

  read(offset: number, size: number): Contents {
    return fixedStorage(integerBytes(this.number, this.size, this.order)).read(offset, size);
  }
}

export interface Piece {
  readonly storage: Storage;
  readonly bitOffset: number;
  readonly bitSize: number;
}

/** The part of a piece that a read or write touches: `at` counts bits in the request, `from` in the piece's storage. */
interface Overlap {
  readonly storage: Storage;
  readonly at: number;
  readonly from: number;
  readonly size: number;
}

/** A value that lies in several places, such as a struct split over registers. */
export class PiecedStorage implements Storage {
  constructor(
    readonly pieces: readonly Piece[],
    private readonly order: ByteOrder,
  ) {}

  read(offset: number, size: number): Contents {
    const bytes = new Uint8Array(size);
    const gaps: Gap[] = [];
    let covered = 0;
    for (const overlap of this.overlaps(offset, size)) {
      const source = readAround(overlap);
      const skip = overlap.from % 8;
      writeBits(
        bytes,
        overlap.at,
        overlap.size,
        readBits(source.bytes, skip, overlap.size, this.order),
        this.order,
      );
      for (const gap of gapsWithin(source.gaps, skip, overlap.size) ?? []) {
        const reason = gap.reason === 'not saved' ? 'optimized out' : gap.reason;
        gaps.push({ start: gap.start + overlap.at, end: gap.end + overlap.at, reason });
      }
      covered = overlap.at + overlap.size;
    }
    if (covered < size * 8) gaps.push({ start: covered, end: size * 8, reason: 'optimized out' });
    return { bytes, gaps: gaps.length > 0 ? gaps : undefined };
  }

  write(offset: number, bytes: Uint8Array): void {
    const overlaps = this.overlaps(offset, bytes.length);
    if (overlaps.some((overlap) => !overlap.storage.write)) {
      throw new DebuggerError('Left operand of assignment is not an lvalue.');
    }
    for (const overlap of overlaps) {
      const merged = Uint8Array.from(readAround(overlap).bytes);
      writeBits(
        merged,
        overlap.from % 8,
        overlap.size,
        readBits(bytes, overlap.at, overlap.size, this.order),
        this.order,
      );
      overlap.storage.write?.(Math.floor(overlap.from / 8), merged);
    }
  }

  pointee(offset: number): { storage: Storage; offset: number } | undefined {
    return this.overlaps(offset, 1)[0]?.storage.pointee?.(0);
  }

  private overlaps(offset: number, size: number): Overlap[] {
    const found: Overlap[] = [];
    let position = -offset * 8;
    for (const { storage, bitOffset, bitSize } of this.pieces) {
      const at = Math.max(position, 0);
      const end = Math.min(position + bitSize, size * 8);
      if (at < end) found.push({ storage, at, from: bitOffset + at - position, size: end - at });
      position += bitSize;
    }
    return found;
  }
}

function readAround({ storage, from, size }: Overlap): Contents {
  return storage.read(Math.floor(from / 8), Math.ceil(((from % 8) + size) / 8));
}

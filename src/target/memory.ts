import { MemoryError, UnavailableError } from '../support/errors.ts';
import type { Target } from './target.ts';

/** A program's memory, as expressions and the unwinder see it. */
export interface Memory {
  /** As many of the bytes as are readable, from the first. */
  readSome(address: bigint, length: number): Uint8Array;
  write(address: bigint, bytes: Uint8Array): void;
  /** Answers only while a trace frame is selected, which has some bytes and not others. */
  readPartial?(address: bigint, length: number): PartialMemory | undefined;
}

export interface PartialMemory {
  readonly bytes: Uint8Array;
  /** Offsets, from a start up to an end. */
  readonly missing: readonly (readonly [number, number])[];
}

/** All of the bytes, or a MemoryError for the first that cannot be read. */
export function readMemory(memory: Memory, address: bigint, length: number): Uint8Array {
  const bytes = memory.readSome(address, length);
  if (bytes.length < length && memory.readPartial?.(address, 0)) throw new UnavailableError();
  if (bytes.length < length) throw new MemoryError(address + BigInt(bytes.length));
  return bytes;
}

/** Joins what a reader gives that stops at the end of each section or segment. */
export function readPieces(readPiece: Target['readMemory'], address: bigint, length: number): Uint8Array {
  const parts: Uint8Array[] = [];
  for (let done = 0; done < length;) {
    const part = readPiece(address + BigInt(done), length - done);
    if (part.length === 0) break;
    parts.push(part);
    done += part.length;
  }
  return parts.length === 1 ? parts[0] : Buffer.concat(parts);
}

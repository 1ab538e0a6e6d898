import type { AddressRange } from '../symbols/model.ts';
import type { ReadMemory } from './architecture.ts';

/** Where control goes from an instruction. With 'unknown' its code does not say: a return, say, or a system call. */
export interface Flow {
  readonly kind: 'plain' | 'call' | 'unknown';
  /** For a call, only where it returns to. */
  readonly successors: readonly bigint[];
}

export interface PatchRequest {
  readonly address: bigint;
  /** All of the function. */
  readonly ranges: readonly AddressRange[];
  /** Agent expressions, one of which must hold for the patch to trap. With none, it is only a way past the breakpoint. */
  readonly conditions: readonly Uint8Array[];
  /** What is mapped, in address order. */
  readonly occupied: readonly AddressRange[];
  readonly read: ReadMemory;
  registerName(number: number): string | undefined;
}

/** From `offset` in a patch's code on: how a thread there is put back, `resumes` bytes after the breakpoint. */
export interface PatchStep {
  readonly offset: number;
  readonly resumes: number;
  /** What to add to the stack pointer. */
  readonly stack: number;
  /** What is to be taken from the stack first: 0 is nothing, 1 the scratch registers, 2 the flags too. */
  readonly saved: 0 | 1 | 2;
}

/** Code to add to a program. See docs/conditions.md. */
export interface Patch {
  readonly address: bigint;
  /** The whole instructions at the address that it stands in for. */
  readonly original: Uint8Array;
  /** What goes over them. Empty if the breakpoint stays a trap. */
  readonly jump: Uint8Array;
  readonly start: bigint;
  readonly code: Uint8Array;
  /** The offsets of the copied instructions, and of the trap after them. */
  readonly passage: number;
  readonly trap: number;
  readonly steps: readonly PatchStep[];
}

export interface CodeAnalysis {
  flowAt(address: bigint, read: ReadMemory): Flow;
  /** Throws a DebuggerError that says why there can be none. */
  makePatch(request: PatchRequest): Patch;
}

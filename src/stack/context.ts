import type { Architecture, Register } from '../arch/architecture.ts';
import type { InterruptFlag } from '../support/interrupt.ts';
import type { Settings } from '../support/settings.ts';
import type { Module } from '../symbols/model.ts';
import type { ProgramSpace } from '../symbols/program-space.ts';
import type { Memory } from '../target/memory.ts';

/** A program, running or not: all that is needed to find and read its global variables. */
export interface Program {
  readonly arch: Architecture;
  readonly space: ProgramSpace;
  readonly memory: Memory;
  readonly settings: Settings;
  readonly interrupt: InterruptFlag;
}

/** A function call that the debugger made, and that has not returned. */
export interface DummyFrame {
  readonly returnAddress: bigint;
  /** The stack pointer when the call returns. */
  readonly stackPointer: bigint;
  /** The raw registers from before the call. */
  readonly registers: ReadonlyMap<Register, Uint8Array>;
}

/** A stopped thread, as the unwinder needs it. */
export interface StoppedThread {
  readonly program: Program;
  /** Inlined calls at the pc that the user has not yet stepped into. */
  readonly hiddenInlineFrames: number;
  readonly dummyFrames: readonly DummyFrame[];
  readRaw(register: Register): Uint8Array | undefined;
  writeRaw(register: Register, bytes: Uint8Array): void;
  threadLocalAddress(module: Module, offset: bigint): bigint;
}

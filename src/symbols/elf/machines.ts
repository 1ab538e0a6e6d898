import type { Platform } from '../model.ts';
import { readSigned } from '../../support/bytes.ts';
import type { FloatFormat } from '../types.ts';

/** How to tell which relocation each stub of a procedure linkage table (PLT) belongs to. */
export type PltLayout =
  /** The stubs follow a header, in the order of the table's relocations. */
  | { readonly headerSize: number; readonly stubSize: number }
  /** Gives the slot that a stub jumps through, from its code, its address and that of the offset table. */
  | { slotOf(code: Uint8Array, address: bigint, offsetTable: bigint): bigint | undefined };

/** A relocation that puts a symbol's address, or its distance from the field, in a whole field. */
interface Relocation {
  readonly size: number;
  readonly relative?: boolean;
}

const WORD: Relocation = { size: 4 };
const LONG: Relocation = { size: 8 };
const DISTANCE: Relocation = { size: 4, relative: true };

/** The little that reading a file needs to know about its CPU. */
export interface Machine {
  /** What binutils call its files, after "elf32-" or "elf64-". */
  readonly format?: string;
  /** Those that debug and unwind sections use, by their type. */
  readonly relocations?: Readonly<Record<number, Relocation | undefined>>;
  readonly plt?: PltLayout;
  /** The format of a `long double` wider than 8 bytes. */
  readonly longDouble?: FloatFormat;
  /** The lowest bit of a function's symbol picks the instruction set, and is no part of the address. */
  readonly taggedFunctions?: boolean;
  /** Symbols such as "$x" and "$d" mark code and data, and name nothing. */
  readonly mappingSymbols?: boolean;
}

const X86_JUMP_ABSOLUTE = 0x25;
const X86_JUMP_FROM_EBX = 0xa3;

/** The indirect jump that begins a stub, after any endbr and bnd prefix. */
function x86Jump(code: Uint8Array): { mode: number; displacement: bigint; end: bigint } | undefined {
  let at = code[0] === 0xf3 ? 4 : 0;
  if (code[at] === 0xf2) at++;
  if (code[at] !== 0xff || at + 6 > code.length) return undefined;
  const displacement = readSigned(code.subarray(at + 2, at + 6), 'little');
  return { mode: code[at + 1], displacement, end: BigInt(at + 6) };
}

const X86_64: Machine = {
  format: 'x86-64',
  relocations: {
    1: LONG,
    2: DISTANCE,
    10: WORD,
    11: WORD,
    17: LONG,
    21: WORD,
    24: { size: 8, relative: true },
  },
  longDouble: 'x87',
  plt: {
    slotOf(code, address) {
      const jump = x86Jump(code);
      return jump?.mode === X86_JUMP_ABSOLUTE ? address + jump.end + jump.displacement : undefined;
    },
  },
};

const I386: Machine = {
  format: 'i386',
  relocations: { 1: WORD, 2: DISTANCE, 32: WORD },
  longDouble: 'x87',
  plt: {
    slotOf(code, _address, offsetTable) {
      const jump = x86Jump(code);
      if (jump?.mode === X86_JUMP_FROM_EBX) return offsetTable + jump.displacement;
      return jump?.mode === X86_JUMP_ABSOLUTE ? BigInt.asUintN(32, jump.displacement) : undefined;
    },
  },
};

const MIPS: Machine = { longDouble: 'quad' };
const S390: Machine = { longDouble: 'quad', plt: { headerSize: 32, stubSize: 32 } };
const ARM: Machine = {
  format: 'littlearm',
  relocations: { 2: WORD, 3: DISTANCE, 106: WORD },
  taggedFunctions: true,
  mappingSymbols: true,
  plt: { headerSize: 20, stubSize: 12 },
};
const AARCH64: Machine = {
  format: 'littleaarch64',
  relocations: { 257: LONG, 258: WORD, 261: DISTANCE },
  longDouble: 'quad',
  mappingSymbols: true,
  plt: { headerSize: 32, stubSize: 16 },
};
const RISCV: Machine = {
  format: 'littleriscv',
  longDouble: 'quad',
  mappingSymbols: true,
  plt: { headerSize: 32, stubSize: 16 },
};

const MACHINES: Readonly<Record<number, Machine | undefined>> = {
  3: I386,
  8: MIPS,
  22: S390,
  40: ARM,
  62: X86_64,
  183: AARCH64,
  243: RISCV,
};

/** By ELF's e_machine. */
export function machineOf(machine: number): Machine {
  return MACHINES[machine] ?? {};
}

/** As binutils name it: "elf64-x86-64". */
export function formatName({ machine, addressSize, byteOrder }: Platform): string {
  return `elf${addressSize * 8}-${machineOf(machine).format?.replace('little', byteOrder) ?? byteOrder}`;
}

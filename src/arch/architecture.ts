import type { ByteOrder } from '../support/bytes.ts';
import type { Settings } from '../support/settings.ts';
import type { Note } from '../symbols/elf/notes.ts';
import type { Code } from '../symbols/code.ts';
import type { Module, Platform, UnwindRow } from '../symbols/model.ts';
import type { FloatType, FunctionType, Type } from '../symbols/types.ts';
import type { CodeAnalysis } from './analysis.ts';
import type { TargetDescription } from './description.ts';

/** Reads exactly `length` bytes, or throws MemoryError. */
export type ReadMemory = (address: bigint, length: number) => Uint8Array;

/** 'general', 'float', 'vector', 'system', 'all', or a name that the CPU or its stub has. */
export type RegisterGroup = string;

export interface Register {
  readonly name: string;
  readonly type: Type;
  readonly groups: readonly RegisterGroup[];
  /** For a register made of others (eax, ymm0): its bytes in order. A raw register has none. */
  readonly parts?: readonly { readonly register: Register; readonly offset: number; readonly size: number }[];
}

/** The registers and memory of a stopped thread, as a calling convention works on them. */
export interface MachineState {
  readRegister(register: Register): Uint8Array;
  writeRegister(register: Register, bytes: Uint8Array): void;
  readMemory: ReadMemory;
  writeMemory(address: bigint, bytes: Uint8Array): void;
}

export interface Argument {
  readonly type: Type;
  readonly bytes: Uint8Array;
}

export interface Call {
  readonly address: bigint;
  readonly type: FunctionType;
  /** Already converted to the types that the callee expects. */
  readonly arguments: readonly Argument[];
  readonly returnAddress: bigint;
  /** Everything from this address up is in use. It is already below the red zone. */
  readonly stackPointer: bigint;
  /** Space for the result, if `returnsInMemory`. */
  readonly resultAddress?: bigint;
}

export interface CallingConvention {
  /** Bytes below the stack pointer that a function may be using. */
  readonly redZone: number;
  readonly stackAlignment: number;
  /** Where the kind of function changes the rules. */
  forFunction?(type: FunctionType): CallingConvention;
  returnsInMemory(type: Type): boolean;
  /** Just after a return. Undefined if the convention loses track of the value. */
  readReturnValue(type: Type, state: MachineState): { bytes: Uint8Array; address?: bigint } | undefined;
  /** Not for types returned in memory. */
  writeReturnValue(type: Type, bytes: Uint8Array, state: MachineState): void;
  /** Sets the thread at the callee's first instruction. Returns the stack pointer that it will have on return. */
  beginCall(call: Call, state: MachineState): bigint;
}

export interface Instruction {
  readonly length: number;
  /** As gdb prints it, addresses included. */
  readonly text: string;
}

export interface DisassemblyOptions {
  readonly settings: Settings;
  /** Gives "0x1139 <main+4>". */
  formatAddress(address: bigint): string;
}

/** A function that has no call-frame information. */
export interface BareFunction {
  readonly start: bigint | undefined;
  readonly pc: bigint;
  readonly read: ReadMemory;
}

/** A frame whose own registers are known. */
export interface LiveFrame {
  readonly pc: bigint;
  readonly read: ReadMemory;
  readonly register: (register: Register) => bigint;
}

/** The ways that `info registers` can show a register's value. */
export interface RegisterTexts {
  readonly bits: bigint;
  readonly hex: string;
  readonly natural: string;
  /** "(raw 0x3ff0000000000000)". */
  readonly raw: string;
}

/** What an architecture may ask about the program and the target that it serves. */
export interface Surroundings {
  readonly settings: Settings;
  readonly description?: TargetDescription;
  readonly program?: Module;
  codeAt(address: bigint): Code;
  readonly read: ReadMemory;
  /** Of the selected thread, if there is one. */
  readRegister(register: Register): bigint | undefined;
}

export interface SystemCalls {
  readonly names: ReadonlyMap<number, string>;
  /** Kinds of call, such as "file", with their members' names. */
  readonly groups: ReadonlyMap<string, readonly string[]>;
}

/** How the C library finds a thread's own data. */
export interface ThreadLayout {
  readonly pointer: Register;
  /** From the thread pointer to the word that holds the address of the vector of modules' blocks. */
  readonly vectorOffset: number;
  /** From the thread pointer to what pthread_self returns. */
  readonly handleOffset: number;
  /** The blocks of the first modules lie below the thread pointer, rather than above it. */
  readonly blocksBelow: boolean;
}

/** Finds a core's note by its type. */
type FindNote = (type: number) => Uint8Array | undefined;

/** How a core keeps a thread's raw registers: some at the end of its status, and the others in notes of their own. */
export interface CoreRegisters {
  decode(general: Uint8Array, ofThread: FindNote, ofProcess: FindNote): Map<string, Uint8Array>;
  encode(read: (name: string) => Uint8Array | undefined): { general: Uint8Array; notes: Note[] };
}

/** All that gander knows about one CPU and its ABI. */
export interface Architecture {
  /** As gdb names it: "i386:x86-64". */
  readonly name: string;
  readonly platform: Platform;
  readonly addressSize: number;
  readonly byteOrder: ByteOrder;
  readonly longSize: number;
  readonly charIsSigned: boolean;
  readonly longDouble: FloatType;

  /** In the order that `info all-registers` lists them, then those that it leaves out. */
  readonly registers: readonly Register[];
  readonly pc: Register;
  readonly sp: Register;
  /** Also takes the standard names pc, sp, fp and ps. */
  registerNamed(name: string): Register | undefined;
  dwarfRegister(number: number): Register | undefined;
  /** Registers to write whenever the debugger moves the pc, so that the kernel restarts no system call. */
  readonly writesAfterJump: readonly { readonly register: Register; readonly value: bigint }[];

  /**
   * How far below the canonical frame address a frame pointer points: gdb's $fp, whether or not there is one.
   * Absent where the distance is not fixed; $fp is then the register itself.
   */
  readonly frameBaseOffset?: number;

  /** Absent where the target does not show the thread pointer. */
  readonly threadLayout?: ThreadLayout;
  systemCalls(): SystemCalls;
  readonly coreRegisters: CoreRegisters;

  /** Where a pointer to code also names an instruction set: the address alone. */
  codeAddress?(pointer: bigint): bigint;
  /** Where moving the pc takes more than writing it. */
  jump?(address: bigint, state: MachineState): void;
  /** The caller's registers that follow from the return address, and perhaps from the callee's own value. */
  readonly setByReturn?: ReadonlyMap<Register, (returnAddress: bigint, own: () => bigint) => bigint>;

  /** The trap instruction that suits the code at an address. */
  breakpointAt(address: bigint): Uint8Array;
  /** How far past that instruction the pc is when it has trapped. */
  readonly pcAfterTrap: number;
  /** Where a function's first integer arguments are. With none, they follow the return address on the stack. */
  readonly argumentRegisters: readonly string[];
  /** A hardware watchpoint stops the CPU before the access, rather than after it. */
  readonly watchFiresEarly: boolean;
  /** The names and sizes in a `g` packet from a stub that does not describe its registers. */
  readonly packetRegisters: readonly (readonly [name: string, size: number])[];
  readonly convention: CallingConvention;
  alignmentOf(type: Type): number;

  /** The end of the frame set-up at a function's start, judged by its instructions; `start` if there is none. */
  skipPrologue(start: bigint, read: ReadMemory): bigint;
  /** Whether the function has already taken its frame down at `pc`. */
  inEpilogue(pc: bigint, read: ReadMemory): boolean;
  /** An unwind rule guessed from the code and the frame-pointer convention. */
  guessUnwindRow(code: BareFunction): UnwindRow;
  /** The rule for a frame that the kernel made for a signal, or the CPU for an exception, if this is one. */
  interruptedRow?(frame: LiveFrame): UnwindRow | undefined;
  /** For a PLT stub: the address of the slot that it jumps through. */
  pltSlot(stub: bigint, read: ReadMemory): bigint | undefined;

  /** Where `info registers` has a layout of its own for this CPU. */
  describeRegister?(register: Register, texts: RegisterTexts): string;
  /** The lines of `info float`, where that is more than a list of registers. */
  describeFloatUnit?(read: (register: Register) => bigint): string[];

  /** Only for the CPU that the helper runs on. */
  analysis?(): CodeAnalysis;

  /** The decoder is loaded on first use. */
  disassemble(address: bigint, read: ReadMemory, options: DisassemblyOptions): Instruction;
}

export function conventionFor(
  { convention }: Architecture,
  type: FunctionType | undefined,
): CallingConvention {
  return (type && convention.forFunction?.(type)) ?? convention;
}

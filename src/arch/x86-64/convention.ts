import { integerBytes, readSigned, readUnsigned } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import { bare, type Type } from '../../symbols/types.ts';
import type { Argument, Call, CallingConvention, MachineState, Register } from '../architecture.ts';
import { alignmentOf, classify, type Class } from './classify.ts';
import type { RegisterSet } from './registers.ts';

const INTEGER_ARGUMENTS = ['rdi', 'rsi', 'rdx', 'rcx', 'r8', 'r9'];
const INTEGER_RESULTS = ['rax', 'rdx'];
const VECTOR_ARGUMENT_COUNT = 8;
const DIRECTION_FLAG = 1n << 10n;
const X87_TOP_SHIFT = 11n;
const X87_ALL_EMPTY = 0xffffn;

/** Some bytes of a value, which go at the start of a register. */
interface Piece {
  readonly register: string;
  readonly offset: number;
  readonly size: number;
}

/** How many registers of each kind are taken. */
interface Usage {
  integers: number;
  vectors: number;
}

function piecesOf(classes: readonly Class[], integerRegisters: readonly string[], used: Usage): Piece[] {
  const pieces: Piece[] = [];
  classes.forEach((each, index) => {
    const offset = index * 8;
    if (each === 'integer') pieces.push({ register: integerRegisters[used.integers++], offset, size: 8 });
    if (each === 'x87') pieces.push({ register: `st${index / 2}`, offset, size: 10 });
    if (each === 'sse') {
      let size = 8;
      while (classes[index + size / 8] === 'sse-up') size += 8;
      pieces.push({
        register: `${size > 32 ? 'z' : size > 16 ? 'y' : 'x'}mm${used.vectors++}`,
        offset,
        size,
      });
    }
  });
  return pieces;
}

function resultPieces(classes: readonly Class[]): Piece[] {
  return piecesOf(classes, INTEGER_RESULTS, { integers: 0, vectors: 0 });
}

function fitsRegisters(classes: readonly Class[], used: Usage): boolean {
  const count = (wanted: Class): number => classes.filter((each) => each === wanted).length;
  return (
    count('x87') === 0 &&
    used.integers + count('integer') <= INTEGER_ARGUMENTS.length &&
    used.vectors + count('sse') <= VECTOR_ARGUMENT_COUNT
  );
}

/** Code from clang counts on small integers having been extended. */
function extended(type: Type, bytes: Uint8Array): Uint8Array {
  const actual = bare(type);
  if ((actual.kind !== 'integer' && actual.kind !== 'enum') || bytes.length >= 8) return bytes;
  return integerBytes((actual.signed ? readSigned : readUnsigned)(bytes, 'little'), 8, 'little');
}

export class SystemVConvention implements CallingConvention {
  readonly redZone = 128;
  readonly stackAlignment = 16;

  constructor(private readonly registers: RegisterSet) {}

  returnsInMemory(type: Type): boolean {
    return classify(type) === undefined;
  }

  readReturnValue(type: Type, state: MachineState): { bytes: Uint8Array; address?: bigint } {
    const classes = classify(type);
    if (!classes) {
      const address = this.readInteger('rax', state);
      return { bytes: state.readMemory(address, type.size), address };
    }
    const bytes = new Uint8Array(type.size);
    for (const { register, offset, size } of resultPieces(classes)) {
      const contents = state.readRegister(this.register(register));
      bytes.set(contents.subarray(0, Math.min(size, type.size - offset)), offset);
    }
    return { bytes };
  }

  writeReturnValue(type: Type, bytes: Uint8Array, state: MachineState): void {
    const classes = classify(type);
    if (!classes)
      throw new DebuggerError('A value of this type is returned in memory, at an unknown address.');
    const pieces = resultPieces(classes);
    if (classes[0] === 'x87') this.setX87Depth(pieces.length, state);
    this.writePieces(pieces, extended(type, bytes), state);
  }

  beginCall(call: Call, state: MachineState): bigint {
    const used = { integers: 0, vectors: 0 };
    if (call.resultAddress !== undefined) {
      this.writeInteger(INTEGER_ARGUMENTS[used.integers++], call.resultAddress, state);
    }
    const onStack: Argument[] = [];
    call.arguments.forEach(({ type, bytes }, index) => {
      const classes = classify(type);
      // va_arg looks for the wide vectors on the stack.
      const unnamedAndWide = call.type.variadic && index >= call.type.parameters.length && type.size > 16;
      if (!classes || unnamedAndWide || !fitsRegisters(classes, used)) onStack.push({ type, bytes });
      else this.writePieces(piecesOf(classes, INTEGER_ARGUMENTS, used), extended(type, bytes), state);
    });
    const stackPointer = this.pushArguments(onStack, call.stackPointer, state);
    state.writeMemory(stackPointer - 8n, integerBytes(call.returnAddress, 8, 'little'));

    // A variadic callee learns from al how many vector registers to save.
    this.writeInteger('rax', BigInt(used.vectors), state);
    this.writeInteger('rsp', stackPointer - 8n, state);
    this.writeInteger('rip', call.address, state);
    if (this.registers.named('orig_rax')) this.writeInteger('orig_rax', -1n, state);
    // The thread may have stopped anywhere, but a callee expects these as the ABI has them at a call.
    this.writeInteger('eflags', this.readInteger('eflags', state) & ~DIRECTION_FLAG, state);
    this.writeInteger('ftag', X87_ALL_EMPTY, state);
    return stackPointer;
  }

  /** Returns the address of the first. */
  private pushArguments(values: readonly Argument[], top: bigint, state: MachineState): bigint {
    let size = 0;
    let alignment: number = this.stackAlignment;
    const offsets = values.map(({ type, bytes }) => {
      const own = Math.max(8, alignmentOf(type));
      const offset = Math.ceil(size / own) * own;
      alignment = Math.max(alignment, own);
      size = offset + Math.ceil(bytes.length / 8) * 8;
      return offset;
    });
    const area = new Uint8Array(size);
    values.forEach(({ type, bytes }, index) => area.set(extended(type, bytes), offsets[index]));
    const start = (top - BigInt(size)) & -BigInt(alignment);
    if (size > 0) state.writeMemory(start, area);
    return start;
  }

  /** Makes the x87 stack hold `depth` values, as if they had been pushed on an empty one. */
  private setX87Depth(depth: number, state: MachineState): void {
    const top = BigInt(8 - depth);
    const status = this.readInteger('fstat', state) & ~(7n << X87_TOP_SHIFT);
    this.writeInteger('fstat', status | (top << X87_TOP_SHIFT), state);
    this.writeInteger('ftag', X87_ALL_EMPTY >> BigInt(2 * depth), state);
  }

  private writePieces(pieces: readonly Piece[], bytes: Uint8Array, state: MachineState): void {
    for (const { register: name, offset, size } of pieces) {
      const register = this.register(name);
      const contents = new Uint8Array(register.type.size);
      contents.set(bytes.subarray(offset, offset + size));
      state.writeRegister(register, contents);
    }
  }

  private register(name: string): Register {
    const register = this.registers.named(name);
    if (!register)
      throw new DebuggerError(`The value needs register ${name}, which this target does not have.`);
    return register;
  }

  private readInteger(name: string, state: MachineState): bigint {
    return readUnsigned(state.readRegister(this.register(name)), 'little');
  }

  private writeInteger(name: string, value: bigint, state: MachineState): void {
    const register = this.register(name);
    state.writeRegister(register, integerBytes(value, register.type.size, 'little'));
  }
}

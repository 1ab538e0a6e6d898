import { integerBytes, readSigned, readUnsigned } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import { bare, type Type } from '../../symbols/types.ts';
import type { Call, CallingConvention, MachineState } from '../architecture.ts';
import { roundUp } from './layout.ts';
import type { RegisterFile } from './register-file.ts';

/** Some bytes of a value, which go at the start of a register. */
export interface Piece {
  readonly register: string;
  readonly offset: number;
  readonly size: number;
  /** What the rest of the register is filled with, if not zeros. */
  readonly fill?: number;
}

/** A value cut into words, for as many of the registers as it needs. */
export function inWords(size: number, registers: readonly string[], word: number): Piece[] {
  return registers
    .slice(0, Math.ceil(size / word))
    .map((register, index) => ({ register, offset: index * word, size: word }));
}

/** What a call puts on the stack: copies of the values passed by address, and below them the arguments. */
export class CallStack {
  private readonly arguments: Uint8Array[] = [];
  size = 0;

  constructor(
    private top: bigint,
    private readonly word: number,
    private readonly state: MachineState,
  ) {}

  /** Returns the copy's address, as an argument. */
  copy(bytes: Uint8Array): Uint8Array {
    this.top = (this.top - BigInt(bytes.length)) & -64n;
    this.state.writeMemory(this.top, bytes);
    return integerBytes(this.top, this.word, 'little');
  }

  push(bytes: Uint8Array, alignment: number): void {
    const [start, size] = [
      roundUp(this.size, Math.max(alignment, this.word)),
      roundUp(bytes.length, this.word),
    ];
    this.arguments.push(new Uint8Array(start - this.size), Buffer.concat([bytes], size));
    this.size = start + size;
  }

  /** Returns the address of the first argument. */
  write(): bigint {
    const start = (this.top - BigInt(this.size)) & -16n;
    if (this.size > 0) this.state.writeMemory(start, Buffer.concat(this.arguments));
    return start;
  }
}

/** What the conventions of the little-endian CPUs share. Each says where values go. */
export abstract class Convention implements CallingConvention {
  readonly redZone = 0;
  readonly stackAlignment = 16;

  constructor(
    protected readonly registers: RegisterFile,
    protected readonly word: number,
  ) {}

  /** Undefined for a value that is returned in memory. */
  protected abstract resultPieces(type: Type): Piece[] | undefined;
  protected abstract passArguments(call: Call, stack: CallStack, state: MachineState): void;
  /** Sets the pc and the return address. Returns the stack pointer on return. */
  protected abstract enter(call: Call, stackPointer: bigint, state: MachineState): bigint;

  returnsInMemory(type: Type): boolean {
    return this.resultPieces(type) === undefined;
  }

  readReturnValue(type: Type, state: MachineState): { bytes: Uint8Array; address?: bigint } | undefined {
    const pieces = this.resultPieces(type);
    if (!pieces) return undefined;
    const bytes = new Uint8Array(type.size);
    for (const { register, offset, size } of pieces)
      bytes.set(
        state.readRegister(this.registers.get(register)).subarray(0, Math.min(size, type.size - offset)),
        offset,
      );
    return { bytes };
  }

  writeReturnValue(type: Type, bytes: Uint8Array, state: MachineState): void {
    const pieces = this.resultPieces(type);
    if (!pieces)
      throw new DebuggerError('A value of this type is returned in memory, at an unknown address.');
    this.writePieces(pieces, this.extended(type, bytes), state);
  }

  beginCall(call: Call, state: MachineState): bigint {
    const stack = new CallStack(call.stackPointer, this.word, state);
    this.passArguments(call, stack, state);
    const stackPointer = stack.write();
    this.writeInteger('sp', stackPointer, state);
    return this.enter(call, stackPointer, state);
  }

  /** A small integer fills its word. */
  protected extended(type: Type, bytes: Uint8Array): Uint8Array {
    const actual = bare(type);
    if ((actual.kind !== 'integer' && actual.kind !== 'enum') || bytes.length >= this.word) return bytes;
    return integerBytes(
      (actual.signed || bytes.length === 4 ? readSigned : readUnsigned)(bytes, 'little'),
      this.word,
      'little',
    );
  }

  protected writePieces(pieces: readonly Piece[], bytes: Uint8Array, state: MachineState): void {
    for (const { register: name, offset, size, fill = 0 } of pieces) {
      const register = this.registers.get(name);
      const contents = new Uint8Array(register.type.size).fill(fill);
      contents.set(bytes.subarray(offset, offset + size));
      state.writeRegister(register, contents);
    }
  }

  protected readInteger(name: string, state: MachineState): bigint {
    return readUnsigned(state.readRegister(this.registers.get(name)), 'little');
  }

  protected writeInteger(name: string, value: bigint, state: MachineState): void {
    const register = this.registers.get(name);
    state.writeRegister(register, integerBytes(value, register.type.size, 'little'));
  }
}

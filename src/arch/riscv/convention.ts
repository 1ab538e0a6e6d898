import type { Type } from '../../symbols/types.ts';
import type { Call, MachineState } from '../architecture.ts';
import { type CallStack, Convention, inWords, type Piece } from '../common/convention.ts';
import { alignmentOf, roundUp, scalarsOf } from '../common/layout.ts';
import { numbered, type RegisterFile } from '../common/register-file.ts';

const ARGUMENTS = numbered('a', 0, 7);
/** A float in a wider register must look like a NaN there. */
const NAN_BOX = 0xff;

interface Usage {
  integers: number;
  floats: number;
}

/** The RISC-V psABI. `floatSize` is the widest value that goes in a floating-point register, or 0. */
export class RiscvConvention extends Convention {
  constructor(
    registers: RegisterFile,
    word: number,
    private readonly floatSize: number,
  ) {
    super(registers, word);
  }

  protected resultPieces(type: Type): Piece[] | undefined {
    const pieces = this.withFloats(type, { integers: 0, floats: 0 });
    return pieces ?? (type.size > 2 * this.word ? undefined : inWords(type.size, ARGUMENTS, this.word));
  }

  protected passArguments(call: Call, stack: CallStack, state: MachineState): void {
    const { word } = this;
    const used = { integers: 0, floats: 0 };
    if (call.resultAddress !== undefined)
      this.writeInteger(ARGUMENTS[used.integers++], call.resultAddress, state);
    call.arguments.forEach(({ type, bytes: own }, index) => {
      const isUnnamed = call.type.variadic && index >= call.type.parameters.length;
      const floats = isUnnamed ? undefined : this.withFloats(type, used);
      if (floats) return this.writePieces(floats, own, state);
      const byAddress = own.length > 2 * word;
      const bytes = byAddress ? stack.copy(own) : this.extended(type, own);
      const alignment = byAddress ? word : alignmentOf(type, 16);
      if (isUnnamed && alignment === 2 * word) used.integers = roundUp(used.integers, 2);
      const pieces = inWords(bytes.length, ARGUMENTS.slice(used.integers), word);
      used.integers += pieces.length;
      this.writePieces(pieces, bytes, state);
      if (pieces.length * word < bytes.length) stack.push(bytes.subarray(pieces.length * word), alignment);
    });
  }

  protected enter(call: Call, stackPointer: bigint, state: MachineState): bigint {
    this.writeInteger('ra', call.returnAddress, state);
    this.writeInteger('pc', call.address, state);
    return stackPointer;
  }

  /** One float, two, or a float and an integer have a register each, if enough are left. */
  private withFloats(type: Type, used: Usage): Piece[] | undefined {
    const scalars = type.size <= 32 ? scalarsOf(type, false) : [];
    const floats = scalars.filter(({ kind, size }) => kind === 'float' && size <= this.floatSize).length;
    const integers = scalars.filter(({ kind, size }) => kind === 'integer' && size <= this.word).length;
    if (floats === 0 || scalars.length > 2 || floats + integers < scalars.length) return undefined;
    if (used.floats + floats > 8 || used.integers + integers > 8) return undefined;
    return scalars.map(({ kind, offset, size }) =>
      kind === 'float'
        ? { register: `fa${used.floats++}`, offset, size, fill: NAN_BOX }
        : { register: ARGUMENTS[used.integers++], offset, size },
    );
  }
}

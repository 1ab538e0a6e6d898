import { integerBytes, readUnsigned } from '../../support/bytes.ts';
import { bare, type FunctionType, type Type } from '../../symbols/types.ts';
import type { Call, MachineState } from '../architecture.ts';
import { type CallStack, Convention, inWords, type Piece } from '../common/convention.ts';
import { range } from '../common/frames.ts';
import { alignmentOf, homogeneous, isAggregate, roundUp } from '../common/layout.ts';
import { numbered, type RegisterFile } from '../common/register-file.ts';
import type { Modes } from './mode.ts';

const ARGUMENTS = numbered('r', 0, 3);
const SINGLES = numbered('s', 0, 15);

/** Takes the first free run of single-precision registers that suits a value. One that does not fit uses them all up. */
function takeSingles(free: Set<number>, size: number, unit: number): Piece[] | undefined {
  const run = (first: number): number[] => range(first, first + Math.ceil(size / 4) - 1);
  const first = [...free].find(
    (each) => (each * 4) % unit === 0 && run(each).every((number) => free.has(number)),
  );
  for (const number of first === undefined ? [...free] : run(first)) free.delete(number);
  return first === undefined ? undefined : inWords(size, SINGLES.slice(first), 4);
}

/** AAPCS, with or without floating-point arguments in VFP registers. */
export class Aapcs extends Convention {
  constructor(
    registers: RegisterFile,
    private readonly modes: Modes,
    private readonly hardFloat: boolean,
  ) {
    super(registers, 4);
  }

  /** A variadic function keeps to the core registers, for its result too. */
  forFunction(type: FunctionType): Aapcs {
    return type.variadic && this.hardFloat ? new Aapcs(this.registers, this.modes, false) : this;
  }

  protected resultPieces(type: Type): Piece[] | undefined {
    if (this.hardFloat && homogeneous(type)) return inWords(type.size, SINGLES, 4);
    return type.size > (isAggregate(type) ? 4 : 16) ? undefined : inWords(type.size, ARGUMENTS, 4);
  }

  protected passArguments(call: Call, stack: CallStack, state: MachineState): void {
    const free = new Set(range(0, 15));
    let used = 0;
    if (call.resultAddress !== undefined) this.writeInteger(ARGUMENTS[used++], call.resultAddress, state);
    for (const { type, bytes: own } of call.arguments) {
      const bytes = this.withModeBit(type, this.extended(type, own));
      const alignment = Math.min(alignmentOf(type, 8), 8);
      const members = this.hardFloat ? homogeneous(type) : undefined;
      let pieces: Piece[];
      if (members) pieces = takeSingles(free, bytes.length, members[0].size) ?? [];
      else {
        const first = roundUp(used, alignment === 8 ? 2 : 1);
        used = first + Math.ceil(bytes.length / 4);
        // A value may be split between registers and the stack only if it is the first thing there.
        pieces = used > 4 && stack.size > 0 ? [] : inWords(bytes.length, ARGUMENTS.slice(first), 4);
      }
      this.writePieces(pieces, bytes, state);
      if (pieces.length * 4 < bytes.length) stack.push(bytes.subarray(pieces.length * 4), alignment);
    }
  }

  protected enter(call: Call, stackPointer: bigint, state: MachineState): bigint {
    this.writeInteger('lr', this.modes.tagged(call.returnAddress), state);
    this.modes.jump(call.address, state);
    return stackPointer;
  }

  /** The callee could not call a Thumb function through its plain address. */
  private withModeBit(declared: Type, bytes: Uint8Array): Uint8Array {
    const type = bare(declared);
    if (type.kind !== 'pointer' || bare(type.target).kind !== 'function') return bytes;
    const address = readUnsigned(bytes, 'little');
    return address === 0n ? bytes : integerBytes(this.modes.tagged(address), 4, 'little');
  }
}

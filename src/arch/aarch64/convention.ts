import type { Type } from '../../symbols/types.ts';
import type { Call, MachineState } from '../architecture.ts';
import { type CallStack, Convention, inWords, type Piece } from '../common/convention.ts';
import { alignmentOf, homogeneous, roundUp, type Scalar } from '../common/layout.ts';
import { numbered } from '../common/register-file.ts';

const ARGUMENTS = numbered('x', 0, 7);

function inVectors(members: readonly Scalar[], first: number): Piece[] {
  return members.map(({ offset, size }, index) => ({ register: `v${first + index}`, offset, size }));
}

/** AAPCS64. */
export class Aapcs64 extends Convention {
  protected resultPieces(type: Type): Piece[] | undefined {
    const members = homogeneous(type);
    if (members) return inVectors(members, 0);
    return type.size <= 16 ? inWords(type.size, ARGUMENTS, 8) : undefined;
  }

  protected passArguments(call: Call, stack: CallStack, state: MachineState): void {
    if (call.resultAddress !== undefined) this.writeInteger('x8', call.resultAddress, state);
    let [integers, vectors] = [0, 0];
    for (const { type, bytes: own } of call.arguments) {
      const members = homogeneous(type);
      const byAddress = !members && own.length > 16;
      const bytes = byAddress ? stack.copy(own) : this.extended(type, own);
      const alignment = byAddress ? 8 : Math.min(alignmentOf(type, 16), 16);
      let pieces: Piece[] | undefined;
      if (members) {
        if (vectors + members.length <= 8) pieces = inVectors(members, vectors);
        vectors += members.length;
      } else {
        const first = roundUp(integers, alignment === 16 ? 2 : 1);
        integers = first + Math.ceil(bytes.length / 8);
        if (integers <= 8) pieces = inWords(bytes.length, ARGUMENTS.slice(first), 8);
      }
      if (pieces) this.writePieces(pieces, bytes, state);
      else stack.push(bytes, alignment);
    }
  }

  protected enter(call: Call, stackPointer: bigint, state: MachineState): bigint {
    this.writeInteger('lr', call.returnAddress, state);
    this.writeInteger('pc', call.address, state);
    return stackPointer;
  }
}

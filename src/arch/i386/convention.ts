import { integerBytes } from '../../support/bytes.ts';
import { decodeFloat, encodeFloat } from '../../support/float/encoding.ts';
import { bare, type Type } from '../../symbols/types.ts';
import type { Call, MachineState } from '../architecture.ts';
import { type CallStack, Convention, inWords, type Piece } from '../common/convention.ts';

const DIRECTION_FLAG = 1n << 10n;
const X87_TOP = 7n << 11n;

/** The System V convention: arguments on the stack, and floating-point results on the x87 stack. */
export class Cdecl extends Convention {
  protected resultPieces(declared: Type): Piece[] | undefined {
    const type = bare(declared);
    if (type.kind === 'float' && type.size <= 12 && type.format !== 'decimal') return [];
    if (type.kind === 'array' && type.vector && type.size === 16)
      return [{ register: 'xmm0', offset: 0, size: 16 }];
    return type.kind === 'struct' || type.size > 8 ? undefined : inWords(type.size, ['eax', 'edx'], 4);
  }

  override readReturnValue(
    declared: Type,
    state: MachineState,
  ): { bytes: Uint8Array; address?: bigint } | undefined {
    const type = bare(declared);
    const pieces = this.resultPieces(type);
    if (!pieces) {
      const address = this.readInteger('eax', state);
      return { bytes: state.readMemory(address, type.size), address };
    }
    if (type.kind !== 'float' || pieces.length > 0) return super.readReturnValue(type, state);
    if (this.mayBeUnrotated(state)) return undefined;
    const value = decodeFloat(state.readRegister(this.registers.get('st0')), 'x87', 'little');
    return { bytes: encodeFloat(value, type.format, type.size, 'little') };
  }

  override writeReturnValue(declared: Type, bytes: Uint8Array, state: MachineState): void {
    const type = bare(declared);
    if (type.kind !== 'float' || this.resultPieces(type)?.length !== 0)
      return super.writeReturnValue(type, bytes, state);
    this.writeInteger('fstat', this.readInteger('fstat', state) | X87_TOP, state);
    this.writeInteger('ftag', 0x3fffn, state);
    state.writeRegister(
      this.registers.get('st0'),
      encodeFloat(decodeFloat(bytes, type.format, 'little'), 'x87', 10, 'little'),
    );
  }

  /**
   * QEMU 7 sends the x87 registers without rotating them by the top of the stack, and nothing tells it from
   * later versions. Both send no tags. Then a zero in st0 cannot be trusted while the other candidate has a value.
   */
  private mayBeUnrotated(state: MachineState): boolean {
    const top = (this.readInteger('fstat', state) & X87_TOP) >> 11n;
    return (
      this.readInteger('ftag', state) === 0n &&
      this.readInteger('st0', state) === 0n &&
      this.readInteger(`st${top}`, state) !== 0n
    );
  }

  protected passArguments(call: Call, stack: CallStack): void {
    if (call.resultAddress !== undefined) stack.push(integerBytes(call.resultAddress, 4, 'little'), 4);
    for (const { type, bytes } of call.arguments) stack.push(this.extended(type, bytes), 4);
  }

  protected enter(call: Call, stackPointer: bigint, state: MachineState): bigint {
    state.writeMemory(stackPointer - 4n, integerBytes(call.returnAddress, 4, 'little'));
    this.writeInteger('esp', stackPointer - 4n, state);
    this.writeInteger('eip', call.address, state);
    this.writeInteger('eflags', this.readInteger('eflags', state) & ~DIRECTION_FLAG, state);
    // The callee pops the address of its result.
    return call.resultAddress === undefined ? stackPointer : stackPointer + 4n;
  }
}

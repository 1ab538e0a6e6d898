import type { Architecture } from '../arch/architecture.ts';
import {
  type FloatType,
  floatType,
  type FunctionType,
  functionReturning,
  type IntegerType,
  integerType,
  type PointerType,
  pointerTo,
  type Type,
  type UnknownType,
  VOID,
} from '../symbols/types.ts';

export const UNKNOWN_RETURN: UnknownType = { kind: 'unknown', name: '<unknown return type>', size: 1 };
export const UNDESCRIBED_DATA: UnknownType = {
  kind: 'unknown',
  name: '<data variable, no debug info>',
  size: 1,
};
export const UNDESCRIBED_THREAD_DATA: UnknownType = {
  kind: 'unknown',
  name: '<thread local variable, no debug info>',
  size: 1,
};
export const UNDESCRIBED_FUNCTION: FunctionType = {
  ...functionReturning(UNKNOWN_RETURN),
  name: '<text variable, no debug info>',
};
export const UNDESCRIBED_INDIRECT_FUNCTION: FunctionType = {
  ...functionReturning(UNKNOWN_RETURN),
  name: '<text gnu-indirect-function variable, no debug info>',
};

/** C's types as the target's ABI sizes them. The debugger's own values, in any language, use them too. */
export class BuiltinTypes {
  readonly char: IntegerType;
  readonly signedChar = integerType('signed char', 1, true, 'character');
  readonly unsignedChar = integerType('unsigned char', 1, false, 'character');
  readonly short = integerType('short', 2, true);
  readonly unsignedShort = integerType('unsigned short', 2, false);
  readonly int = integerType('int', 4, true);
  readonly unsignedInt = integerType('unsigned int', 4, false);
  readonly long: IntegerType;
  readonly unsignedLong: IntegerType;
  readonly longLong = integerType('long long', 8, true);
  readonly unsignedLongLong = integerType('unsigned long long', 8, false);
  readonly int128 = integerType('__int128', 16, true);
  readonly unsignedInt128 = integerType('unsigned __int128', 16, false);
  readonly float = floatType('float', 4, 'single');
  readonly double = floatType('double', 8, 'double');
  readonly longDouble: FloatType;
  readonly decimals = [32, 64, 128].map((bits) => floatType(`_Decimal${bits}`, bits / 8, 'decimal'));
  readonly dataPointer: PointerType;
  readonly codePointer: PointerType;

  constructor(private readonly arch: Architecture) {
    this.char = integerType('char', 1, arch.charIsSigned, 'character');
    this.long = integerType('long', arch.longSize, true);
    this.unsignedLong = integerType('unsigned long', arch.longSize, false);
    this.longDouble = arch.longDouble;
    this.dataPointer = this.pointerTo(VOID);
    this.codePointer = this.pointerTo(functionReturning(VOID));
  }

  pointerTo(target: Type): PointerType {
    return pointerTo(target, this.arch.addressSize);
  }

  /** The type that arithmetic on integers of this size gives. */
  promoted(size: number, signed: boolean): IntegerType {
    if (size <= 4) return signed ? this.int : this.unsignedInt;
    if (size <= this.long.size) return signed ? this.long : this.unsignedLong;
    if (size <= 8) return signed ? this.longLong : this.unsignedLongLong;
    return signed ? this.int128 : this.unsignedInt128;
  }
}

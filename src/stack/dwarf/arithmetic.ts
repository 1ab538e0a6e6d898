import { type ByteOrder, integerBytes, readUnsigned } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import { decodeFloat, encodeFloat } from '../../support/float/encoding.ts';
import * as reals from '../../support/float/real.ts';
import type { BareType, FloatType } from '../../symbols/types.ts';

/** An entry of the DWARF stack: its bits, and its base type unless it is a plain address-sized integer. */
export interface Item {
  readonly bits: bigint;
  readonly size: number;
  readonly type?: BareType;
}

export function item(value: bigint, like: Pick<Item, 'size' | 'type'>): Item {
  return { bits: BigInt.asUintN(like.size * 8, value), size: like.size, type: like.type };
}

export function itemBytes({ bits, size }: Item, order: ByteOrder): Uint8Array {
  return integerBytes(bits, size, order);
}

/** A plain integer counts as signed where it matters, except in a remainder or a conversion. */
function integerOf({ bits, size, type }: Item, plainIsSigned = true): bigint {
  const signed = type ? (type.kind === 'integer' || type.kind === 'enum') && type.signed : plainIsSigned;
  return signed ? BigInt.asIntN(size * 8, bits) : bits;
}

function realOf(operand: Item): reals.Real {
  if (operand.type?.kind !== 'float') return reals.realFromInteger(integerOf(operand, false));
  return decodeFloat(itemBytes(operand, 'little'), operand.type.format, 'little');
}

function realItem(real: reals.Real, type: FloatType): Item {
  return {
    bits: readUnsigned(encodeFloat(real, type.format, type.size, 'little'), 'little'),
    size: type.size,
    type,
  };
}

export function convert(operand: Item, to: Pick<Item, 'size' | 'type'>): Item {
  if (to.type?.kind === 'float') return realItem(realOf(operand), to.type);
  return item(
    operand.type?.kind === 'float' ? reals.realToInteger(realOf(operand)) : integerOf(operand, false),
    to,
  );
}

export type UnaryOperation = 'abs' | 'neg' | 'not';
export type BinaryOperation =
  'and' | 'div' | 'minus' | 'mod' | 'mul' | 'or' | 'plus' | 'shl' | 'shr' | 'shra' | 'xor';
export type Comparison = 'eq' | 'ge' | 'gt' | 'le' | 'lt' | 'ne';

export function unary(operation: UnaryOperation, operand: Item): Item {
  if (operand.type?.kind === 'float' && operation !== 'not') {
    const real = realOf(operand);
    return realItem(operation === 'neg' || real.negative ? reals.negate(real) : real, operand.type);
  }
  const value = integerOf(operand);
  return item(operation === 'not' ? ~value : operation === 'neg' || value < 0n ? -value : value, operand);
}

const REAL_OPERATIONS: Partial<Record<BinaryOperation, (left: reals.Real, right: reals.Real) => reals.Real>> =
  {
    plus: reals.add,
    minus: reals.subtract,
    mul: reals.multiply,
    div: reals.divide,
  };

function integerOperation(operation: BinaryOperation, left: Item, right: Item): bigint {
  const width = BigInt(left.size * 8);
  const count = right.bits < width ? right.bits : width;
  if ((operation === 'div' || operation === 'mod') && right.bits === 0n)
    throw new DebuggerError('Division by zero');
  switch (operation) {
    case 'and':
      return left.bits & right.bits;
    case 'or':
      return left.bits | right.bits;
    case 'xor':
      return left.bits ^ right.bits;
    case 'plus':
      return left.bits + right.bits;
    case 'minus':
      return left.bits - right.bits;
    case 'mul':
      return left.bits * right.bits;
    case 'div':
      return integerOf(left) / integerOf(right);
    case 'mod':
      return integerOf(left, false) % integerOf(right, false);
    case 'shl':
      return left.bits << count;
    case 'shr':
      return left.bits >> count;
    case 'shra':
      return BigInt.asIntN(left.size * 8, left.bits) >> count;
  }
}

export function binary(operation: BinaryOperation, left: Item, right: Item): Item {
  const real = REAL_OPERATIONS[operation];
  if (left.type?.kind === 'float' && real) return realItem(real(realOf(left), realOf(right)), left.type);
  return item(integerOperation(operation, left, right), left);
}

export function holds(comparison: Comparison, left: Item, right: Item): boolean {
  const sign =
    left.type?.kind === 'float'
      ? reals.compare(realOf(left), realOf(right))
      : Number(integerOf(left) - integerOf(right));
  return { eq: sign === 0, ge: sign >= 0, gt: sign > 0, le: sign <= 0, lt: sign < 0, ne: sign !== 0 }[
    comparison
  ];
}

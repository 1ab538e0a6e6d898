import { DebuggerError } from '../../../support/errors.ts';
import { realFromDecimal } from '../../../support/float/real.ts';
import type { ArrayType } from '../../../symbols/types.ts';
import type { Context } from '../../context.ts';
import type { ArithmeticOperator, ComparisonOperator } from '../../expression.ts';
import { arithmetic, compare } from '../../operators/arithmetic.ts';
import { cast } from '../../operators/cast.ts';
import { elementsOf, isIntegral } from '../../operators/kinds.ts';
import { formatFloat } from '../../print/scalars.ts';
import { checkValueSize, Value } from '../../value.ts';
import { dimensionsOf, intrinsicType, isText, stringOf } from './types.ts';

const BLANK = 0x20n;

export function logical(holds: boolean, { env, language }: Context): Value {
  return Value.ofInteger(env, language.booleanType(env), BigInt(holds));
}

/** As in gdb, integers are worked on at the width of a long. An array is no address, as it would be in C. */
function widened(value: Value, context: Context): Value {
  if (value.shape.kind === 'array')
    throw new DebuggerError('Argument to arithmetic operation not a number or boolean.');
  const { long } = context.env.types;
  return isIntegral(value.shape) && value.size < long.size ? cast(value, long, context) : value;
}

export function calculate(operator: ArithmeticOperator, left: Value, right: Value, context: Context): Value {
  return arithmetic(operator, widened(left, context), widened(right, context), context);
}

function integerPower(base: Value, exponent: bigint, context: Context): Value {
  const one = cast(Value.ofInteger(context.env, context.env.types.int, 1n), base.type, context);
  if (exponent < 0n && isIntegral(base.shape) && base.toInteger() ** 2n > 1n)
    return Value.ofInteger(base.env, base.type, 0n);
  if (exponent < 0n) return calculate('/', one, integerPower(base, -exponent, context), context);
  let result = one;
  for (const bit of exponent.toString(2)) {
    result = calculate('*', result, result, context);
    if (bit === '1') result = calculate('*', result, base, context);
  }
  return result;
}

export function power(base: Value, exponent: Value, context: Context): Value {
  if (isIntegral(exponent.shape)) return integerPower(widened(base, context), exponent.toInteger(), context);
  const { type, shape } = calculate('*', base, exponent, context);
  if (shape.kind !== 'float') throw new DebuggerError('A complex power needs an integer exponent.');
  const double = intrinsicType('real', 8);
  const [x, y] = [base, exponent].map((each) => Number(formatFloat(cast(each, double, context))));
  const [, sign, whole, fraction, scale] = /^(-?)(\d)\.(\d+)e(.*)/.exec((x ** y).toExponential(20)) ?? [];
  if (!whole) throw new DebuggerError('Cannot perform exponentiation: the result is not a finite number.');
  // It was worked out as a double, so it must not pass for anything more exact.
  const real = realFromDecimal(sign === '-', BigInt(whole + fraction), Number(scale) - fraction.length);
  return Value.ofReal(context.env, shape.size > double.size ? double : type, real);
}

/** A string's characters, cut or padded with blanks to a length. */
function padded(text: Value, length: number): bigint[] {
  const codes = elementsOf(text.movedTo(undefined)).map((each) => each.toInteger());
  return Array.from({ length }, (_, index) => codes.at(index) ?? BLANK);
}

const lengthOf = ({ shape }: Value): number => (shape as ArrayType).count ?? 0;

export function relate(operator: ComparisonOperator, left: Value, right: Value, context: Context): boolean {
  if (!isText(left.type) || !isText(right.type))
    return compare(operator, widened(left, context), widened(right, context), context);
  const length = Math.max(lengthOf(left), lengthOf(right));
  const [one, other] = [padded(left, length), padded(right, length)];
  const at = one.findIndex((code, index) => code !== other[index]);
  const code = (codes: bigint[]): Value =>
    Value.ofInteger(context.env, context.env.types.long, codes[at] ?? 0n);
  return compare(operator, code(one), code(other), context);
}

export function concatenate(left: Value, right: Value): Value {
  const [one, other] = [left, right].map(({ type }) =>
    isText(type) ? dimensionsOf(type)[0].element : undefined,
  );
  if (!one || one.size !== other?.size)
    throw new DebuggerError('Only strings of one kind can be joined with //.');
  return Value.ofBytes(
    left.env,
    stringOf(lengthOf(left) + lengthOf(right), one),
    Buffer.concat([left.bytes, right.bytes]),
  );
}

/** What an assignment stores: a string is padded or cut, and a scalar fills an array. */
export function conform(source: Value, target: Value, context: Context): Value {
  const { env, shape, type, size } = target;
  if (shape.kind !== 'array') return source;
  if (shape.absent) throw new DebuggerError(`Cannot assign to an array that is ${shape.absent}.`);
  checkValueSize(env, type, size);
  const fromText = isText(source.type);
  if (isText(type) && fromText) {
    const units = padded(source, lengthOf(target)).map(
      (code) => Value.ofInteger(env, shape.element, code).bytes,
    );
    return Value.ofBytes(env, type, Buffer.concat(units));
  }
  if (isText(type) !== fromText && (isText(type) || !isText(dimensionsOf(type)[0].element)))
    throw new DebuggerError('Invalid cast.');
  const isScalar = source.shape.kind !== 'array' || fromText;
  const sources = isScalar ? [] : elementsOf(source);
  if (
    !isScalar &&
    (sources.length !== shape.count || dimensionsOf(source.type).length !== dimensionsOf(type).length)
  )
    throw new DebuggerError('The arrays differ in shape.');
  const parts = elementsOf(target).map(
    (each, index) => cast(conform(sources.at(index) ?? source, each, context), each.type, context).bytes,
  );
  return Value.ofBytes(env, type, Buffer.concat(parts));
}

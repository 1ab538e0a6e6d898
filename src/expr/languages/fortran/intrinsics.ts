import { DebuggerError } from '../../../support/errors.ts';
import { type ArrayType, arrayOf, type Type } from '../../../symbols/types.ts';
import type { Context } from '../../context.ts';
import { compare, unaryArithmetic } from '../../operators/arithmetic.ts';
import { cast, makeComplex } from '../../operators/cast.ts';
import { complexParts, elementsOf, isIntegral, isNumeric, pointee } from '../../operators/kinds.ts';
import { Value } from '../../value.ts';
import { startOf } from './arrays.ts';
import { calculate, logical } from './operators.ts';
import { declare } from './type-printer.ts';
import { dimensionsOf, INTEGER, intrinsicType, isText } from './types.ts';

type Arguments = readonly [Value, ...(Value | undefined)[]];

export interface Intrinsic {
  readonly least: number;
  readonly most: number;
  apply(args: Arguments, context: Context): Value;
}

const integer = (number: number | bigint, { env }: Context, kind?: Value): Value =>
  Value.ofInteger(env, kind ? intrinsicType('integer', Number(kind.toInteger())) : INTEGER, BigInt(number));

function integers(numbers: readonly number[], context: Context): Value {
  const bytes = Buffer.concat(numbers.map((each) => integer(each, context).bytes));
  return Value.ofBytes(context.env, { ...arrayOf(INTEGER, numbers.length), lowerBound: 1 }, bytes);
}

const isAbsent = ({ shape }: Value): boolean => shape.kind === 'array' && shape.absent !== undefined;
const isNegative = (value: Value, context: Context): boolean =>
  compare('<', value, integer(0, context), context);
const rankOf = ({ type }: Value): ArrayType[] => (isText(type) ? [] : dimensionsOf(type));

function dimensions(name: string, array: Value): ArrayType[] {
  const all = rankOf(array);
  if (all.length === 0) throw new DebuggerError(`${name} can only be applied to arrays`);
  if (isAbsent(array)) throw new DebuggerError(`${name} can only be used on allocated/associated arrays`);
  return all;
}

function extent({ count }: ArrayType): number {
  if (count === undefined)
    throw new DebuggerError('The last dimension of an assumed-size array has no upper bound.');
  return count;
}

function bound(name: string, of: (dimension: ArrayType) => number): Intrinsic['apply'] {
  return ([array, dimension, kind], context) => {
    const all = dimensions(name, array);
    if (!dimension) return integers(all.map(of), context);
    if (!isIntegral(dimension.shape)) throw new DebuggerError(`${name} second argument should be an integer`);
    const index = Number(dimension.toInteger());
    if (index < 1 || index > all.length)
      throw new DebuggerError(`${name} dimension must be from 1 to ${all.length}`);
    return integer(of(all[index - 1]), context, kind);
  };
}

function size([array, dimension, kind]: Arguments, context: Context): Value {
  const all = dimensions('SIZE', array);
  if (!dimension)
    return integer(
      all.reduce((product, each) => product * extent(each), 1),
      context,
    );
  if (!isIntegral(dimension.shape)) throw new DebuggerError('DIM argument to SIZE must be an integer');
  const index = Number(dimension.toInteger());
  if (index < 1 || index > all.length)
    throw new DebuggerError(`DIM argument to SIZE must be between 1 and ${all.length}`);
  return integer(extent(all[index - 1]), context, kind);
}

function shape([array]: Arguments, context: Context): Value {
  if (isAbsent(array)) throw new DebuggerError('The array passed to SHAPE must be allocated or associated');
  return integers(rankOf(array).map(extent), context);
}

function allocated([value]: Arguments, context: Context): Value {
  // An allocatable scalar is described as a pointer.
  if (value.shape.kind === 'pointer') return logical(value.toInteger() !== 0n, context);
  if (value.shape.kind !== 'array') throw new DebuggerError('ALLOCATED can only be applied to arrays');
  return logical(!isAbsent(value), context);
}

/** The addresses that settle which elements an array has: its first, and the next along each dimension. */
function footprint(value: Value): string {
  const next = rankOf(value).map(({ element, count = 0 }) =>
    count > 1 ? startOf(value.part(element, element.size)) : '',
  );
  return [startOf(value), ...rankOf(value).map(({ count }) => count), ...next].join();
}

function associated([pointer, target]: Arguments, context: Context): Value {
  if (pointer.shape.kind !== 'pointer' && pointer.shape.kind !== 'array')
    throw new DebuggerError('ASSOCIATED can only be applied to pointers');
  const [one, other] = [pointer, target ?? pointer].map((each) =>
    each.shape.kind === 'pointer' ? pointee(each) : each,
  );
  return logical(!isAbsent(one) && one.address !== 0n && footprint(one) === footprint(other), context);
}

function kindOf(type: Type, context: Context): number {
  const bare = context.env.space.resolve(type);
  if (bare.kind === 'array') return kindOf(bare.element, context);
  if (bare.kind === 'pointer') return kindOf(bare.target, context);
  if (bare.kind === 'complex') return bare.part.size;
  if (!isNumeric(bare)) throw new DebuggerError('argument to kind must be of intrinsic type');
  return bare.size;
}

function abs([value]: Arguments, context: Context): Value {
  if (!isNumeric(value.shape)) throw new DebuggerError(`ABS of type ${declare(value.type)} not supported`);
  return isNegative(value, context)
    ? cast(unaryArithmetic('-', value, context), value.type, context)
    : value.movedTo(undefined);
}

/** A floating-point number as a whole number of units of 2 ** exponent. */
function scaled(value: Value, exponent: number): bigint {
  const real = value.toReal();
  return (real.negative ? -real.mantissa : real.mantissa) << BigInt(real.exponent - exponent);
}

/** MOD has the sign of the dividend, and MODULO that of the divisor. Both are exact. */
function remainder(name: 'MOD' | 'MODULO'): Intrinsic['apply'] {
  return ([left, right = left], context) => {
    if (left.shape.kind !== right.shape.kind)
      throw new DebuggerError(`non-matching types for parameters to ${name} ()`);
    if (!isNumeric(left.shape) || [left, right].some((each) => each.toReal().kind !== 'finite'))
      throw new DebuggerError(`${name} of type ${declare(left.type)} not supported`);
    const exponent = Math.min(left.toReal().exponent, right.toReal().exponent, 0);
    const divisor = scaled(right, exponent);
    if (divisor === 0n) throw new DebuggerError(`calling ${name} (N, 0) is undefined`);
    let rest = scaled(left, exponent) % divisor;
    if (name === 'MODULO' && rest !== 0n && rest < 0n !== divisor < 0n) rest += divisor;
    if (left.shape.kind !== 'float')
      return Value.ofInteger(context.env, left.type, rest >> BigInt(-exponent));
    return Value.ofReal(context.env, left.type, {
      kind: 'finite',
      negative: rest < 0n,
      mantissa: rest < 0n ? -rest : rest,
      exponent,
    });
  };
}

function rounding(name: string, beyond: '<' | '>'): Intrinsic['apply'] {
  return ([value, kind], context) => {
    if (value.shape.kind !== 'float') throw new DebuggerError(`argument to ${name} must be of type float`);
    const whole = value.toInteger();
    const moves = compare(
      beyond,
      value,
      Value.ofInteger(context.env, context.env.types.int128, whole),
      context,
    );
    return integer(whole + (moves ? (beyond === '<' ? -1n : 1n) : 0n), context, kind);
  };
}

function complex([real, imaginary, kind]: Arguments, context: Context): Value {
  const type = intrinsicType('complex', kind ? Number(kind.toInteger()) : 4);
  if (real.shape.kind === 'complex' && !imaginary) return cast(real, type, context);
  if (!isNumeric(real.shape) || !isNumeric((imaginary ?? real).shape))
    throw new DebuggerError(
      'Types of arguments for CMPLX called with more then one argument must be REAL or INTEGER',
    );
  return makeComplex(type, real, imaginary ?? integer(0, context), context);
}

function location([value]: Arguments, { env }: Context): Value {
  const address = startOf(value);
  if (address === undefined)
    throw new DebuggerError('Attempt to take address of value not located in memory.');
  return Value.ofInteger(env, intrinsicType('integer', env.arch.addressSize), address);
}

function characters(name: string, text: Value): Value[] {
  if (!isText(text.type)) throw new DebuggerError(`${name} can only be applied to strings`);
  return elementsOf(text);
}

function aimag([value]: Arguments): Value {
  if (value.shape.kind !== 'complex') throw new DebuggerError('argument to AIMAG must be complex');
  return complexParts(value)[1];
}

function sum([array]: Arguments, context: Context): Value {
  const leaves = dimensions('SUM', array).reduce(
    (values) => values.flatMap(elementsOf),
    [array.movedTo(undefined)],
  );
  return leaves.reduce((total, each) => calculate('+', total, each, context), integer(0, context));
}

const taking = (least: number, most: number, apply: Intrinsic['apply']): Intrinsic => ({
  least,
  most,
  apply,
});

export const INTRINSICS: ReadonlyMap<string, Intrinsic> = new Map(
  Object.entries({
    abs: taking(1, 1, abs),
    aimag: taking(1, 1, aimag),
    allocated: taking(1, 1, allocated),
    associated: taking(1, 2, associated),
    ceiling: taking(1, 2, rounding('CEILING', '>')),
    cmplx: taking(1, 3, complex),
    floor: taking(1, 2, rounding('FLOOR', '<')),
    kind: taking(1, 1, ([{ type }], context) => integer(kindOf(type, context), context)),
    lbound: taking(
      1,
      3,
      bound('LBOUND', (each) => each.lowerBound),
    ),
    len: taking(1, 1, ([text], context) => integer(characters('LEN', text).length, context)),
    len_trim: taking(1, 1, ([text], context) =>
      integer(characters('LEN_TRIM', text).findLastIndex((each) => each.toInteger() !== 0x20n) + 1, context),
    ),
    loc: taking(1, 1, location),
    mod: taking(2, 2, remainder('MOD')),
    modulo: taking(2, 2, remainder('MODULO')),
    rank: taking(1, 1, ([value], context) => integer(rankOf(value).length, context)),
    shape: taking(1, 1, shape),
    size: taking(1, 3, size),
    sum: taking(1, 1, sum),
    ubound: taking(
      1,
      3,
      bound('UBOUND', (each) => each.lowerBound + extent(each) - 1),
    ),
  }),
);

import { DebuggerError } from '../../support/errors.ts';
import { DECIMAL_OPERATIONS, negateDecimal } from '../../support/float/decimal-arithmetic.ts';
import * as reals from '../../support/float/real.ts';
import type { ArrayType, ComplexType, IntegerType, PointerType, Type } from '../../symbols/types.ts';
import { commonBase } from '../classes/conversions.ts';
import type { Context } from '../context.ts';
import type { ArithmeticOperator, ComparisonOperator } from '../expression.ts';
import { isSigned, Value } from '../value.ts';
import { cast, makeComplex } from './cast.ts';
import {
  complexParts,
  decay,
  elementsOf,
  isDecimal,
  isIntegral,
  isNumeric,
  isVector,
  referent,
} from './kinds.ts';

const REAL_OPERATIONS: Partial<
  Record<ArithmeticOperator, (left: reals.Real, right: reals.Real) => reals.Real>
> = {
  '+': reals.add,
  '-': reals.subtract,
  '*': reals.multiply,
  '/': reals.divide,
};

/** C's integer promotion. */
function promotedType({ env, shape }: Value): IntegerType {
  return env.types.promoted(shape.size, shape.size < 4 || isSigned(shape));
}

/** C's usual arithmetic conversions. */
function commonType(left: Value, right: Value): Type {
  if (left.shape.kind === 'float' || right.shape.kind === 'float') {
    if (left.shape.kind === right.shape.kind && isDecimal(left.shape) !== isDecimal(right.shape))
      throw new DebuggerError('Mixing decimal floating types with other floating types is not allowed.');
    const leftWins = right.shape.kind !== 'float' || (left.shape.kind === 'float' && left.size >= right.size);
    return leftWins ? left.shape : right.shape;
  }
  const one = promotedType(left);
  const other = promotedType(right);
  if (one.size !== other.size) return one.size > other.size ? one : other;
  return one.signed ? other : one;
}

function fitted(value: Value, { size, signed }: IntegerType): bigint {
  const integer = value.toInteger();
  return signed || integer >= 0n ? integer : BigInt.asUintN(size * 8, integer);
}

function integerOperation(operator: ArithmeticOperator, left: bigint, right: bigint): bigint {
  switch (operator) {
    case '+':
      return left + right;
    case '-':
      return left - right;
    case '*':
      return left * right;
    case '&':
      return left & right;
    case '|':
      return left | right;
    case '^':
      return left ^ right;
    default:
      if (right === 0n) throw new DebuggerError('Division by zero');
      return operator === '/' ? left / right : left % right;
  }
}

function shift(operator: '<<' | '>>', left: Value, count: bigint, context: Context): Value {
  const type = promotedType(left);
  const fault = count < 0n ? 'is negative' : count >= BigInt(type.size * 8) ? '>= width of type' : undefined;
  if (fault) context.warn(`${operator === '<<' ? 'left' : 'right'} shift count ${fault}`);
  const integer = left.toInteger();
  if (fault) return Value.ofInteger(left.env, type, operator === '>>' && integer < 0n ? -1n : 0n);
  return Value.ofInteger(left.env, type, operator === '<<' ? integer << count : integer >> count);
}

function numberOperation(operator: ArithmeticOperator, left: Value, right: Value, context: Context): Value {
  if (!isNumeric(left.shape) || !isNumeric(right.shape)) {
    throw new DebuggerError('Argument to arithmetic operation not a number or boolean.');
  }
  const type = commonType(left, right);
  if (type.kind === 'integer') {
    if (operator === '<<' || operator === '>>') return shift(operator, left, right.toInteger(), context);
    return Value.ofInteger(
      left.env,
      type,
      integerOperation(operator, fitted(left, type), fitted(right, type)),
    );
  }
  return floatOperation(operator, cast(left, type, context), cast(right, type, context), type);
}

function floatOperation(operator: ArithmeticOperator, left: Value, right: Value, type: Type): Value {
  const operation = REAL_OPERATIONS[operator];
  if (!operation) throw new DebuggerError('Integer-only operation on floating point number.');
  const decimals = isDecimal(left.shape) ? [left.toDecimal(), right.toDecimal()] : [];
  const exact =
    decimals.length > 0 && decimals.every(({ kind }) => kind === 'finite') && DECIMAL_OPERATIONS[operator];
  return exact
    ? Value.ofDecimal(left.env, type, exact(decimals[0], decimals[1]))
    : Value.ofReal(left.env, type, operation(left.toReal(), right.toReal()));
}

/** How far a step of one moves a pointer. */
export function strideOf(pointer: Value): bigint {
  const target = pointer.env.space.resolve((pointer.shape as PointerType).target);
  if (target.size > 0 && target.kind !== 'unknown') return BigInt(target.size);
  const named = target.name ? ` "${target.name}"` : 's';
  throw new DebuggerError(
    `Cannot perform pointer math on incomplete type${named}, try casting to a known type, or void *.`,
  );
}

function movePointer(pointer: Value, steps: bigint): Value {
  return Value.ofInteger(pointer.env, pointer.type, pointer.toInteger() + steps * strideOf(pointer));
}

function subtractFromPointer(left: Value, right: Value): Value {
  if (isIntegral(right.shape)) return movePointer(left, -right.toInteger());
  if (right.shape.kind !== 'pointer' || strideOf(left) !== strideOf(right)) {
    throw new DebuggerError(
      "First argument of `-' is a pointer and second argument is neither\nan integer nor a pointer of the same type.",
    );
  }
  const distance = BigInt.asIntN(left.size * 8, left.toInteger() - right.toInteger());
  return Value.ofInteger(left.env, left.env.types.long, distance / strideOf(left));
}

export function complexOf(part: Type): ComplexType {
  return { kind: 'complex', name: `_Complex ${part.name}`, part, size: part.size * 2 };
}

function asComplex(value: Value, context: Context): [Value, Value] {
  if (value.shape.kind === 'complex') return complexParts(value);
  if (!isNumeric(value.shape) || isDecimal(value.shape))
    throw new DebuggerError('Argument to complex arithmetic operation not supported.');
  return [value, cast(Value.ofInteger(value.env, value.env.types.int, 0n), value.type, context)];
}

function complexOperation(operator: ArithmeticOperator, left: Value, right: Value, context: Context): Value {
  const [a, b] = asComplex(left, context);
  const [c, d] = asComplex(right, context);
  const apply = (x: Value, each: ArithmeticOperator, y: Value): Value => numberOperation(each, x, y, context);
  const part = commonType(a, c);
  const type =
    [left, right].find(({ shape }) => shape.kind === 'complex' && shape.part === part)?.shape ??
    complexOf(part);
  if (operator === '+' || operator === '-')
    return makeComplex(type, apply(a, operator, c), apply(b, operator, d), context);
  const [ac, bd, bc, ad] = [apply(a, '*', c), apply(b, '*', d), apply(b, '*', c), apply(a, '*', d)];
  if (operator === '*') return makeComplex(type, apply(ac, '-', bd), apply(bc, '+', ad), context);
  if (operator !== '/') throw new DebuggerError('Invalid binary operation on numbers.');
  const norm = apply(apply(c, '*', c), '+', apply(d, '*', d));
  return makeComplex(
    type,
    apply(apply(ac, '+', bd), '/', norm),
    apply(apply(bc, '-', ad), '/', norm),
    context,
  );
}

function makeVector(type: Type, elements: readonly Value[], context: Context): Value {
  const { element } = context.env.space.resolve(type) as ArrayType;
  return Value.ofBytes(
    context.env,
    type,
    Buffer.concat(elements.map((each) => cast(each, element, context).bytes)),
  );
}

/** A scalar beside a vector stands for a vector full of it. */
function widen(value: Value, like: Value, context: Context): Value {
  if (isVector(value.shape)) return value;
  if (!isNumeric(value.shape)) throw new DebuggerError('Argument to operation must be a number or boolean.');
  const { element, count = 0 } = like.shape as ArrayType;
  const narrowed = cast(value, element, context);
  if (narrowed.size < value.size && !compare('==', narrowed, value, context)) {
    throw new DebuggerError('conversion of scalar to vector involves truncation');
  }
  return makeVector(like.type, new Array<Value>(count).fill(narrowed), context);
}

function vectorOperation(operator: ArithmeticOperator, left: Value, right: Value, context: Context): Value {
  const like = isVector(left.shape) ? left : right;
  const [lefts, rights] = [left, right].map((each) => elementsOf(widen(each, like, context)));
  const [one, other] = [lefts[0].shape, rights[0].shape];
  if (
    lefts.length !== rights.length ||
    one.kind !== other.kind ||
    one.size !== other.size ||
    isSigned(one) !== isSigned(other)
  ) {
    throw new DebuggerError('Cannot perform operation on vectors with different types');
  }
  return makeVector(
    like.shape,
    lefts.map((each, index) => numberOperation(operator, each, rights[index], context)),
    context,
  );
}

export function arithmetic(
  operator: ArithmeticOperator,
  first: Value,
  second: Value,
  context: Context,
): Value {
  const left = decay(first, context);
  const right = decay(second, context);
  if (left.shape.kind === 'pointer') {
    if (operator === '-') return subtractFromPointer(left, right);
    if (operator === '+' && isIntegral(right.shape)) return movePointer(left, right.toInteger());
  } else if (right.shape.kind === 'pointer' && operator === '+' && isIntegral(left.shape)) {
    return movePointer(right, left.toInteger());
  }
  if (isVector(left.shape) || isVector(right.shape)) return vectorOperation(operator, left, right, context);
  if (left.shape.kind === 'complex' || right.shape.kind === 'complex')
    return complexOperation(operator, left, right, context);
  return numberOperation(operator, left, right, context);
}

/** Negative, zero or positive; NaN where there is no order. Undefined if the two cannot be compared as numbers. */
function order(left: Value, right: Value, context: Context): number | undefined {
  const sign = (one: bigint, other: bigint): number => (one < other ? -1 : one > other ? 1 : 0);
  if (isNumeric(left.shape) && isNumeric(right.shape)) {
    const type = commonType(left, right);
    if (type.kind === 'integer') return sign(fitted(left, type), fitted(right, type));
    return reals.compare(cast(left, type, context).toReal(), cast(right, type, context).toReal());
  }
  if (![left, right].every(({ shape }) => isIntegral(shape) || shape.kind === 'pointer')) return undefined;
  const bits = left.env.arch.addressSize * 8;
  return sign(BigInt.asUintN(bits, left.toInteger()), BigInt.asUintN(bits, right.toInteger()));
}

function equalWholes(left: Value, right: Value, context: Context): boolean {
  if (left.shape.kind === 'complex' || right.shape.kind === 'complex') {
    const others = asComplex(right, context);
    return asComplex(left, context).every((part, index) => compare('==', part, others[index], context));
  }
  if (left.shape.kind !== right.shape.kind || left.size !== right.size) {
    throw new DebuggerError('Invalid type combination in equality test.');
  }
  return Buffer.compare(left.bytes, right.bytes) === 0;
}

export function compare(
  operator: ComparisonOperator,
  first: Value,
  second: Value,
  context: Context,
): boolean {
  const left = decay(first, context);
  const right = decay(second, context);
  const sign =
    left.shape.kind === 'pointer' ? order(...commonBase(left, right), context) : order(left, right, context);
  if (operator === '==' || operator === '!=') {
    return (sign === undefined ? equalWholes(left, right, context) : sign === 0) === (operator === '==');
  }
  if (sign === undefined) throw new DebuggerError('Invalid type combination in ordering comparison.');
  return operator === '<'
    ? sign < 0
    : operator === '>'
      ? sign > 0
      : operator === '<='
        ? sign <= 0
        : sign >= 0;
}

const UNARY_FAULTS = {
  '+': 'Argument to positive operation not a number.',
  '-': 'Argument to negate operation not a number.',
  '~': 'Argument to complement operation not an integer, boolean.',
} as const;

export function unaryArithmetic(operator: '+' | '-' | '~', operand: Value, context: Context): Value {
  const value = referent(operand);
  const { env, shape, type } = value;
  if (isIntegral(shape)) {
    const integer = value.toInteger();
    return Value.ofInteger(
      env,
      promotedType(value),
      operator === '-' ? -integer : operator === '~' ? ~integer : integer,
    );
  }
  if (isDecimal(shape) && operator === '-')
    return Value.ofDecimal(env, shape, negateDecimal(value.toDecimal()));
  if (shape.kind === 'float' && operator !== '~') {
    return operator === '-'
      ? Value.ofReal(env, shape, reals.negate(value.toReal()))
      : Value.ofBytes(env, shape, value.bytes);
  }
  if (isVector(shape))
    return makeVector(
      type,
      elementsOf(value).map((each) => unaryArithmetic(operator, each, context)),
      context,
    );
  if (shape.kind !== 'complex') throw new DebuggerError(UNARY_FAULTS[operator]);
  // On a complex number, ~ is the conjugate.
  const [real, imaginary] = complexParts(value);
  const apply = (each: '+' | '-', part: Value): Value => unaryArithmetic(each, part, context);
  return makeComplex(
    type,
    apply(operator === '-' ? '-' : '+', real),
    apply(operator === '+' ? '+' : '-', imaginary),
    context,
  );
}

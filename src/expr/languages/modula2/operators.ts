import { DebuggerError } from '../../../support/errors.ts';
import { bare, type Type } from '../../../symbols/types.ts';
import { rangeFault, typeFault } from '../../checks.ts';
import type { Context } from '../../context.ts';
import type { ArithmeticOperator, ComparisonOperator } from '../../expression.ts';
import { arithmetic, compare } from '../../operators/arithmetic.ts';
import { cast } from '../../operators/cast.ts';
import { isIntegral } from '../../operators/kinds.ts';
import { isSigned, Value } from '../../value.ts';
import { bitsOf, combineSets, memberTypeOf, relateSets, withBits } from './sets.ts';
import { BOOLEAN, CONSTANT, declare, isCharacter } from './types.ts';

export const truth = (holds: boolean, { env }: Context): Value =>
  Value.ofInteger(env, BOOLEAN, BigInt(holds));

export function limitsOf(type: Type): [least: bigint, greatest: bigint] {
  const shape = bare(type);
  if (shape.kind === 'enum' && shape.enumerators.length > 0) {
    const values = shape.enumerators.map(({ value }) => value).sort((one, other) => Number(one - other));
    return [values[0], values[values.length - 1]];
  }
  if (shape.kind !== 'integer') throw new DebuggerError(`${declare(type)} is not an ordinal type.`);
  if (shape.meaning === 'boolean') return [0n, 1n];
  const beyond = 1n << BigInt(shape.size * 8 - Number(shape.signed));
  return [shape.signed ? -beyond : 0n, beyond - 1n];
}

/** The value of an ordinal type that has that number. */
export function ordinal(type: Type, number: bigint, context: Context): Value {
  const [least, greatest] = limitsOf(type);
  if (number < least || number > greatest)
    rangeFault(`${number} is out of range for ${declare(type)}.`, context);
  return Value.ofInteger(context.env, type, number);
}

/** Types of one family go together. Pointers count as numbers, and so does BOOLEAN, which gm2 calls INTEGER. */
function familyOf({ type, shape }: Value): string {
  if (isCharacter(type)) return 'character';
  return shape.kind === 'pointer' ? 'integer' : shape.kind;
}

function checkTypes(left: Value, right: Value, context: Context, signsMatter = false): void {
  const wholes = [left, right].every(({ shape }) => shape.kind === 'integer' && shape !== CONSTANT);
  const signsDiffer = signsMatter && wholes && isSigned(left.shape) !== isSigned(right.shape);
  if (familyOf(left) !== familyOf(right) || signsDiffer)
    typeFault(`Type mismatch: ${declare(left.type)} and ${declare(right.type)}.`, context);
}

const isSet = ({ type }: Value): boolean => memberTypeOf(type) !== undefined;

function wholeOperation(operator: string, left: bigint, right: bigint): bigint {
  if (operator === '+' || operator === '-') return operator === '+' ? left + right : left - right;
  if (operator === '*') return left * right;
  if (right === 0n) throw new DebuggerError('Division by zero');
  if (operator === '/') return left / right;
  // DIV and MOD leave a remainder that is never negative, as in the fourth edition and ISO.
  const modulus = right < 0n ? -right : right;
  const remainder = ((left % modulus) + modulus) % modulus;
  return operator === 'MOD' ? remainder : (left - remainder) / right;
}

export function calculate(operator: string, left: Value, right: Value, context: Context): Value {
  if (isSet(left) || isSet(right)) return combineSets(operator, left, right);
  checkTypes(left, right, context, true);
  if (isIntegral(left.shape) && isIntegral(right.shape)) {
    const rightWins = left.type === CONSTANT || (right.type !== CONSTANT && right.size > left.size);
    return ordinal(
      rightWins ? right.type : left.type,
      wholeOperation(operator, left.toInteger(), right.toInteger()),
      context,
    );
  }
  if (operator === 'DIV' || operator === 'MOD')
    throw new DebuggerError('Integer-only operation on floating point number.');
  return arithmetic(operator as ArithmeticOperator, left, right, context);
}

export function relate(operator: ComparisonOperator, left: Value, right: Value, context: Context): boolean {
  if (isSet(left) || isSet(right)) return relateSets(operator, left, right);
  if (left.shape.kind === 'array' || right.shape.kind === 'array')
    throw new DebuggerError('Arrays cannot be compared.');
  checkTypes(left, right, context);
  const widened = (value: Value): Value =>
    isIntegral(value.shape) ? cast(value, context.env.types.int128, context) : value;
  return compare(operator, widened(left), widened(right), context);
}

/** What an assignment stores. */
export function conform(source: Value, target: Value, context: Context): Value {
  const { env, type, shape } = target;
  if (isSet(source)) {
    bitsOf(target);
    return withBits(env, type, bitsOf(source));
  }
  if (shape.kind === 'array' && isCharacter(shape.element) && isCharacter(source.type))
    return Value.ofBytes(env, type, Buffer.concat([source.bytes], shape.size));
  checkTypes(target, source, context);
  return isIntegral(shape) && isIntegral(source.shape)
    ? ordinal(type, source.toInteger(), context)
    : cast(source, type, context);
}

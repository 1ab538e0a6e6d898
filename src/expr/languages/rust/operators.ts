/* The operators and literals whose meaning in Rust is not C's. */
import { integerBytes } from '../../../support/bytes.ts';
import { DebuggerError } from '../../../support/errors.ts';
import { arrayOf, type StructType, type Type } from '../../../symbols/types.ts';
import type { Evaluation } from '../../context.ts';
import type { ArithmeticOperator, Expression } from '../../expression.ts';
import { cast } from '../../operators/cast.ts';
import { addressInProgram, isIntegral } from '../../operators/kinds.ts';
import { isSlice } from '../../printers/rust.ts';
import { checkValueSize, Value } from '../../value.ts';
import { madeStruct, UNIT, usize, variantsOf } from './types.ts';

export interface Range {
  readonly start?: Expression;
  readonly end?: Expression;
  readonly inclusive: boolean;
}

export function special(
  name: string,
  operands: readonly (Expression | undefined)[],
  evaluate: (evaluation: Evaluation) => Value,
): Expression {
  return { op: 'special', name, operands: operands.filter((each) => each !== undefined), evaluate };
}

export function makeSlice({ env }: Value, type: Type, address: bigint, length: bigint): Value {
  const words = [address, length].map((each) => Value.ofInteger(env, usize(env), each).bytes);
  return Value.ofBytes(env, type, Buffer.concat(words));
}

/** A cast that also makes a slice of an array, or of a string literal, which it copies into the program. */
export function convert(value: Value, type: Type, evaluation: Evaluation): Value {
  const { context, live } = evaluation;
  const { shape, env } = value;
  if (!live) return evaluation.placeholder(type);
  const isPointer = shape.kind === 'pointer';
  const array = isPointer ? env.space.resolve(shape.target) : shape;
  if (array.kind !== 'array' || !isSlice(env.space.resolve(type))) return cast(value, type, context);
  const address = isPointer ? value.toInteger() : addressInProgram(value, context);
  return makeSlice(value, type, address, BigInt(array.count ?? 0));
}

export function castOf(operand: Expression, type: Type): Expression {
  return isSlice(type)
    ? special('as', [operand], (evaluation) => convert(evaluation.value(operand), type, evaluation))
    : { op: 'cast', type, operand };
}

/** An argument or an assigned value, which becomes a slice where one is expected. */
export function coerced(operand: Expression): Expression {
  return {
    op: 'special',
    name: 'coerce',
    operands: [operand],
    evaluate(evaluation, expected) {
      const value = evaluation.value(operand);
      return expected && isSlice(expected) ? convert(value, expected, evaluation) : value;
    },
  };
}

export function assignment(
  left: Expression,
  operator: ArithmeticOperator | undefined,
  right: Expression,
): Expression {
  const node: Expression = { op: 'assign', operator, left, right: coerced(right) };
  return special('assign', [node], (evaluation) =>
    Value.ofBytes(evaluation.value(node).env, UNIT, new Uint8Array()),
  );
}

/** `!` is logical on a bool and bitwise on a number. */
export function negation(operand: Expression): Expression {
  return special('!', [operand], (evaluation) => {
    const value = evaluation.value(operand);
    const { shape, env, type } = value;
    if (!isIntegral(shape))
      throw new DebuggerError('Argument to complement operation not an integer, boolean.');
    const isBoolean = shape.kind === 'integer' && shape.meaning === 'boolean';
    return Value.ofInteger(env, type, isBoolean ? BigInt(value.toInteger() === 0n) : ~value.toInteger());
  });
}

/** `[element; count]` */
export function repeated(element: Expression, count: Expression): Expression {
  return special('repeat', [element, count], (evaluation) => {
    const { env, type, bytes } = evaluation.value(element);
    const copies = Number(evaluation.value(count).toInteger());
    if (copies < 0) throw new DebuggerError('Array with negative number of elements');
    const array = arrayOf(type, copies);
    checkValueSize(env, array, array.size);
    return Value.ofBytes(env, array, Buffer.alloc(array.size, array.size > 0 ? bytes : 0));
  });
}

export function rangeOf({ start, end, inclusive }: Range): Expression {
  return special('range', [start, end], (evaluation) => {
    const bounds = Object.entries({ start, end }).flatMap(([name, node]) =>
      node ? [[name, evaluation.value(node)] as const] : [],
    );
    if (new Set(bounds.map(([, { shape }]) => shape.kind)).size > 1)
      throw new DebuggerError('Range expression with different types');
    const kind = (start ? (end ? '' : 'From') : end ? 'To' : 'Full') + (inclusive ? 'Inclusive' : '');
    const type = madeStruct(
      `std::ops::Range${kind}`,
      bounds.map(([name, value]) => [name, value.type]),
    );
    return Value.ofBytes(evaluation.context.env, type, Buffer.concat(bounds.map(([, value]) => value.bytes)));
  });
}

/** If `type` is a variant of `outer`, the result is of that enum, with its tag set. */
export function structOf(
  type: StructType,
  outer: Type | undefined,
  fields: ReadonlyMap<string, Expression>,
  base: Expression | undefined,
): Expression {
  for (const name of fields.keys())
    if (!type.members.some((each) => each.name === name))
      throw new DebuggerError(`There is no member named ${name}.`);
  const missing = type.members.find(({ name = '' }) => !fields.has(name));
  if (missing && !base && type.keyword !== 'union')
    throw new DebuggerError(`Missing field ${missing.name} in the value of ${type.name}`);
  const whole = outer?.kind === 'struct' ? outer : undefined;
  const variant = whole && variantsOf(whole).find((each) => each.type.name === type.name)?.variant;
  const tag = whole?.members.find(({ isDiscriminant }) => isDiscriminant);
  return special('struct', [...fields.values(), base], (evaluation) => {
    const { env } = evaluation.context;
    const result = variant ? whole : type;
    checkValueSize(env, result, result.size);
    const bytes = new Uint8Array(result.size);
    if (base) bytes.set(convert(evaluation.value(base), type, evaluation).bytes);
    for (const { name = '', type: wanted, bitOffset } of type.members) {
      const node = fields.get(name);
      if (node) bytes.set(convert(evaluation.value(node), wanted, evaluation).bytes, bitOffset / 8);
    }
    if (tag && variant?.discriminant !== undefined)
      bytes.set(integerBytes(variant.discriminant, tag.type.size, env.arch.byteOrder), tag.bitOffset / 8);
    return Value.ofBytes(env, result, bytes);
  });
}

/* Fields, indexes and slices, which all look through references. */
import { DebuggerError, orUndefined } from '../../../support/errors.ts';
import { arrayOf, type StructType } from '../../../symbols/types.ts';
import type { Evaluation } from '../../context.ts';
import { evaluate } from '../../evaluate.ts';
import { type Expression, subexpressions } from '../../expression.ts';
import { findMember, subscript } from '../../operators/access.ts';
import { pointee } from '../../operators/kinds.ts';
import { field, integer, truthValue } from '../../printers/layout.ts';
import { applyFromLayout, sameText } from '../../printers/operations.ts';
import { isSlice } from '../../printers/rust.ts';
import type { Value } from '../../value.ts';
import { makeSlice, type Range, special } from './operators.ts';
import { concreteObject, isTraitObject } from './traits.ts';
import { activeVariant, hasNumberedFields, sliceType, STR, U8 } from './types.ts';

/** A chain of pointers this long is a cycle. */
const LONGEST_CHAIN = 100;

/** What a reference, Box, Rc, Arc or trait object points to. */
function follow(value: Value, evaluation: Evaluation): Value | undefined {
  const { shape } = value;
  if (shape.kind === 'pointer')
    return evaluation.live ? pointee(value) : evaluation.placeholder(shape.target);
  if (isTraitObject(value)) return concreteObject(value, evaluation.context);
  return applyFromLayout(value, '*', [], evaluation);
}

/** The value, and then all that it leads to. */
export function* autoderef(value: Value, evaluation: Evaluation): Generator<Value> {
  let each: Value | undefined = value;
  for (let step = 0; each && step < LONGEST_CHAIN; step++) {
    yield each;
    each = follow(each, evaluation);
  }
}

function innermost(value: Value, evaluation: Evaluation): Value {
  return [...autoderef(value, evaluation)].at(-1) ?? value;
}

function hasEffects(node: Expression): boolean {
  return [...subexpressions(node)].some(
    (each) => each.op === 'assign' || each.op === 'call' || (each.op === 'special' && each.name === 'call'),
  );
}

function inVariant(variant: Value, shape: StructType, key: string | number): Value {
  const { name, members } = shape;
  const isNumbered = hasNumberedFields(shape);
  const member = members.find((each) => each.name === (typeof key === 'number' ? `__${key}` : key));
  if (member) return variant.member(member);
  if (typeof key === 'number' && (isNumbered || members.length === 0))
    throw new DebuggerError(
      `Cannot access field ${key} of variant ${name}, there are only ${members.length} fields`,
    );
  if (typeof key === 'number') throw new DebuggerError(`Variant ${name} is not a tuple variant`);
  throw new DebuggerError(
    isNumbered
      ? `Attempting to access named field ${key} of tuple variant ${name}, which has only anonymous fields`
      : `Could not find field ${key} of struct variant ${name}`,
  );
}

function selectField(operand: Value, key: string | number, evaluation: Evaluation): Value {
  let last = operand;
  for (last of autoderef(operand, evaluation)) {
    const variant = activeVariant(last);
    if (variant?.shape.kind === 'struct') return inVariant(variant, variant.shape, key);
    const name = typeof key === 'number' ? `__${key}` : key;
    const path = last.shape.kind === 'struct' ? findMember(last.shape, name, last.env.space) : undefined;
    if (path) return path.reduce((outer, member) => outer.member(member), last);
  }
  const { shape } = last;
  if (shape.kind !== 'struct')
    throw new DebuggerError('Attempt to extract a component of a value that is not a structure.');
  if (typeof key === 'string') throw new DebuggerError(`There is no member named ${key}.`);
  throw new DebuggerError(
    shape.members.length === 0 || hasNumberedFields(shape)
      ? `Cannot access field ${key} of ${shape.name}, there are only ${shape.members.length} fields`
      : `Attempting to access anonymous field ${key} of type ${shape.name}, which is not a tuple, tuple struct, or tuple-like variant`,
  );
}

export function fieldOf(operand: Expression, key: string | number): Expression {
  const node = special('field', [operand], (evaluation) => {
    // An enum's fields depend on its value, so that is read even when only a type is wanted.
    const real =
      evaluation.live || hasEffects(operand)
        ? undefined
        : orUndefined(() => evaluate(node, evaluation.context));
    return real ? evaluation.placeholder(real.type) : selectField(evaluation.value(operand), key, evaluation);
  });
  return node;
}

export function indexOf(operand: Expression, position: Expression): Expression {
  return special('index', [operand, position], (evaluation) => {
    const [given, index] = [evaluation.value(operand), evaluation.value(position)];
    const value = innermost(given, evaluation);
    const { shape } = value;
    const known = applyFromLayout(value, '[]', [index], evaluation);
    if (known) return known;
    if (shape.kind !== 'array' && given.shape.kind !== 'pointer')
      throw new DebuggerError('Cannot subscript non-array type');
    if (shape.kind === 'array' && evaluation.live)
      checkIndex(index.toInteger(), BigInt(shape.count ?? 0) - 1n);
    const element = subscript(shape.kind === 'array' ? value : given, index, evaluation.context);
    return evaluation.live ? element : evaluation.placeholder(element.type);
  });
}

function checkIndex(index: bigint, highest: bigint): void {
  if (index < 0n) throw new DebuggerError('Index less than zero');
  if (index > highest) throw new DebuggerError('Index greater than length');
}

/** The first element of something that can be sliced, and how many there are. */
function elementsOf(value: Value): { first: Value; length: bigint; isText: boolean } {
  const { shape, env } = value;
  if (shape.kind === 'array')
    return { first: value.part(shape.element, 0), length: BigInt(shape.count ?? 0), isText: false };
  const layout = env.printers.layoutOf(value);
  const data = layout?.methods?.as_ptr as (() => Value) | undefined;
  if (!layout || !data)
    throw new DebuggerError('Cannot slice a value that is not an array, slice, Vec or String');
  return { first: pointee(data()), length: BigInt(layout.count ?? 0), isText: layout.hint === 'string' };
}

export function sliceOf(operand: Expression, { start, end, inclusive }: Range): Expression {
  return special('slice', [operand, start, end], (evaluation) => {
    const value = innermost(evaluation.value(operand), evaluation);
    const { env } = value;
    const { first, length, isText } = elementsOf(value);
    // gdb's name for a slice that the program has no type for.
    const made = isText ? sliceType(STR, U8, env) : sliceType('&[*gdb*]', first.type, env);
    const type = value.shape.name?.startsWith('&') && isSlice(value.shape) ? value.type : made;
    if (!evaluation.live) return evaluation.placeholder(type);
    const low = start ? evaluation.value(start).toInteger() : 0n;
    const high = end ? evaluation.value(end).toInteger() + BigInt(inclusive) : length;
    checkIndex(low, length);
    if (high < low) throw new DebuggerError('Low index greater than high index');
    if (high > length) throw new DebuggerError('High index greater than length');
    if (first.address === undefined) throw new DebuggerError('Only values in memory can be sliced.');
    return makeSlice(value, type, first.address + low * BigInt(first.size), high - low);
  });
}

/** `*` on a pointer that is a struct, and the comparison of strings by their text. */
export function applyOperator(
  operator: string,
  operands: readonly Value[],
  evaluation: Evaluation,
): Value | undefined {
  const [value, other] = operands;
  if (operator === '*' && operands.length === 1) {
    if (!isSlice(value.shape)) return follow(value, evaluation);
    const first = pointee(field(value, 'data_ptr'));
    return first.retyped(arrayOf(first.type, evaluation.live ? Number(integer(value, 'length')) : undefined));
  }
  if (operator !== '==' && operator !== '!=') return undefined;
  const same = evaluation.live ? sameText(value, other) : true;
  return same === undefined ? undefined : truthValue(value.env, same === (operator === '=='));
}

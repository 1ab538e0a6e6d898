import { DebuggerError } from '../../support/errors.ts';
import type { StructType, Type } from '../../symbols/types.ts';
import { Value } from '../value.ts';
import { basesLike, classOf, descend, sameClass } from './bases.ts';
import { wholeObject } from './run-time-types.ts';

function toBase(object: Value, from: StructType, to: StructType): Value | undefined {
  const [first, second] = basesLike(object.env.space, from, to);
  if (second) throw new DebuggerError(`base class '${to.name}' is ambiguous in type '${from.name}'`);
  return first && descend(object, first.path);
}

function toDerived(object: Value, from: StructType, to: StructType): Value | undefined {
  const { env } = object;
  const way = basesLike(env.space, to, from).at(0)?.path;
  if (!way) return undefined;
  const whole = wholeObject(object);
  const found =
    whole?.shape.kind === 'struct' &&
    basesLike(env.space, whole.shape, to).length === 1 &&
    toBase(whole, whole.shape, to);
  if (found || way.some(({ base }) => base === 'virtual')) return found || undefined;
  return object.part(to, -way.reduce((sum, { bitOffset }) => sum + bitOffset / 8, 0));
}

function convertObject(
  object: Value,
  from: StructType | undefined,
  to: StructType | undefined,
): Value | undefined {
  if (!from?.details || !to?.details || sameClass(from, to)) return undefined;
  return toBase(object, from, to) ?? toDerived(object, from, to);
}

/** Converts an object, or a pointer to one, up or down its hierarchy. Undefined if the classes are not related. */
export function convertClass(value: Value, type: Type): Value | undefined {
  const { env, shape } = value;
  const { space } = env;
  const to = space.resolve(type);
  if (shape.kind === 'struct') return convertObject(value, shape, classOf(space, to))?.retyped(type);
  if (shape.kind !== 'pointer' || to.kind !== 'pointer') return undefined;
  const [from, goal] = [classOf(space, shape.target), classOf(space, to.target)];
  if (!from?.details || value.toInteger() === 0n) return undefined;
  const address = convertObject(Value.at(env, from, value.toInteger()), from, goal)?.address;
  return address === undefined ? undefined : Value.ofInteger(env, type, address);
}

/** Pointers into one object are compared as pointers to the base. */
export function commonBase(left: Value, right: Value): [Value, Value] {
  const { space } = left.env;
  const [first, second] = [left, right].map(({ shape }) =>
    shape.kind === 'pointer' ? classOf(space, shape.target) : undefined,
  );
  if (!first?.details || !second) return [left, right];
  if (basesLike(space, first, second).length === 1) return [convertClass(left, right.type) ?? left, right];
  return [left, (basesLike(space, second, first).length === 1 && convertClass(right, left.type)) || right];
}

/** Zero is a member's offset, so the null pointer to a data member is -1. */
export function memberPointerFrom(integer: Value, type: Type): Value {
  const { env } = integer;
  const isNullData = integer.toInteger() === 0n && env.space.resolve(type).size === env.arch.addressSize;
  return Value.ofInteger(env, type, isNullData ? -1n : integer.toInteger());
}

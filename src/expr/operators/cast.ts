import { DebuggerError } from '../../support/errors.ts';
import { type ArrayType, arrayOf, type ComplexType, type Type } from '../../symbols/types.ts';
import { convertClass, memberPointerFrom } from '../classes/conversions.ts';
import type { Context } from '../context.ts';
import { Value } from '../value.ts';
import {
  complexParts,
  decay,
  isDecimal,
  isIntegral,
  isNumeric,
  isTrue,
  isVector,
  referent,
} from './kinds.ts';

export function makeComplex(type: Type, real: Value, imaginary: Value, context: Context): Value {
  const { part } = context.env.space.resolve(type) as ComplexType;
  return Value.ofBytes(
    context.env,
    type,
    Buffer.concat([real, imaginary].map((each) => cast(each, part, context).bytes)),
  );
}

/** Converts a value to a type, as a cast or an assignment does. */
export function cast(operand: Value, type: Type, context: Context): Value {
  if (operand.type === type) return operand;
  const { env } = context;
  const to = env.space.resolve(type);
  if (to.kind === 'void') return Value.ofBytes(env, type, new Uint8Array(1));
  if (to.kind === 'array') return castToArray(referent(operand), type, to, context);
  if (to.kind === 'pointer' && to.reference) {
    const object = referent(operand);
    const isSame = object.shape.name !== undefined && object.shape.name === env.space.resolve(to.target).name;
    const target = isSame || object.shape.kind === 'pointer' ? object : cast(object, to.target, context);
    if (target.address === undefined)
      throw new DebuggerError('Attempt to take address of value not located in memory.');
    return Value.ofInteger(env, type, target.address);
  }
  const value = decay(operand, context);
  const from = value.shape;
  const related = convertClass(value, type);
  if (related) return related;
  if (to.kind === 'member-pointer' && isIntegral(from)) return memberPointerFrom(value, type);
  if (to.kind === 'complex') return castToComplex(value, type, context);
  if (from.kind === 'complex' && isNumeric(to)) return cast(complexParts(value)[0], type, context);
  if (isDecimal(to) && isDecimal(from)) return Value.ofDecimal(env, type, value.toDecimal());
  if (to.kind === 'float' && isNumeric(from)) {
    const unchanged = from.kind === 'float' && from.format === to.format && from.size === to.size;
    return unchanged ? Value.ofBytes(env, type, value.bytes) : Value.ofReal(env, type, value.toReal());
  }
  const fromScalar = isNumeric(from) || from.kind === 'pointer' || from.kind === 'member-pointer';
  if (fromScalar && (isIntegral(to) || to.kind === 'pointer')) {
    const isBoolean = to.kind === 'integer' && to.meaning === 'boolean';
    return Value.ofInteger(env, type, isBoolean ? BigInt(isTrue(value)) : value.toInteger());
  }
  return reinterpret(value, type);
}

function reinterpret(value: Value, type: Type): Value {
  const to = value.env.space.resolve(type);
  if (to.size === value.size && value.shape.kind !== 'void') return value.retyped(type);
  if (isVector(to) && isVector(value.shape)) {
    throw new DebuggerError('Cannot convert between vector values of different sizes');
  }
  if (isVector(to) && isNumeric(value.shape))
    throw new DebuggerError('can only cast scalar to vector of same size');
  if (value.address !== undefined) return value.retyped(type);
  throw new DebuggerError('Invalid cast.');
}

function castToComplex(value: Value, type: Type, context: Context): Value {
  if (value.shape.kind === 'complex') return makeComplex(type, ...complexParts(value), context);
  if (!isNumeric(value.shape)) throw new DebuggerError('cannot cast non-number to complex');
  return makeComplex(type, value, Value.ofInteger(context.env, context.env.types.int, 0n), context);
}

function castToArray(value: Value, type: Type, to: ArrayType, context: Context): Value {
  const { size } = context.env.space.resolve(to.element);
  if (to.count === undefined && size > 0) {
    if (value.size % size !== 0) context.warn('array element type size does not divide object size in cast');
    return value.part(arrayOf(to.element, Math.floor(value.size / size)), 0);
  }
  // A string or a list in braces may be shorter than the array that it is to fill.
  if (value.shape.kind === 'array' && !value.home && !to.vector && value.size !== to.size) {
    if (value.size > to.size) throw new DebuggerError('Too many array elements');
    return Value.ofBytes(context.env, type, Buffer.concat([value.bytes], to.size));
  }
  return reinterpret(value, type);
}

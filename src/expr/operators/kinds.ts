import { DebuggerError } from '../../support/errors.ts';
import { isZero } from '../../support/float/real.ts';
import type { ArrayType, BareType, ComplexType, Type } from '../../symbols/types.ts';
import type { Context } from '../context.ts';
import { Value } from '../value.ts';

export function isIntegral(shape: BareType): boolean {
  return shape.kind === 'integer' || shape.kind === 'enum' || shape.kind === 'flags';
}

export function isNumeric(shape: BareType): boolean {
  return isIntegral(shape) || shape.kind === 'float';
}

export function isDecimal(shape: BareType): boolean {
  return shape.kind === 'float' && shape.format === 'decimal';
}

export function isVector(shape: BareType): shape is ArrayType {
  return shape.kind === 'array' && shape.vector === true;
}

export function isAggregate(shape: BareType): boolean {
  return shape.kind === 'array' || shape.kind === 'struct';
}

export function elementsOf(value: Value): Value[] {
  const { element, count = 0 } = value.shape as ArrayType;
  const { size } = value.env.space.resolve(element);
  return Array.from({ length: count }, (_, index) => value.part(element, index * size));
}

export function complexParts(value: Value): [Value, Value] {
  const { part } = value.shape as ComplexType;
  return [value.part(part, 0), value.part(part, part.size)];
}

export function pointerTo(value: Value, address: bigint, target = value.type): Value {
  return Value.ofInteger(value.env, value.env.types.pointerTo(target), address);
}

/** What a C++ reference refers to; any other value as it is. */
export function referent(value: Value): Value {
  const { shape } = value;
  return shape.kind === 'pointer' && shape.reference ? pointee(value) : value;
}

export function pointee(pointer: Value): Value {
  const { shape, home, env } = pointer;
  if (shape.kind !== 'pointer') throw new DebuggerError('Attempt to take contents of a non-pointer value.');
  const hidden = home?.storage.pointee?.(home.offset);
  return hidden
    ? Value.in(env, shape.target, hidden.storage, hidden.offset)
    : Value.at(env, shape.target, pointer.toInteger()).described();
}

/** The value's address. An array that only the debugger has, such as a string, is first copied into the program. */
export function addressInProgram(value: Value, context: Context): bigint {
  if (value.address !== undefined) return value.address;
  if (value.shape.kind !== 'array' || value.shape.vector || value.home?.storage.registerName) {
    throw new DebuggerError('Attempt to take address of value not located in memory.');
  }
  const address = context.allocate(value.size);
  value.env.memory.write(address, value.bytes);
  return address;
}

/** A value that has an address: itself, or a copy in the program's heap. */
export function inMemory(value: Value, context: Context): Value {
  if (value.address !== undefined && !value.home?.bitField) return value;
  const address = context.allocate(Math.max(1, value.size));
  value.env.memory.write(address, value.bytes);
  return Value.at(value.env, value.type, address);
}

/** Turns an array or a function into a pointer, as C does wherever one is used. */
export function decay(operand: Value, context: Context): Value {
  const value = referent(operand);
  const { shape } = value;
  if (shape.kind === 'array' && !shape.vector)
    return pointerTo(value, addressInProgram(value, context), shape.element);
  return shape.kind === 'function' ? pointerTo(value, addressInProgram(value, context)) : value;
}

export function toAddress(value: Value, context: Context): bigint {
  return BigInt.asUintN(value.env.arch.addressSize * 8, decay(value, context).toInteger());
}

export function isTrue(operand: Value): boolean {
  const value = referent(operand);
  const { shape } = value;
  if (shape.kind === 'float') return !isZero(value.toReal());
  if (shape.kind === 'complex') return complexParts(value).some(isTrue);
  if (isIntegral(shape) || shape.kind === 'pointer') return value.toInteger() !== 0n;
  if (shape.kind === 'function' || (shape.kind === 'array' && !shape.vector)) return value.address !== 0n;
  return value.bytes.some((byte) => byte !== 0);
}

export function canDereference({ space }: Value['env'], type: Type): boolean {
  const shape = space.resolve(type);
  return shape.kind === 'pointer' && !shape.reference && space.resolve(shape.target).kind !== 'void';
}

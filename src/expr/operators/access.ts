import { DebuggerError } from '../../support/errors.ts';
import { arrayOf, type Member, type StructType } from '../../symbols/types.ts';
import type { ProgramSpace } from '../../symbols/program-space.ts';
import { rangeFault } from '../checks.ts';
import type { Context } from '../context.ts';
import { checkValueSize, Value } from '../value.ts';
import { strideOf } from './arithmetic.ts';
import { addressInProgram, decay, isIntegral, pointee, pointerTo, referent } from './kinds.ts';

/** The way to a member, through any anonymous structs and unions. */
export function findMember(
  struct: StructType,
  name: string,
  space: ProgramSpace,
  depth = 0,
): Member[] | undefined {
  const direct = struct.members.find((member) => member.name === name);
  if (direct) return [direct];
  for (const member of struct.members) {
    const inner = member.name === undefined && depth < 100 ? space.resolve(member.type) : undefined;
    const rest = inner?.kind === 'struct' ? findMember(inner, name, space, depth + 1) : undefined;
    if (rest) return [member, ...rest];
  }
  return undefined;
}

/** As in gdb, `.` and `->` each follow any number of pointers. */
export function selectMember(
  operand: Value,
  name: string,
  arrow: boolean,
  follow: (pointer: Value) => Value,
): Value {
  let value = operand;
  for (let depth = 0; depth < 100 && value.shape.kind !== 'struct'; depth++) {
    const { shape } = value;
    if (shape.kind === 'pointer') value = follow(value);
    else if (shape.kind === 'array') value = value.part(shape.element, 0);
    else break;
  }
  if (value.shape.kind !== 'struct') {
    throw new DebuggerError(
      `Attempt to extract a component of a value that is not a structure${arrow ? ' pointer' : ''}.`,
    );
  }
  const path = findMember(value.shape, name, value.env.space);
  if (!path) throw new DebuggerError(`There is no member named ${name}.`);
  return path.reduce((outer, member) => outer.member(member), value);
}

export function subscript(operand: Value, position: Value, context: Context): Value {
  const value = referent(operand);
  const index = referent(position);
  const { shape, env } = value;
  if (shape.kind !== 'array' && shape.kind !== 'pointer') {
    const commutes = isIntegral(shape) && (index.shape.kind === 'array' || index.shape.kind === 'pointer');
    if (commutes) return subscript(index, value, context);
    const { name } = shape;
    throw new DebuggerError(
      name ? `cannot subscript something of type \`${name}'` : 'cannot subscript requested type',
    );
  }
  const at = index.toInteger();
  if (shape.kind === 'pointer') {
    if (value.home?.storage.pointee?.(value.home.offset))
      return pointee(value).part(shape.target, Number(at * strideOf(value)));
    return Value.at(env, shape.target, value.toInteger() + at * strideOf(value));
  }
  const offset = (at - BigInt(shape.lowerBound)) * BigInt(env.space.resolve(shape.element).size);
  if (offset >= 0n && offset < BigInt(shape.size)) return value.part(shape.element, Number(offset));
  if (value.address === undefined || shape.vector) throw new DebuggerError('no such vector element');
  if (shape.count) rangeFault('array or string index out of range', context);
  return Value.at(env, shape.element, value.address + offset);
}

export function dereference(operand: Value, context: Context): Value {
  const value = referent(operand);
  const { shape, env } = value;
  if (shape.kind === 'array' && !shape.vector) return value.part(shape.element, 0);
  if (shape.kind === 'member-pointer')
    throw new DebuggerError('Attempt to dereference pointer to member without an object');
  // As a convenience, an integer is taken for the address of one.
  if (shape.kind === 'integer') return Value.at(env, env.types.int, value.toInteger());
  const target = pointee(decay(value, context));
  if (target.shape.kind === 'void') throw new DebuggerError('Attempt to dereference a generic pointer.');
  return target;
}

export function addressOf(operand: Value, context: Context): Value {
  const value = referent(operand);
  return pointerTo(value, addressInProgram(value, context));
}

/** `first@count`: an array of `count` objects that starts with `first`. */
export function artificialArray(first: Value, length: Value): Value {
  if (!isIntegral(length.shape)) throw new DebuggerError('Non-integral right operand for "@" operator.');
  const { address, env } = referent(first);
  if (address === undefined) throw new DebuggerError("Only values in memory can be extended with '@'.");
  const count = length.toInteger();
  if (count < 1n) throw new DebuggerError(`Invalid number ${count} of repetitions.`);
  const type = {
    ...arrayOf(referent(first).type, Number(count)),
    size: referent(first).size * Number(count),
  };
  checkValueSize(env, type, type.size);
  return Value.at(env, type, address);
}

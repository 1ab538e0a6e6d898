import { integerBytes, readUnsigned } from '../../../support/bytes.ts';
import { DebuggerError } from '../../../support/errors.ts';
import { bare, type Type } from '../../../symbols/types.ts';
import type { Environment } from '../../context.ts';
import { Value } from '../../value.ts';
import { CARDINAL, CONSTANT, setType } from './types.ts';

const MOST_MEMBERS = 1024n;
const WORD_BITS = 32;

export function memberTypeOf(type: Type): Type | undefined {
  const shape = bare(type);
  return shape.kind === 'integer' ? shape.setOf : undefined;
}

/** gm2 describes a set as a CARDINAL, or as a record with no fields if it is larger. Both can serve as sets. */
export function bitsOf(set: Value): bigint {
  const { shape } = set;
  const serves =
    shape.kind === 'struct' ? shape.members.length === 0 : shape.kind === 'integer' && !shape.signed;
  if (!serves) throw new DebuggerError('The operand is not a set.');
  return readUnsigned(set.bytes, set.byteOrder);
}

export function withBits(env: Environment, type: Type, bits: bigint): Value {
  if (bits >> BigInt(type.size * 8)) throw new DebuggerError('A member is out of range for the set.');
  return Value.ofBytes(env, type, integerBytes(bits, type.size, env.arch.byteOrder));
}

/** The bits of the members from `first` to `last`. */
export function span(first: Value, last = first): bigint {
  const [low, high] = [first.toInteger(), last.toInteger()];
  if ([low, high].some((each) => each < 0n || each >= MOST_MEMBERS))
    throw new DebuggerError(`The members of a set must be from 0 to ${MOST_MEMBERS - 1n}.`);
  return high < low ? 0n : (1n << (high + 1n)) - (1n << low);
}

/** A set just large enough for its members. */
export function makeSet(env: Environment, element: Type, bits: bigint): Value {
  const size = Math.ceil(bits.toString(2).length / WORD_BITS) * (WORD_BITS / 8);
  return withBits(env, setType(element === CONSTANT ? CARDINAL : element, size), bits);
}

export function combineSets(operator: string, left: Value, right: Value): Value {
  const [one, other] = [bitsOf(left), bitsOf(right)];
  const bits = { '+': one | other, '-': one & ~other, '*': one & other, '/': one ^ other }[operator];
  if (bits === undefined) throw new DebuggerError(`${operator} is not an operation on sets.`);
  return makeSet(left.env, memberTypeOf(left.type) ?? memberTypeOf(right.type) ?? CARDINAL, bits);
}

export function relateSets(operator: string, left: Value, right: Value): boolean {
  const [one, other] = [bitsOf(left), bitsOf(right)];
  const holds = {
    '==': one === other,
    '!=': one !== other,
    '<=': (one & ~other) === 0n,
    '>=': (other & ~one) === 0n,
  }[operator];
  if (holds === undefined) throw new DebuggerError(`${operator} is not an operation on sets.`);
  return holds;
}

/** The members, as runs from the first to the last. */
export function runsOf(set: Value): [first: number, last: number][] {
  const digits = [...bitsOf(set).toString(2)].reverse().join('');
  return [...digits.matchAll(/1+/g)].map(({ index, 0: ones }) => [index, index + ones.length - 1]);
}

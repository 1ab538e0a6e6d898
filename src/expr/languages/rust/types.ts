/* Rust's own types, and how rustc describes tuples and enums. */
import { DebuggerError } from '../../../support/errors.ts';
import { floatType, integerType, type Member, type StructType, type Type } from '../../../symbols/types.ts';
import type { Environment } from '../../context.ts';
import type { Value } from '../../value.ts';

export const UNIT = integerType('()', 0, false);
export const BOOL = integerType('bool', 1, false, 'boolean');
export const CHAR = integerType('char', 4, false, 'character');
export const U8 = integerType('u8', 1, false);
/** The element of a string literal, which stays in the debugger until the program needs it. */
export const TEXT_BYTE = integerType('u8', 1, false, 'character');
export const STR = '&str';

export function usize(env: Environment): Type {
  return integerType('usize', env.arch.addressSize, false);
}

export function primitive(name: string, env: Environment): Type | undefined {
  const [, sign, bits] = /^([iu])(8|16|32|64|128|size)$/.exec(name) ?? [];
  if (sign) return integerType(name, bits === 'size' ? env.arch.addressSize : Number(bits) / 8, sign === 'i');
  if (name === 'f32') return floatType(name, 4, 'single');
  if (name === 'f64') return floatType(name, 8, 'double');
  return [BOOL, CHAR].find((each) => each.name === name);
}

/** A struct with its fields one after another. */
export function madeStruct(name: string, fields: readonly (readonly [string, Type])[]): StructType {
  let size = 0;
  const members = fields.map(([field, type]) => ({
    name: field,
    type,
    bitOffset: ((size += type.size) - type.size) * 8,
  }));
  return { kind: 'struct', keyword: 'struct', name, size, members, incomplete: false };
}

export function sliceType(name: string, element: Type, env: Environment): StructType {
  return madeStruct(name, [
    ['data_ptr', env.types.pointerTo(element)],
    ['length', usize(env)],
  ]);
}

/** rustc names the fields of a tuple, a tuple struct and a tuple variant `__0`, `__1`, … */
export function hasNumberedFields({ members }: StructType): boolean {
  return members.length > 0 && members.every(({ name = '' }) => /^__\d+$/.test(name));
}

export function isTuple({ name = '' }: StructType): boolean {
  return name.startsWith('(');
}

export function variantsOf({ members }: StructType): Member[] {
  return members.filter(({ variant }) => variant);
}

/** The part of an enum's value that its tag selects; undefined for a value that is no enum. */
export function activeVariant(value: Value): Value | undefined {
  const { shape } = value;
  const variants = shape.kind === 'struct' ? variantsOf(shape) : [];
  if (shape.kind !== 'struct' || variants.length === 0) return undefined;
  const place = shape.members.find(({ isDiscriminant }) => isDiscriminant);
  const tag = place && value.member(place);
  const matches = (wanted: bigint | undefined): boolean =>
    !!tag && wanted !== undefined && BigInt.asUintN(tag.size * 8, wanted - tag.toInteger()) === 0n;
  const active =
    variants.find(({ variant }) => matches(variant?.discriminant)) ??
    variants.find(({ variant }) => !tag || variant?.discriminant === undefined);
  if (!active) throw new DebuggerError(`No variant of ${shape.name} has the tag ${tag?.toInteger()}`);
  return value.member(active);
}

import type { ProgramSpace } from '../../../symbols/program-space.ts';
import type { Type } from '../../../symbols/types.ts';
import type { Passing, Scalar } from '../language.ts';

const WORD = 8;
const DEEPEST = 16;

function isSame(left: Scalar, right: Scalar): boolean {
  const isFloat = ({ type }: Scalar): boolean => type.kind === 'float';
  return (
    left.offset === right.offset && left.type.size === right.type.size && isFloat(left) === isFloat(right)
  );
}

/** The numbers and pointers in a type, in order. Undefined if it has an array, or variants that lie differently. */
function scalarsOf(space: ProgramSpace, declared: Type, offset: number, depth = 0): Scalar[] | undefined {
  const type = space.resolve(declared);
  if (type.size === 0) return [];
  if (type.kind === 'array' || depth > DEEPEST) return undefined;
  if (type.kind !== 'struct') return [{ type, offset }];
  const found: Scalar[] = [];
  for (const member of type.members) {
    const inner = scalarsOf(space, member.type, offset + member.bitOffset / 8, depth + 1);
    if (!inner) return undefined;
    found.push(...inner.filter((scalar) => !found.some((other) => isSame(other, scalar))));
  }
  found.sort((left, right) => left.offset - right.offset);
  const overlaps = found.some(
    (each, at) => at > 0 && each.offset < found[at - 1].offset + found[at - 1].type.size,
  );
  return overlaps ? undefined : found;
}

/**
 * Rust promises nothing here, but has always passed one or two scalars each in a register, and returned what is
 * large through memory. A function may also be `extern "C"`, which nothing shows, so a struct that C would pass
 * otherwise is unknown. Tuples and enums cannot be such a function's.
 */
export function passing(type: Type, way: 'argument' | 'result', space: ProgramSpace): Passing {
  const shape = space.resolve(type);
  if (shape.kind !== 'struct' && shape.kind !== 'array') return 'usual';
  if (shape.size > 2 * WORD) return way === 'result' ? 'usual' : 'unknown';
  const scalars = scalarsOf(space, shape, 0);
  if (!scalars || scalars.length > 2) return 'unknown';
  const isRusts =
    shape.kind === 'struct' && (shape.name?.[0] === '(' || shape.members.some(({ variant }) => variant));
  if (scalars.length < 2 || scalars[1].offset >= WORD) return 'usual';
  return isRusts && way === 'result' ? scalars : 'unknown';
}

import { DebuggerError } from '../support/errors.ts';
import { arrayOf, type Bound, type Descriptor, type Dimension, type Type } from '../symbols/types.ts';
import { evaluateNumber, type Surroundings } from './dwarf/machine.ts';
import { MemoryStorage, type Storage } from './storage.ts';
import { type Axis, isPacked, StridedStorage } from './strided-storage.ts';
import { evaluateDynamic } from './variables.ts';

/** Fortran's own limit. A larger rank comes from a descriptor that is not yet set. */
const HIGHEST_RANK = 15;

interface Extent {
  readonly lowerBound: number;
  readonly count?: number;
  readonly stride?: number;
}

/** An array of unknown rank has one description of a dimension, which takes the dimension's number. */
function valueOf(bound: Bound, where: Surroundings, dimension?: number): number {
  if (typeof bound === 'number') return bound;
  if (dimension === undefined || bound.kind !== 'expression') return Number(evaluateDynamic(bound, where));
  const number = evaluateNumber(bound.expression, where, BigInt(dimension));
  return Number(BigInt.asIntN(where.program.arch.addressSize * 8, number));
}

function measure(
  { lower, upper, count, stride }: Dimension,
  where: Surroundings,
  dimension?: number,
): Extent {
  const lowerBound = valueOf(lower, where, dimension);
  const [last, length, step] = [upper, count, stride].map((each) =>
    each === undefined ? undefined : valueOf(each, where, dimension),
  );
  return {
    lowerBound,
    count: last === undefined ? length : Math.max(0, last - lowerBound + 1),
    stride: step,
  };
}

function extentsOf({ dimensions, rank }: Descriptor, where: Surroundings): Extent[] {
  if (rank === undefined) return dimensions.map((each) => measure(each, where));
  const length = valueOf(rank, where);
  if (length < 0 || length > HIGHEST_RANK) throw new DebuggerError(`An array cannot have rank ${length}.`);
  return Array.from({ length }, (_, index) => measure(dimensions[0], where, index));
}

/**
 * The array that a descriptor describes at this moment. `home` holds the descriptor, and `element` is the
 * type of the elements, with any length of their own worked out.
 */
export function followDescriptor(
  descriptor: Descriptor,
  element: Type,
  home: Storage,
  around: Surroundings,
): { type: Type; storage: Storage } {
  const where = { ...around, objectAddress: home.address };
  const { data, allocated, associated } = descriptor;
  const isOff = (flag: Bound | undefined): boolean => flag !== undefined && valueOf(flag, where) === 0;
  const absent = isOff(allocated) ? 'not allocated' : isOff(associated) ? 'not associated' : undefined;
  const start = typeof data === 'object' && !absent ? evaluateDynamic(data, where) : 0n;
  const { memory, arch } = where.program;
  const base =
    data === undefined ? home : new MemoryStorage(memory, BigInt.asUintN(arch.addressSize * 8, start));
  const extents: Extent[] = absent
    ? descriptor.dimensions.map(() => ({ lowerBound: 1 }))
    : extentsOf(descriptor, where);
  const axes: Axis[] = [];
  let type = element;
  for (const { lowerBound, count, stride = type.size } of extents) {
    axes.push({ count: count ?? Infinity, stride });
    type = { ...arrayOf(type, count), lowerBound };
  }
  const descriptorAddress = data === undefined ? undefined : home.address;
  if (type.kind === 'array')
    type = { ...type, absent, allocatable: allocated !== undefined, descriptorAddress };
  return {
    type,
    storage: absent || isPacked(element.size, axes) ? base : new StridedStorage(base, 0, element.size, axes),
  };
}

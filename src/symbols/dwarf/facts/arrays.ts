import { type ArrayType, bare, integerType, type Type } from '../../types.ts';
import { AT, TAG } from '../constants.ts';
import type { Die } from '../die.ts';
import { sizeOf } from './base-types.ts';
import type { DebugFacts } from './debug-facts.ts';
import { dynamicNumber, fortranArray } from './descriptors.ts';

type Extent = Pick<ArrayType, 'lowerBound' | 'count' | 'dynamicBound'>;

function readExtent(facts: DebugFacts, subrange: Die): Extent {
  // A bound of -1, for an empty array, may be written as the largest unsigned address.
  const signed = (value: bigint): number =>
    Number(value === BigInt.asUintN(subrange.unit.encoding.addressSize * 8, -1n) ? -1n : value);
  const lowerBound = signed(subrange.get(AT.lower_bound)?.constant() ?? 0n);
  const count = subrange.get(AT.count);
  const bound = count ?? subrange.get(AT.upper_bound);
  if (!bound) return { lowerBound };
  const constant = bound.constant();
  if (constant === undefined) {
    const value = dynamicNumber(facts, bound);
    return { lowerBound, dynamicBound: value && { gives: count ? 'count' : 'upper-bound', value } };
  }
  const length = count ? signed(constant) : signed(constant) - lowerBound + 1;
  return length < 0 ? { lowerBound } : { lowerBound, count: length };
}

/** The bytes of a vector are numbers, not text. */
function laneType(type: Type): Type {
  const shape = bare(type);
  return shape.kind === 'integer' && shape.meaning === 'character'
    ? integerType(shape.name, shape.size, shape.signed)
    : type;
}

/** An array of several dimensions becomes an array of arrays. */
export function arrayType(facts: DebugFacts, die: Die): Type {
  if (facts.unitOf(die.unit).language === 'fortran') return fortranArray(facts, die);
  const subranges = die.children().filter(({ tag }) => tag === TAG.subrange_type);
  const extents =
    subranges.length > 0 ? subranges.map((each) => readExtent(facts, each)) : [{ lowerBound: 0 }];
  const vector = die.flag(AT.GNU_vector);
  return extents.reduceRight(
    (element: Type, extent: Extent, dimension): Type => {
      // A vector of three may be padded to the size of four.
      const size = (dimension === 0 ? sizeOf(die) : undefined) ?? element.size * (extent.count ?? 0);
      return { kind: 'array', element, ...extent, size, vector };
    },
    vector ? laneType(facts.types.of(die)) : facts.types.of(die),
  );
}

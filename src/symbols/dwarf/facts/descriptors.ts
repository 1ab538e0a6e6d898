import {
  arrayOf,
  type Bound,
  type Dimension,
  type DynamicNumber,
  integerType,
  type Type,
} from '../../types.ts';
import type { Attribute } from '../attribute.ts';
import { AT, TAG } from '../constants.ts';
import type { Die } from '../die.ts';
import { sizeOf } from './base-types.ts';
import type { DebugFacts } from './debug-facts.ts';
import { expressionIn, locationIn, locationOf } from './locations.ts';

const COLUMN_MAJOR = 1;
const CHARACTER = integerType('character', 1, false, 'character');

export function dynamicNumber(facts: DebugFacts, attribute: Attribute): DynamicNumber | undefined {
  const expression = expressionIn(facts, attribute);
  if (expression) return { kind: 'expression', expression };
  const variable = attribute.reference();
  if (!variable) return undefined;
  return { kind: 'variable', location: locationOf(facts, variable), type: facts.types.of(variable) };
}

function bound(facts: DebugFacts, die: Die, name: number): Bound | undefined {
  const attribute = die.get(name);
  const constant = attribute?.constant();
  if (constant !== undefined) return Number(BigInt.asIntN(64, constant));
  return attribute && dynamicNumber(facts, attribute);
}

function readDimension(facts: DebugFacts, subrange: Die): Dimension {
  return {
    lower: bound(facts, subrange, AT.lower_bound) ?? 1,
    upper: bound(facts, subrange, AT.upper_bound),
    count: bound(facts, subrange, AT.count),
    stride: bound(facts, subrange, AT.byte_stride),
  };
}

/** A dimension as far as it is known without a running program. */
function declaredArray(element: Type, { lower, upper, count }: Dimension): Type {
  const lowerBound = typeof lower === 'number' ? lower : 1;
  const length = typeof lower === 'number' && typeof upper === 'number' ? upper - lower + 1 : count;
  return { ...arrayOf(element, typeof length === 'number' ? Math.max(0, length) : undefined), lowerBound };
}

/** An array whose first subscript varies fastest, and whose place and bounds may be in a descriptor. */
export function fortranArray(facts: DebugFacts, die: Die): Type {
  const element = facts.types.of(die);
  const dimensions = die
    .children()
    .filter(({ tag }) => tag === TAG.subrange_type || tag === TAG.generic_subrange)
    .map((each) => readDimension(facts, each));
  if ((die.get(AT.ordering)?.number() ?? COLUMN_MAJOR) !== COLUMN_MAJOR) dimensions.reverse();
  const type = dimensions.reduce(declaredArray, element);
  if (type === element || type.kind !== 'array') return arrayOf(element, undefined);
  const [data, allocated, associated, rank] = [AT.data_location, AT.allocated, AT.associated, AT.rank].map(
    (name) => bound(facts, die, name),
  );
  const isFixed = dimensions.every(
    ({ lower, upper, count, stride }) =>
      stride === undefined && [lower, upper, count].every((each) => typeof each !== 'object'),
  );
  if (isFixed && data === undefined) return type;
  const descriptor = { element, dimensions, data, allocated, associated, rank };
  return { ...type, size: 0, descriptor, allocatable: allocated !== undefined };
}

export function stringType(facts: DebugFacts, die: Die): Type {
  const element = die.get(AT.type) ? facts.types.of(die) : CHARACTER;
  const length = die.get(AT.string_length);
  if (!length) {
    const size = sizeOf(die);
    return {
      ...arrayOf(element, size && Math.floor(size / (element.size || 1))),
      lowerBound: 1,
      isString: true,
    };
  }
  // Unlike a bound's, this expression gives the place of the number.
  const size = die.get(AT.string_length_byte_size)?.number() ?? sizeOf(die) ?? die.unit.encoding.addressSize;
  const value: DynamicNumber | undefined = length.reference()
    ? dynamicNumber(facts, length)
    : { kind: 'variable', location: locationIn(facts, length), type: integerType('', size, true) };
  return {
    ...arrayOf(element, undefined),
    lowerBound: 1,
    isString: true,
    dynamicBound: value && { gives: 'count', value },
  };
}

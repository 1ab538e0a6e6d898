import { fixedStorage } from '../../../stack/storage.ts';
import { type Axis, isPacked, StridedStorage } from '../../../stack/strided-storage.ts';
import { DebuggerError } from '../../../support/errors.ts';
import { type ArrayType, arrayOf, type Type } from '../../../symbols/types.ts';
import { Value } from '../../value.ts';
import { dimensionsOf, isText, stringOf } from './types.ts';

/** `first:last:step`, of which any may be left out. */
export interface Triplet {
  readonly first?: number;
  readonly last?: number;
  readonly step?: number;
}

export type Subscript = number | Triplet;

function holds({ lowerBound, count = Infinity }: ArrayType, index: number): boolean {
  return index >= lowerBound && index < lowerBound + count;
}

function section(dimension: ArrayType, triplet: Triplet): { first: number; count: number; step: number } {
  const { lowerBound, count } = dimension;
  const {
    first = lowerBound,
    last = count === undefined ? undefined : lowerBound + count - 1,
    step = 1,
  } = triplet;
  if (step === 0) throw new DebuggerError('stride must not be 0');
  if (last === undefined)
    throw new DebuggerError('The last dimension of an assumed-size array needs an upper bound.');
  if (!holds(dimension, first) || !holds(dimension, last))
    throw new DebuggerError('array subscript out of bounds');
  if ((last - first) * step < 0) throw new DebuggerError('incorrect stride and boundary combination');
  return { first, count: Math.floor((last - first) / step) + 1, step };
}

/** An element, a section or a substring. Each is a place in the array, so it can be assigned to. */
export function select(array: Value, subscripts: readonly Subscript[]): Value {
  const dimensions = dimensionsOf(array.type);
  const { absent } = dimensions[dimensions.length - 1];
  if (subscripts.length !== dimensions.length) throw new DebuggerError('Wrong number of subscripts');
  if (absent) throw new DebuggerError(`no such vector element (vector ${absent})`);
  const { element } = dimensions[0];
  const axes: Axis[] = [];
  let type: Type = element;
  let offset = 0;
  dimensions.forEach((dimension, index) => {
    const subscript = subscripts[index];
    const { size } = dimension.element;
    if (typeof subscript === 'number') {
      if (!holds(dimension, subscript)) throw new DebuggerError('no such vector element');
      offset += (subscript - dimension.lowerBound) * size;
      return;
    }
    const { first, count, step } = section(dimension, subscript);
    offset += (first - dimension.lowerBound) * size;
    axes.push({ count, stride: step * size });
    type = isText(dimension) ? stringOf(count, element) : { ...arrayOf(type, count), lowerBound: 1 };
  });
  if (isPacked(element.size, axes)) return array.part(type, offset);
  // A value in the history must keep the contents that it had then.
  const home = array.isFetched && array.home?.frozen ? undefined : array.home;
  const base = home?.storage ?? fixedStorage(array.bytes);
  return Value.in(
    array.env,
    type,
    new StridedStorage(base, (home?.offset ?? 0) + offset, element.size, axes),
  );
}

/** Where an array starts, even if its elements lie apart. */
export function startOf(value: Value): bigint | undefined {
  return value.address ?? value.home?.storage.addressOf?.(value.home.offset, 1);
}

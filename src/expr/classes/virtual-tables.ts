import type { Value } from '../value.ts';
import { descend, isDynamic, subobjectsOf } from './bases.ts';
import { methodsOf } from './methods.ts';
import { virtualTableOf, wholeObject } from './run-time-types.ts';

export interface VirtualTable {
  /** The outermost of the subobjects that share it. */
  readonly object: Value;
  readonly address: bigint;
  readonly slots: number;
}

/** The tables of an object and of its bases, in address order. */
export function virtualTablesOf(given: Value): VirtualTable[] {
  const whole = wholeObject(given) ?? given;
  const { env, shape } = whole;
  const tables = new Map<bigint | undefined, VirtualTable>();
  for (const { type, path } of shape.kind === 'struct' ? subobjectsOf(env.space, shape) : []) {
    if (!isDynamic(env.space, type)) continue;
    const object = descend(whole, path);
    const known = tables.get(object.address) ?? { object, address: virtualTableOf(object), slots: 0 };
    tables.set(object.address, {
      ...known,
      slots: Math.max(known.slots, ...methodsOf(type).map(({ slot = -1 }) => slot + 1)),
    });
  }
  return [...tables.values()]
    .filter(({ slots }) => slots > 0)
    .sort((left, right) => Number((left.object.address ?? 0n) - (right.object.address ?? 0n)));
}

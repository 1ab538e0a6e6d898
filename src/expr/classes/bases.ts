import { DebuggerError } from '../../support/errors.ts';
import { sameName } from '../../symbols/names/canonical.ts';
import type { ProgramSpace } from '../../symbols/program-space.ts';
import type { Member, StructType, Type } from '../../symbols/types.ts';
import type { Value } from '../value.ts';

/** A class, or one of its bases at any depth, with the way there. */
export interface Subobject {
  readonly type: StructType;
  readonly path: readonly Member[];
}

/** Real hierarchies are far smaller; a damaged file can make a class its own base. */
const MOST_SUBOBJECTS = 2000;

export function classOf(space: ProgramSpace, type: Type): StructType | undefined {
  const shape = space.resolve(type);
  return shape.kind === 'struct' ? shape : undefined;
}

/** Each unit has its own copy of a class. */
export function sameClass(left: StructType, right: StructType): boolean {
  return left === right || (right.name !== undefined && sameName(left.name, right.name));
}

/** The nearest first. A virtual base comes once. With `hides`, the bases of a class that passes it are left out. */
export function subobjectsOf(
  space: ProgramSpace,
  type: StructType,
  hides?: (type: StructType) => boolean,
): Subobject[] {
  const found: Subobject[] = [{ type, path: [] }];
  const shared = new Set<string | undefined>();
  for (const { type: derived, path } of found) {
    if (found.length > MOST_SUBOBJECTS) throw new DebuggerError(`The bases of "${type.name}" have no end.`);
    for (const member of hides?.(derived) ? [] : derived.members) {
      const base = member.base && classOf(space, member.type);
      if (!base || (member.base === 'virtual' && shared.has(base.name))) continue;
      if (member.base === 'virtual') shared.add(base.name);
      found.push({ type: base, path: [...path, member] });
    }
  }
  return found;
}

export function basesLike(space: ProgramSpace, derived: StructType, base: StructType): Subobject[] {
  return subobjectsOf(space, derived).filter(({ type }) => sameClass(type, base));
}

/** The classes whose declarations of a name are in sight. More than one makes it ambiguous. */
export function declarers(
  space: ProgramSpace,
  type: StructType,
  declares: (type: StructType) => boolean,
): Subobject[] {
  const found = subobjectsOf(space, type, declares).filter((each) => declares(each.type));
  // A declaration in a virtual base gives way to one in a class that derives from it.
  const isDominated = ({ type: base, path }: Subobject): boolean =>
    path.some((step) => step.base === 'virtual') &&
    found.some((other) => !sameClass(other.type, base) && basesLike(space, other.type, base).length > 0);
  return found.filter((each) => !isDominated(each));
}

export function descend(value: Value, path: readonly Member[]): Value {
  return path.reduce((outer, member) => outer.member(member), value);
}

/** Whether its objects begin with a pointer to a virtual table. */
export function isDynamic(space: ProgramSpace, type: StructType): boolean {
  return subobjectsOf(space, type).some(({ type: each }) =>
    each.members.some(
      ({ base, artificial, name }) => base === 'virtual' || (artificial && name?.startsWith('_vptr')),
    ),
  );
}

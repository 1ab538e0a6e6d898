import { bare, type Type } from '../../symbols/types.ts';

/** A scalar is aligned to its size, up to `largest`. */
export function alignmentOf(type: Type, largest: number): number {
  if (type.alignment) return type.alignment;
  switch (type.kind) {
    case 'typedef':
    case 'qualified':
      return alignmentOf(type.target, largest);
    case 'array':
      return type.vector
        ? Math.min(type.size, largest === 4 ? Infinity : largest)
        : alignmentOf(type.element, largest);
    case 'complex':
      return alignmentOf(type.part, largest);
    case 'struct':
      return type.members.reduce((most, member) => Math.max(most, alignmentOf(member.type, largest)), 1);
    default:
      return Math.min(Math.max(type.size, 1), largest);
  }
}

export interface Scalar {
  readonly kind: 'float' | 'vector' | 'integer' | 'other';
  readonly offset: number;
  readonly size: number;
}

/** The scalars that a small value is made of. A union's overlap, unless it is to count as one of kind 'other'. */
export function scalarsOf(declared: Type, opensUnions: boolean, offset = 0): Scalar[] {
  const type = bare(declared);
  const { size } = type;
  const row = (element: Type): Scalar[] =>
    Array.from({ length: element.size && size / element.size }, (_, index) =>
      scalarsOf(element, opensUnions, offset + index * element.size),
    ).flat();
  if (type.kind === 'complex') return row(type.part);
  if (type.kind === 'array') return type.vector ? [{ kind: 'vector', offset, size }] : row(type.element);
  if (type.kind === 'struct' && (opensUnions || type.keyword !== 'union'))
    return type.members.flatMap((member) =>
      member.bitSize === 0 ? [] : scalarsOf(member.type, opensUnions, offset + (member.bitOffset >> 3)),
    );
  const kind =
    type.kind === 'float' ? 'float' : type.kind === 'integer' || type.kind === 'enum' ? 'integer' : 'other';
  return [{ kind, offset, size }];
}

/** The members of what Arm's standards call a homogeneous aggregate: up to four floats, or short vectors, of one kind. */
export function homogeneous(type: Type): Scalar[] | undefined {
  const scalars = type.size <= 64 ? scalarsOf(type, true) : [];
  const first = scalars.at(0);
  if (!first || !(first.kind === 'float' || (first.kind === 'vector' && [8, 16].includes(first.size))))
    return undefined;
  if (scalars.some(({ kind, size }) => kind !== first.kind || size !== first.size)) return undefined;
  const distinct = [...new Map(scalars.map((scalar) => [scalar.offset, scalar])).values()];
  return distinct.length <= 4 && distinct.length * first.size === type.size ? distinct : undefined;
}

export function isAggregate(type: Type): boolean {
  const actual = bare(type);
  return actual.kind === 'struct' || actual.kind === 'complex' || (actual.kind === 'array' && !actual.vector);
}

export function roundUp(value: number, unit: number): number {
  return Math.ceil(value / unit) * unit;
}

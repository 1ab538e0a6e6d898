import { DebuggerError } from '../../../support/errors.ts';
import { type ArrayType, arrayOf, bare, floatType, integerType, type Type } from '../../../symbols/types.ts';

export const CHARACTER = integerType('character', 1, false, 'character');
const REALS = [
  floatType('real*4', 4, 'single'),
  floatType('real*8', 8, 'double'),
  floatType('real*16', 16, 'quad'),
];

const INTRINSIC_TYPES: ReadonlyMap<string | undefined, Type> = new Map(
  [
    ...[1, 2, 4, 8].flatMap((kind) => [
      integerType(`integer*${kind}`, kind, true),
      integerType(`logical*${kind}`, kind, false, 'boolean'),
    ]),
    ...REALS,
    ...REALS.map((part): Type => ({
      kind: 'complex',
      name: `complex*${part.size}`,
      part,
      size: part.size * 2,
    })),
  ].map((type) => [type.name, type]),
);

export function intrinsicType(family: string, kind = family === 'character' ? 1 : 4): Type {
  const type = family === 'character' && kind === 1 ? CHARACTER : INTRINSIC_TYPES.get(`${family}*${kind}`);
  if (!type) throw new DebuggerError(`unsupported kind ${kind} for type ${intrinsicType(family).name}`);
  return type;
}

export const INTEGER = intrinsicType('integer');
export const LOGICAL = intrinsicType('logical');

/** gdb names the type of `(1.0, 2.0)` by its size, and the other complex types by their kind. */
export const COMPLEX_CONSTANT: Type = { kind: 'complex', name: 'complex*16', part: REALS[1], size: 16 };

export function stringOf(length: number, element: Type = CHARACTER): ArrayType {
  return { ...arrayOf(element, length), lowerBound: 1, isString: true };
}

/** gfortran marks its four-byte characters by their name alone. */
export function isCharacter(type: Type): boolean {
  const shape = bare(type);
  return (
    shape.kind === 'integer' &&
    (shape.name.startsWith('character') ||
      (shape.meaning === 'character' && !shape.name.startsWith('integer')))
  );
}

export function isText(type: Type): boolean {
  const shape = bare(type);
  return shape.kind === 'array' && isCharacter(shape.element);
}

/** An array's dimensions in the order of its subscripts. A string in an array is one element. */
export function dimensionsOf(type: Type): ArrayType[] {
  const dimensions: ArrayType[] = [];
  for (let shape = bare(type); shape.kind === 'array'; shape = bare(shape.element)) {
    if (dimensions.length > 0 && isText(shape)) break;
    dimensions.unshift(shape);
  }
  return dimensions;
}

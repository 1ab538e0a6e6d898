import {
  arrayOf,
  floatType,
  functionReturning,
  integerType,
  pointerTo,
  VOID,
  type StructType,
  type Type,
} from '../../symbols/types.ts';
import type { DescribedRegister, DescribedType } from '../description.ts';

export const HALF = floatType('half', 2, 'half');
export const BFLOAT16 = floatType('bfloat16', 2, 'bfloat16');
export const FLOAT = floatType('float', 4, 'single');
export const DOUBLE = floatType('double', 8, 'double');
export const X87 = floatType('builtin_type_i387_ext', 10, 'x87');
const MOST_LANES = 4096;

export const signed = (size: number): Type => integerType(`int${size * 8}_t`, size, true);
export const unsigned = (size: number): Type => integerType(`uint${size * 8}_t`, size, false);

export function union(name: string, members: readonly (readonly [string, Type])[]): StructType {
  return {
    kind: 'struct',
    keyword: 'union',
    name,
    size: Math.max(0, ...members.map(([, type]) => type.size)),
    incomplete: false,
    members: members.map(([member, type]) => ({ name: member, type, bitOffset: 0 })),
  };
}

export function lanes(element: Type, size: number): Type {
  return arrayOf(element, size / element.size, true);
}

export function holdsVector(type: Type): boolean {
  return type.kind === 'struct'
    ? type.members.some((member) => holdsVector(member.type))
    : type.kind === 'array';
}

/** The types that a target description names: the predefined ones, and its own. */
export class RegisterTypes {
  private readonly byName: Map<string, Type>;

  constructor(definitions: readonly DescribedType[], addressSize: number) {
    this.byName = new Map<string, Type>([
      ...[1, 2, 4, 8, 16].flatMap(
        (size) =>
          [
            [`int${size * 8}`, signed(size)],
            [`uint${size * 8}`, unsigned(size)],
          ] as const,
      ),
      ['bool', integerType('bool', 1, false, 'boolean')],
      ['ieee_half', HALF],
      ['bfloat16', BFLOAT16],
      ['ieee_single', FLOAT],
      ['ieee_double', DOUBLE],
      ['i387_ext', X87],
      ['data_ptr', pointerTo(VOID, addressSize)],
      ['code_ptr', pointerTo(functionReturning(VOID), addressSize)],
    ]);
    for (const definition of definitions) {
      const name = definition.attributes.get('id') ?? '';
      const type = this.build(name, definition);
      if (type) this.byName.set(name, type);
    }
  }

  /** A register whose type is unknown, or is not of its size, is shown as plain bits. */
  of({ type: name = 'int', size }: DescribedRegister): Type {
    const type =
      name === 'float' ? [FLOAT, DOUBLE].find((each) => each.size === size) : this.byName.get(name);
    if (type?.size === size) return type;
    if (size > 16) return lanes(unsigned(1), size);
    return size === 4 || size === 8 ? integerType(size === 4 ? 'int' : 'long', size, true) : signed(size);
  }

  private build(name: string, { kind, attributes, fields }: DescribedType): Type | undefined {
    if (kind === 'vector') {
      const [element, count] = [
        this.byName.get(attributes.get('type') ?? ''),
        Number(attributes.get('count')),
      ];
      return element && count > 0 && count <= MOST_LANES
        ? { ...arrayOf(element, count, true), name }
        : undefined;
    }
    if (attributes.has('size')) {
      const flags = fields.flatMap((field) => {
        const [flag, bit] = [field.get('name'), Number(field.get('start'))];
        const width = Number(field.get('end') ?? bit) - bit + 1;
        return flag && Number.isInteger(width) && bit >= 0 && width > 0 && bit + width <= 64
          ? { name: flag, bit, width }
          : [];
      });
      return { kind: 'flags', name, size: Number(attributes.get('size')), flags };
    }
    const members = fields.flatMap((field) => {
      const type = this.byName.get(field.get('type') ?? '');
      return type ? [[field.get('name') ?? '', type] as const] : [];
    });
    if (members.length < fields.length) return undefined;
    const overlaid = union(name, members);
    if (kind === 'union') return overlaid;
    let size = 0;
    const inTurn = overlaid.members.map((member) => ({
      ...member,
      bitOffset: ((size += member.type.size) - member.type.size) * 8,
    }));
    return { ...overlaid, keyword: 'struct', members: inTurn, size };
  }
}

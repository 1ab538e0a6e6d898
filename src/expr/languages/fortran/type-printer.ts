import { orUndefined } from '../../../support/errors.ts';
import { visible } from '../../../support/text.ts';
import {
  type ArrayType,
  bare,
  type FunctionType,
  type StructType,
  type Type,
} from '../../../symbols/types.ts';
import type { Value } from '../../value.ts';
import { dimensionsOf } from './types.ts';

function bounds({ lowerBound, count }: ArrayType, deferred: boolean): string {
  if (count === undefined) return deferred ? ':' : lowerBound === 1 ? '*' : `${lowerBound}:*`;
  return lowerBound === 1 ? String(count) : `${lowerBound}:${lowerBound + count - 1}`;
}

function declareArray(type: ArrayType, name: string, inFull: boolean): string {
  const dimensions = dimensionsOf(type);
  const deferred = type.absent !== undefined || type.descriptor?.data !== undefined;
  const extents = type.descriptor?.rank ? '..' : dimensions.map((each) => bounds(each, deferred)).join(',');
  return `${declare(dimensions[0].element, '', inFull)}${type.allocatable ? ', allocatable' : ''} ${name}(${extents})`;
}

function declareFunction({ returns, parameters, prototyped }: FunctionType, name: string): string {
  const list = parameters.map((each) => declare(each)).join(', ') || (prototyped ? 'void' : '');
  return `${declare(returns)} ${name}(${list})`;
}

function derivedType({ name = '', keyword, members }: StructType, inFull: boolean): string {
  const parent = members.find(({ base }) => base)?.type.name;
  const lead =
    keyword === 'union' ? 'Type, C_Union :: ' : parent ? `Type, extends(${ownName(parent)}) :: ` : 'Type ';
  if (!inFull) return lead + ownName(name);
  const lines = members.map(({ name: member, type }) => {
    // gdb does not indent a string, and tools that read its output expect that.
    const indent = type.kind === 'array' && type.isString ? '' : '    ';
    return `${indent}${declare(type, `:: ${member ?? ownName(type.name ?? '')}`)}\n`;
  });
  return `${lead}${ownName(name)}\n${lines.join('')}End Type ${ownName(name)}`;
}

export const ownName = (name: string): string => visible(name.replace(/.*::/, ''));

/** A type in Fortran's words, around a name if there is one. */
export function declare(declared: Type, name = '', inFull = false): string {
  const type = inFull || declared.kind === 'qualified' ? bare(declared) : declared;
  const named = (text: string): string => (name ? `${text} ${name}` : text);
  switch (type.kind) {
    case 'array':
      return type.isString ? named(`character*${type.count ?? '(*)'}`) : declareArray(type, name, inFull);
    case 'function':
      return (inFull ? undefined : type.name) ?? declareFunction(type, name);
    case 'pointer':
      return named(`${type.reference ? 'REF' : 'PTR'} TO -> ( ${declare(type.target, '', inFull)} )`);
    case 'struct':
      return named(derivedType(type, inFull));
    case 'unknown':
      return named(type.isNamespace ? `module ${visible(type.name)}` : type.name);
    default:
      return named(visible(type.name ?? type.kind));
  }
}

/** A value's type, with the bounds that its allocatable components have now. */
export function actualType(value: Value): Type {
  const { shape } = value;
  if (shape.kind !== 'struct') return value.type;
  const members = shape.members.map((member) =>
    member.type.kind === 'array' && member.type.descriptor
      ? { ...member, type: orUndefined(() => value.member(member).type) ?? member.type }
      : member,
  );
  if (members.every((member, index) => member === shape.members[index])) return value.type;
  const { kind, keyword, name, size } = shape;
  return { kind, keyword, name, size, members, incomplete: false };
}

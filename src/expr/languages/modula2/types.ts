import { visible } from '../../../support/text.ts';
import {
  type ArrayType,
  arrayOf,
  bare,
  floatType,
  integerType,
  type IntegerType,
  type Type,
} from '../../../symbols/types.ts';
import { Value } from '../../value.ts';

export const INTEGER = integerType('INTEGER', 4, true);
export const CARDINAL = integerType('CARDINAL', 4, false);
export const CHAR = integerType('CHAR', 1, false, 'character');
export const BOOLEAN = integerType('BOOLEAN', 4, false, 'boolean');
export const REAL = floatType('REAL', 8, 'double');
/** The type of a whole-number constant, which goes with every other whole number. */
export const CONSTANT = integerType('INTEGER', 8, true);

export function setType(element: Type, size: number, name = `SET OF ${declare(element)}`): IntegerType {
  return { ...integerType(name, size, false), setOf: element };
}

export const STANDARD_TYPES: ReadonlyMap<string, Type> = new Map(
  [
    ...[INTEGER, CARDINAL, CHAR, BOOLEAN, REAL, setType(CARDINAL, 4, 'BITSET')],
    ...[integerType('LONGINT', 8, true), integerType('LONGCARD', 8, false)],
    ...[integerType('SHORTINT', 2, true), integerType('SHORTCARD', 2, false)],
  ].map((type) => [type.name, type]),
);

/** gm2 marks CHAR as a character by its name alone. */
export function isCharacter(type: Type): boolean {
  const shape = bare(type);
  return shape.kind === 'integer' && (shape.meaning === 'character' || shape.name === CHAR.name);
}

/** An open array is passed as a record of its address and its highest indexes. This gives the array itself. */
export function opened(value: Value): Value {
  const [contents, ...highs] = value.shape.kind === 'struct' ? value.shape.members : [];
  if (highs.length === 0 || contents.name !== '_m2_contents' || contents.type.kind !== 'pointer')
    return value;
  const type = highs.reduceRight(
    (element, high) => arrayOf(element, Number(value.member(high).toInteger()) + 1),
    contents.type.target,
  );
  return Value.at(value.env, type, value.member(contents).toInteger());
}

function indexes({ lowerBound, count }: ArrayType): string {
  return count === undefined ? '' : `[${lowerBound}..${lowerBound + count - 1}] `;
}

/** A type in Modula-2's words. */
export function declare(declared: Type, inFull = false): string {
  const type = inFull || declared.kind === 'qualified' ? bare(declared) : declared;
  if (type.name && (!inFull || (type.kind !== 'struct' && type.kind !== 'enum'))) return visible(type.name);
  switch (type.kind) {
    case 'array':
      return `ARRAY ${indexes(type)}OF ${declare(type.element, inFull)}`;
    case 'pointer':
      return `${type.reference ? 'VAR' : 'POINTER TO'} ${declare(type.target, inFull)}`;
    case 'function': {
      const parameters = type.parameters.map((each) => declare(each)).join(', ');
      return `PROCEDURE (${parameters})${type.returns.kind === 'void' ? '' : ` : ${declare(type.returns)}`}`;
    }
    case 'enum': {
      const ordered = type.enumerators.toSorted((one, other) => Number(one.value - other.value));
      return `(${ordered.map(({ name, value }, index) => visible(name) + (value === BigInt(index) ? '' : ` = ${value}`)).join(', ')})`;
    }
    case 'struct': {
      const [first] = type.members;
      if (type.members.length > 1 && first.name === '_m2_contents' && first.type.kind === 'pointer')
        return 'ARRAY OF '.repeat(type.members.length - 1) + declare(first.type.target);
      const fields = type.members.map(
        ({ name = '', type: field }) => `    ${visible(name)} : ${declare(field)};\n`,
      );
      return inFull ? `RECORD\n${fields.join('')}END ` : 'RECORD ... END ';
    }
    default:
      return type.kind;
  }
}

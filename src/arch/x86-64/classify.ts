import { bare, type Type } from '../../symbols/types.ts';

/* How the System V ABI sorts the eight-byte pieces of a value into registers. */

export type Class = 'none' | 'integer' | 'sse' | 'sse-up' | 'x87' | 'x87-up' | 'memory';

const LARGEST_VECTOR = 64;

export function alignmentOf(type: Type): number {
  if (type.alignment) return type.alignment;
  switch (type.kind) {
    case 'typedef':
    case 'qualified':
      return alignmentOf(type.target);
    case 'array':
      return type.vector ? type.size : alignmentOf(type.element);
    case 'complex':
      return alignmentOf(type.part);
    case 'struct':
      return type.members.reduce((most, member) => Math.max(most, alignmentOf(member.type)), 1);
    case 'float':
      return type.format === 'x87' ? 16 : type.size;
    default:
      return Math.max(type.size, 1);
  }
}

function merge(left: Class, right: Class): Class {
  if (left === right || right === 'none') return left;
  if (left === 'none') return right;
  const either = (wanted: Class): boolean => left === wanted || right === wanted;
  if (either('memory')) return 'memory';
  if (either('integer')) return 'integer';
  return either('x87') || either('x87-up') ? 'memory' : 'sse';
}

function markBits(classes: Class[], start: number, size: number, first: Class, rest: Class): void {
  const from = Math.floor(start / 64);
  for (let index = from; index * 64 < start + size && index < classes.length; index++) {
    classes[index] = merge(classes[index], index === from ? first : rest);
  }
}

function mark(classes: Class[], declared: Type, offset: number): void {
  const type = bare(declared);
  const scalar = (first: Class, rest: Class): void => {
    // A member of a packed struct that is out of line sends the whole to memory.
    markBits(classes, offset * 8, type.size * 8, offset % alignmentOf(type) === 0 ? first : 'memory', rest);
  };
  if (type.kind === 'struct') {
    for (const { type: member, bitOffset, bitSize } of type.members) {
      if (bitSize === undefined) mark(classes, member, offset + bitOffset / 8);
      else if (bitSize > 0) markBits(classes, offset * 8 + bitOffset, bitSize, 'integer', 'integer');
    }
  } else if (type.kind === 'array' && !(type.vector && type.size >= 8)) {
    const stride = type.element.size;
    for (let at = 0; stride > 0 && at < type.size; at += stride) mark(classes, type.element, offset + at);
  } else if (type.kind === 'complex') {
    mark(classes, type.part, offset);
    mark(classes, type.part, offset + type.part.size);
  } else if (type.kind === 'float' && type.format === 'x87') scalar('x87', 'x87-up');
  else if (type.kind === 'float' || type.kind === 'array') scalar('sse', 'sse-up');
  else if (type.kind !== 'void') scalar('integer', 'integer');
}

/** A class for each eight bytes, or undefined for a value that goes in memory. */
export function classify(type: Type): Class[] | undefined {
  const actual = bare(type);
  if (actual.kind === 'complex') {
    const part = bare(actual.part);
    if (part.kind === 'float' && part.format === 'x87') return ['x87', 'x87-up', 'x87', 'x87-up'];
  }
  if (actual.size > LARGEST_VECTOR) return undefined;
  const classes = new Array<Class>(Math.ceil(actual.size / 8)).fill('none');
  mark(classes, actual, 0);
  if (classes.includes('memory')) return undefined;
  if (classes.some((each, index) => each === 'x87-up' && classes[index - 1] !== 'x87')) return undefined;
  if (classes.length > 2 && classes.some((each, index) => each !== (index ? 'sse-up' : 'sse')))
    return undefined;
  return classes.map((each, index) =>
    each === 'sse-up' && !classes[index - 1].startsWith('sse') ? 'sse' : each,
  );
}

/* The program's values as JavaScript's. */
import { childrenOf, treeNode } from '../expr/children.ts';
import type { Context } from '../expr/context.ts';
import { complexParts, referent } from '../expr/operators/kinds.ts';
import type { Printer } from '../expr/printers/printer.ts';
import { readString, terminatorIn } from '../expr/text/read-string.ts';
import type { Value } from '../expr/value.ts';
import { readUnsigned } from '../support/bytes.ts';
import { DebuggerError } from '../support/errors.ts';
import { encodeFloat } from '../support/float/encoding.ts';
import { decodeText } from '../support/text.ts';
import type { ArrayType, StructType } from '../symbols/types.ts';
import { readMemory } from '../target/memory.ts';
import type { Plain } from './gander.d.ts';

/** A damaged container can be endless. */
const MOST_PARTS = 1_000_000;
const DEEPEST = 200;
const LONGEST_TEXT = 1 << 26;

export function numberOf(value: Value): number {
  if (value.shape.kind === 'float')
    return Buffer.from(encodeFloat(value.toReal(), 'double', 8, 'little')).readDoubleLE();
  const integer = value.toInteger();
  if (Number.isSafeInteger(Number(integer))) return Number(integer);
  throw new DebuggerError(`${integer} does not fit a number. Use toBigInt().`);
}

function decode(bytes: Uint8Array, width: number, { byteOrder }: Value): string {
  if (width === 1) return decodeText(bytes);
  let text = '';
  for (let at = 0; at < bytes.length; at += width) {
    const code = Number(readUnsigned(bytes.subarray(at, at + width), byteOrder));
    text += String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
  }
  return text;
}

function bytesOfText(value: Value): { bytes: Uint8Array; width: number } {
  const { shape, env } = value;
  const tooLong = new DebuggerError(`The string is longer than ${LONGEST_TEXT} characters.`);
  const text = shape.kind === 'struct' ? env.printers.layoutOf(value)?.text : undefined;
  if (text && text.length > LONGEST_TEXT) throw tooLong;
  if (text)
    return {
      bytes: readMemory(env.memory, text.address, text.length * text.element.size),
      width: text.element.size,
    };
  const element =
    shape.kind === 'array' ? shape.element : shape.kind === 'pointer' ? shape.target : undefined;
  const { kind, size: width } = env.space.resolve(element ?? value.type);
  if (!element || kind !== 'integer' || width > 4) throw new DebuggerError('The value is not a string.');
  if (shape.kind === 'array' && (shape.count || shape.isString || value.address === undefined)) {
    const end = shape.isString ? -1 : terminatorIn(value.bytes, width);
    return { bytes: end < 0 ? value.bytes : value.bytes.subarray(0, end), width };
  }
  const start = shape.kind === 'array' ? (value.address ?? 0n) : value.toInteger();
  const { bytes, error, terminated } = readString(env, start, width, LONGEST_TEXT);
  if (!terminated) throw error ?? tooLong;
  return { bytes, width };
}

export function textIn(value: Value): string {
  const { bytes, width } = bytesOfText(value);
  return decode(bytes, width, value);
}

/** Converts one value and all of its parts. */
export class Conversion {
  private parts = 0;

  constructor(private readonly context: Context) {}

  convert(given: Value, depth = 0): Plain {
    if (++this.parts > MOST_PARTS || depth > DEEPEST)
      throw new DebuggerError(
        `The value has more than ${MOST_PARTS} parts, or is nested more than ${DEEPEST} deep.`,
      );
    given.env.interrupt.poll();
    // A reference inside a value may lead back to it.
    const value = depth === 0 ? referent(given) : given;
    const { shape } = value;
    if (shape.kind === 'function') return value.address;
    if (shape.kind === 'void' || value.absence) return undefined;
    const printer = value.env.printers.printerFor(value);
    if (printer?.text) return textIn(value);
    if (printer?.children) return this.container(printer, depth + 1);
    if (shape.kind === 'array') return this.array(value, shape, depth + 1);
    if (shape.kind === 'struct') return Object.fromEntries(this.members(value, shape, depth + 1));
    return value.contents.gaps ? undefined : this.scalar(value);
  }

  private scalar(value: Value): Plain {
    const { shape } = value;
    if (shape.kind === 'complex') return complexParts(value).map(numberOf);
    if (shape.kind === 'float') return numberOf(value);
    const integer = value.toInteger();
    if (shape.kind === 'integer' && shape.meaning === 'boolean') return integer !== 0n;
    const name =
      shape.kind === 'enum' ? shape.enumerators.find((each) => each.value === integer)?.name : undefined;
    return name ?? (shape.size > 4 || shape.kind === 'pointer' ? integer : Number(integer));
  }

  private array(value: Value, { element, count = 0, isString, vector }: ArrayType, depth: number): Plain {
    const { name, size } = value.env.space.resolve(element);
    if (count > 0 && !vector && !value.contents.gaps && (isString || name === 'char')) return textIn(value);
    return Array.from({ length: count }, (_, index) =>
      this.convert(value.part(element, index * size), depth),
    );
  }

  private members(value: Value, shape: StructType, depth: number): [string, Plain][] {
    if (shape.members.some(({ variant }) => variant)) {
      const live = childrenOf(treeNode('', undefined, value.type, value), this.context, true);
      return live
        .page(0, live.count ?? 0)
        .map((each) => [each.name, each.value && this.convert(each.value, depth)]);
    }
    return shape.members.flatMap((member): [string, Plain][] => {
      if (member.artificial) return [];
      const part = value.member(member);
      if (member.name !== undefined) return [[member.name, this.convert(part, depth)]];
      return part.shape.kind === 'struct' && depth < DEEPEST ? this.members(part, part.shape, depth + 1) : [];
    });
  }

  private container(printer: Printer, depth: number): Plain {
    const pairs: [Plain, Plain][] = [];
    let isList = printer.hint === 'array' || printer.element !== undefined;
    for (const { name, key, value } of printer.children?.(0) ?? []) {
      isList ||= name === '[0]';
      pairs.push([key ? this.convert(key, depth) : name, this.convert(value, depth)]);
    }
    if (printer.hint === 'map') return new Map(pairs);
    return isList ? pairs.map(([, value]) => value) : Object.fromEntries(pairs);
  }
}

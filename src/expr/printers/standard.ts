/* How C++'s containers read, whichever library lays them out. The words are those of libstdc++'s printers. */
import { integerType, type Type } from '../../symbols/types.ts';
import { descend, subobjectsOf } from '../classes/bases.ts';
import type { Environment } from '../context.ts';
import { Value } from '../value.ts';
import {
  argument,
  contiguous,
  damaged,
  field,
  fixedChildren,
  indexed,
  type Maker,
  sizeValue,
  targetOf,
  textual,
  truthValue,
  UnknownLayout,
  walked,
  word,
} from './layout.ts';
import type { Printer } from './printer.ts';
import { familiarName } from './standard-names.ts';

const STRING = /^std::__(cxx11|1|ndk1)::basic_string<(\w+)[^:]*::[^]*>$/;
const CHARACTER_SIZES: Readonly<Record<string, number | undefined>> = {
  char8_t: 1,
  char16_t: 2,
  char32_t: 4,
  wchar_t: 4,
};

/** clang leaves std::string undescribed, trusting the library to describe it. Its size is fixed by the ABI. */
export function completed(env: Environment, type: Type): Type {
  const shape = env.space.resolve(type);
  const library = shape.kind === 'struct' && shape.incomplete && STRING.exec(shape.name ?? '')?.[1];
  if (!library) return type;
  const { addressSize } = env.arch;
  const size = library === 'cxx11' ? 2 * addressSize + 16 : 3 * addressSize;
  return { kind: 'struct', keyword: 'class', name: shape.name, size, members: [], incomplete: true };
}

function elementSize(owner: Value, element: Type): bigint {
  const { size } = owner.env.space.resolve(element);
  if (size === 0) throw new UnknownLayout(owner);
  return BigInt(size);
}

/** The type that a container's pointer points to, and its size. */
export function elementBehind(pointer: Value): [Type, bigint] {
  const element = completed(pointer.env, targetOf(pointer));
  return [element, elementSize(pointer, element)];
}

function alignmentOf(env: Environment, type: Type, depth = 0): number {
  const shape = env.space.resolve(type);
  if (shape.kind === 'struct' && shape.incomplete) return env.arch.addressSize;
  const members = shape.kind === 'struct' && depth < 8 ? shape.members : [];
  const inner = members.map((member) => alignmentOf(env, member.type, depth + 1));
  // A packed struct's size need not be a multiple of its members' alignments.
  const fitting = inner.filter((alignment) => shape.size % alignment === 0);
  return Math.max(shape.alignment ?? env.arch.alignmentOf(shape), ...fitting);
}

function alignUp(offset: number, alignment: number): bigint {
  return BigInt(Math.ceil(offset / alignment) * alignment);
}

export function addressOfContainer(value: Value): bigint {
  if (value.address === undefined) throw new UnknownLayout(value);
  return value.address;
}

/** A word of the object itself: from its own bytes if it has any, so that a copy in the history stays as it was. */
export function ownWord(value: Value, index: number): bigint {
  const { env } = value;
  return value.size > 0
    ? value.part(env.types.dataPointer, index * env.arch.addressSize).toInteger()
    : word(env, addressOfContainer(value), index);
}

export function characterOf(value: Value): Type {
  const name = /<(\w+)/.exec(value.shape.name ?? '')?.[1] ?? '';
  const size = CHARACTER_SIZES[name];
  if (size) return integerType(name, size, name === 'wchar_t', 'character');
  return name === 'char' ? value.env.types.char : argument(value, 0);
}

export function string(value: Value, address: bigint, length: bigint): Printer {
  const { env } = value;
  const element = characterOf(value);
  const data = (): Value => Value.ofInteger(env, env.types.pointerTo(element), address);
  return { ...textual(env, { element, address, length: Number(length) }), methods: { data, c_str: data } };
}

export function vector(begin: Value, end: bigint, limit: bigint): Printer {
  const { env } = begin;
  const [element, size] = elementBehind(begin);
  const start = begin.toInteger();
  if (end > limit || (end - start) % size !== 0n) throw damaged('its pointers do not agree');
  const [length, capacity] = [(end - start) / size, (limit - start) / size];
  return {
    ...contiguous(env, element, start, length),
    summary: () => `std::vector of length ${length}, capacity ${capacity}`,
    methods: { capacity: () => sizeValue(env, capacity), data: () => begin.movedTo(undefined) },
  };
}

export function bitVector(env: Environment, start: bigint, length: bigint, capacity: bigint): Printer {
  if (length > capacity) throw damaged('it is longer than its capacity');
  const bits = BigInt(env.arch.addressSize * 8);
  const bit = (index: bigint): Value =>
    truthValue(env, ((word(env, start, Number(index / bits)) >> (index % bits)) & 1n) === 1n);
  return {
    ...indexed(truthValue(env, true).type, length, bit),
    summary: () => `std::vector<bool> of length ${length}, capacity ${capacity}`,
    methods: { capacity: () => sizeValue(env, capacity) },
  };
}

export function array(elements: Value): Printer | undefined {
  const { shape } = elements;
  if (shape.kind !== 'array' || !shape.count) return undefined;
  const { element, count, size } = shape;
  const at = (index: bigint): Value => elements.part(element, (Number(index) * size) / count);
  return { ...indexed(element, BigInt(count), at), showsMembers: true };
}

/** `stored` is absent where the length is part of the type. */
export function span(value: Value, data: Value, stored: Value | undefined): Printer {
  const length = stored?.toInteger() ?? BigInt(/(\d+)\w*>$/.exec(value.shape.name ?? '')?.[1] ?? 0);
  return {
    ...contiguous(value.env, elementBehind(data)[0], data.toInteger(), length),
    summary: () => `std::span of length ${length}`,
    methods: { data: () => data.movedTo(undefined) },
  };
}

function withElements(name: string, count: bigint): string {
  return `std::${name} with ${count} element${count === 1n ? '' : 's'}`;
}

/** `blocks` is the address of a table of blocks, and the first element is `skipped` places into the first. */
export function deque(
  env: Environment,
  element: Type,
  place: { blocks: bigint; perBlock: bigint; skipped: bigint; length: bigint },
): Printer {
  const { blocks, perBlock, skipped, length } = place;
  const size = BigInt(env.space.resolve(element).size);
  const at = (index: bigint): Value => {
    const block = word(env, blocks, Number((skipped + index) / perBlock));
    return Value.at(env, element, block + ((skipped + index) % perBlock) * size);
  };
  return { ...indexed(element, length, at), summary: () => withElements('deque', length) };
}

/** Nodes are often not described, so an element's place is worked out: after `header` bytes of links. */
function nodeElements(value: Value, isMap: boolean, header: number, nodes: () => Iterable<bigint>): Printer {
  const { env } = value;
  const types = (isMap ? [0, 1] : [0]).map((index) => completed(env, argument(value, index)));
  const alignments = types.map((type) => alignmentOf(env, type));
  const offset = alignUp(header, Math.max(...alignments));
  const first = (node: bigint): Value => Value.at(env, types[0], node + offset);
  if (!isMap) return { element: types[0], ...walked(nodes, (node) => ({ value: first(node) })) };
  const second = offset + alignUp(Number(elementSize(value, types[0])), alignments[1]);
  return {
    hint: 'map',
    element: types[1],
    ...walked(nodes, (node) => ({ key: first(node), value: Value.at(env, types[1], node + second) })),
  };
}

export function list(value: Value, name: string, links: number, nodes: () => Iterable<bigint>): Printer {
  return {
    ...nodeElements(value, false, links * value.env.arch.addressSize, nodes),
    summary: () => (nodes()[Symbol.iterator]().next().done ? `empty ${name}` : name),
  };
}

export interface Nodes {
  readonly count: bigint;
  readonly header: number;
  readonly nodes: () => Iterable<bigint>;
}

/** The four maps and sets whose names begin with `prefix`. */
export function associative(prefix: string, layout: (value: Value) => Nodes): Record<string, Maker> {
  const maker =
    (name: string): Maker =>
    (value) => {
      const { count, header, nodes } = layout(value);
      return {
        ...nodeElements(value, name.endsWith('map'), header, nodes),
        count: Number(count),
        summary: () => withElements(name, count),
      };
    };
  const names = ['map', 'multimap', 'set', 'multiset'].map((name) => prefix + name);
  return Object.fromEntries(names.map((name) => [`std::${name}`, maker(name)]));
}

function adaptor(name: string, top?: 'front' | 'back'): Maker {
  return (value) => {
    const inner = value.env.printers.layoutOf(field(value, 'c'));
    const end = (): Value => {
      const [child] = inner?.children?.(top === 'back' ? Math.max(0, (inner.count ?? 1) - 1) : 0) ?? [];
      if (!child) throw new UnknownLayout(value);
      return child.value;
    };
    const methods = top && inner?.count ? { top: end } : undefined;
    return inner && { ...inner, methods, summary: () => `std::${name} wrapping: ${inner.summary?.() ?? ''}` };
  };
}

/** These have the members that the standard names, in every library. */
export const PORTABLE: Readonly<Record<string, Maker>> = {
  'std::stack': adaptor('stack', 'back'),
  'std::queue': adaptor('queue'),
  'std::priority_queue': adaptor('priority_queue', 'front'),
  'std::pair': (value) =>
    fixedChildren(['first', 'second'].map((name) => ({ name, value: field(value, name) }))),
};

const TUPLE_LEAF = /::(?:_Head_base|__tuple_leaf)<(\d+)/;

/** Each element is in a base class that is numbered, or is that class's own base if it is empty. */
export function tupleElements(value: Value): Value[] {
  if (value.shape.kind !== 'struct') throw new UnknownLayout(value);
  const position = ({ name = '' }: Type): number =>
    Number(TUPLE_LEAF.exec(name.replace(/(<[^<]*)<.*/, '$1'))?.[1] ?? -1);
  return subobjectsOf(value.env.space, value.shape, (type) => position(type) >= 0)
    .filter(({ type }) => position(type) >= 0 && type.members.length > 0)
    .sort((left, right) => position(left.type) - position(right.type))
    .map(({ type, path }) => descend(value, [...path, type.members[0]]));
}

export function tuple(elements: readonly Value[]): Printer {
  return {
    ...fixedChildren(elements.map((value, index) => ({ name: `[${index + 1}]`, value }))),
    summary: () => (elements.length > 0 ? 'std::tuple containing' : 'empty std::tuple'),
  };
}

/** A container inside an optional or a variant lends it its children. */
function holding(title: string, held: Value, own: Printer): Printer {
  const inner = held.env.printers.printerFor(held);
  if (!inner?.summary || !inner.children) return { ...own, summary: () => title };
  const { hint, count } = inner;
  return {
    hint,
    count,
    children: (start) => inner.children?.(start) ?? [],
    summary: () => `${title} containing ${inner.summary?.() ?? ''}`,
  };
}

export function optional(value: Value, engaged: bigint): Printer {
  const title = familiarName(value.shape.name ?? '');
  const has_value = (): Value => truthValue(value.env, engaged !== 0n);
  if (engaged === 0n) return { summary: () => `${title} [no contained value]`, methods: { has_value } };
  const target = value.part(argument(value, 0), 0);
  return {
    ...holding(title, target, fixedChildren([{ name: '[contained value]', value: target }])),
    target,
    methods: { has_value, value: () => target },
  };
}

/** `alternative` gives nothing for an index past the last, which marks a variant without a value. */
export function variant(value: Value, index: bigint, alternative: Value | undefined): Printer {
  const name = familiarName(value.shape.name ?? '');
  if (!alternative) return { summary: () => `${name} [no contained value]` };
  const own: Printer = { hint: 'array', ...fixedChildren([{ name: `[${index}]`, value: alternative }]) };
  return {
    ...holding(`${name} [index ${index}]`, alternative, own),
    methods: { index: () => sizeValue(value.env, index) },
  };
}

export function smartPointer(value: Value, pointer: Value, state: () => string = () => ''): Printer {
  const target = targetOf(pointer);
  return {
    ...fixedChildren([{ name: 'get()', value: pointer }]),
    summary: () => familiarName(value.shape.name ?? '') + state(),
    target: Value.at(value.env, target, pointer.toInteger()),
    methods: { get: () => pointer.movedTo(undefined) },
  };
}

/** `counts` reads the owners and the weak pointers from the control block. */
export function sharedPointer(
  value: Value,
  pointer: Value,
  block: bigint,
  counts: () => [bigint, bigint],
): Printer {
  const state = (): string => {
    if (block === 0n) return ' (empty)';
    const [owners, weak] = counts();
    return ` (${owners === 0n ? 'expired' : `use count ${owners}`}, weak count ${weak})`;
  };
  const printer = smartPointer(value, pointer, state);
  const { env } = value;
  const use_count = (): Value => Value.ofInteger(env, env.types.long, block === 0n ? 0n : counts()[0]);
  return { ...printer, methods: { ...printer.methods, use_count } };
}

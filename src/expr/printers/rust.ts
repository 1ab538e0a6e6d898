/* The layouts of Rust's standard library. The words are those of the printers that come with rustc. */
import { integerType, type Type } from '../../symbols/types.ts';
import type { Environment } from '../context.ts';
import { Value } from '../value.ts';
import {
  argument,
  contiguous,
  damaged,
  field,
  fixedChildren,
  indexed,
  integer,
  optionalField,
  sizeValue,
  targetOf,
  templates,
  textual,
  UnknownLayout,
  walked,
} from './layout.ts';
import type { Printer, Recognizer } from './printer.ts';

const UTF8_UNIT = integerType('u8', 1, false, 'character');
const STR = /^(&(mut )?|\*(const|mut) |alloc::boxed::Box<)str\b/;

/** The number or pointer inside wrappers such as Cell, NonNull and Unique, which change between releases. */
function unwrapped(value: Value, depth = 0): Value {
  if (value.shape.kind !== 'struct') return value;
  const [inner, another] = value.shape.members.filter(({ type }) => type.size > 0);
  if (!inner || another || depth > 16) throw new UnknownLayout(value);
  return unwrapped(value.member(inner), depth + 1);
}

function buffer(value: Value): { address: bigint; capacity: bigint } {
  const raw = field(value, 'buf.inner', 'buf');
  const [address, capacity] = ['ptr', 'cap'].map((name) => unwrapped(field(raw, name)).toInteger());
  return { address, capacity };
}

function sized(name: string, printer: Printer): Printer {
  return { ...printer, summary: () => `${name}(size=${printer.count ?? 0})` };
}

function start(env: Environment, element: Type, address: bigint): Printer['methods'] {
  return { as_ptr: () => Value.ofInteger(env, env.types.pointerTo(element), address) };
}

function vec(value: Value): Printer {
  const { env } = value;
  const [{ address, capacity }, length, element] = [buffer(value), integer(value, 'len'), argument(value, 0)];
  if (length > capacity && element.size > 0) throw damaged('it is longer than its capacity');
  const methods = { ...start(env, element, address), capacity: () => sizeValue(env, capacity) };
  return sized('Vec', { ...contiguous(env, element, address, length), methods });
}

function text({ env }: Value, address: bigint, length: bigint): Printer {
  const methods = start(env, UTF8_UNIT, address);
  return { ...textual(env, { element: UTF8_UNIT, address, length: Number(length) }), methods };
}

function vecDeque(value: Value): Printer {
  const [{ address, capacity }, element] = [buffer(value), argument(value, 0)];
  const slots = capacity || 1n;
  // Before Rust 1.67 it kept both ends, and called the first one its tail.
  const tail = optionalField(value, 'tail')?.toInteger();
  const head = unwrapped(field(value, 'head')).toInteger();
  const length = tail === undefined ? integer(value, 'len') : (head - tail + slots) % slots;
  if (length > capacity && element.size > 0) throw damaged('it is longer than its capacity');
  const at = (index: bigint): Value =>
    Value.at(value.env, element, address + (((tail ?? head) + index) % slots) * BigInt(element.size));
  return sized('VecDeque', indexed(element, length, at));
}

/** A byte for each bucket says whether it is full. The buckets lie before those bytes, in reverse. */
function hashTable(name: string, table: Value, isMap: boolean): Printer {
  const { env } = table;
  const pair = argument(table, 0);
  const control = unwrapped(field(table, 'table.ctrl')).toInteger();
  const [mask, count] = [integer(table, 'table.bucket_mask'), integer(table, 'table.items')];
  function* buckets(): Generator<bigint> {
    if ((mask & (mask + 1n)) !== 0n || count > mask + 1n) throw damaged('its sizes do not agree');
    for (let index = 0n, found = 0n; index <= mask && found < count; index++) {
      env.interrupt.poll();
      if (Value.at(env, UTF8_UNIT, control + index).toInteger() & 0x80n) continue;
      found++;
      yield control - (index + 1n) * BigInt(pair.size);
    }
  }
  const part = (bucket: bigint, member: string): Value => field(Value.at(env, pair, bucket), member);
  return sized(name, {
    hint: isMap ? 'map' : 'array',
    count: Number(count),
    element: part(0n, isMap ? '__1' : '__0').type,
    ...walked(buckets, (bucket) =>
      isMap ? { key: part(bucket, '__0'), value: part(bucket, '__1') } : { value: part(bucket, '__0') },
    ),
  });
}

function counted(name: string, value: Value): Printer {
  const pointer = unwrapped(field(value, 'ptr'));
  const box = Value.at(value.env, targetOf(pointer), pointer.toInteger());
  const target = field(box, 'value', 'data');
  const count = (member: string): bigint => unwrapped(field(box, member)).toInteger();
  return {
    ...fixedChildren([{ name: 'value', value: target }]),
    // The strong references together hold one weak one.
    summary: () => `${name}(strong=${count('strong')}, weak=${count('weak') - 1n})`,
    target,
  };
}

/** Whether it is a pointer with a length: `&str`, `&[T]` or a Box of either. */
export function isSlice(shape: Type): boolean {
  if (shape.kind !== 'struct' || shape.members.length !== 2) return false;
  const [{ name: first }, { name: second }] = shape.members;
  const isPlain = /^(&(mut )?|\*(const|mut) |alloc::boxed::Box<)(\[|str\b)/.test(shape.name ?? '');
  return isPlain && first === 'data_ptr' && second === 'length';
}

const SLICES: Recognizer = {
  group: 'rust',
  name: 'slice',
  accepts: ({ shape }) => isSlice(shape),
  printer(value) {
    const [data, length, name = ''] = [field(value, 'data_ptr'), integer(value, 'length'), value.shape.name];
    if (STR.test(name)) return text(value, data.toInteger(), length);
    const place = [value.env, targetOf(data), data.toInteger()] as const;
    return sized(name, { ...contiguous(...place, length), methods: start(...place) });
  },
};

export const RUST: readonly Recognizer[] = [
  SLICES,
  ...templates(
    'rust',
    {
      'alloc::string::String': (value) => {
        const bytes = field(value, 'vec');
        return text(value, buffer(bytes).address, BigInt(vec(bytes).count ?? 0));
      },
      'alloc::vec::Vec': vec,
      'alloc::collections::vec_deque::VecDeque': vecDeque,
      'alloc::rc::Rc': (value) => counted('Rc', value),
      'alloc::sync::Arc': (value) => counted('Arc', value),
      'std::collections::hash::map::HashMap': (value) =>
        hashTable('HashMap', field(value, 'base.table'), true),
      'std::collections::hash::set::HashSet': (value) =>
        hashTable('HashSet', field(value, 'base.map.table'), false),
    },
    (name) => [name],
  ),
];

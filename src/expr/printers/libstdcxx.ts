/* The layouts of GCC's C++ library. */
import { Value } from '../value.ts';
import { argument, chain, field, inOrder, integer, optionalField, templates, word } from './layout.ts';
import type { Printer } from './printer.ts';
import * as std from './standard.ts';

function string(value: Value): Printer {
  const data = std.ownWord(value, 0);
  // Before C++11's ABI, the length stands in a header before the characters.
  const isOld = !value.shape.name?.startsWith('std::__cxx11::');
  return std.string(value, data, isOld ? word(value.env, data, -3) : std.ownWord(value, 1));
}

function vector(value: Value): Printer {
  const { env } = value;
  const limit = integer(value, '_M_impl._M_end_of_storage');
  const bits = optionalField(value, '_M_impl._M_start._M_p')?.toInteger();
  if (bits === undefined)
    return std.vector(field(value, '_M_impl._M_start'), integer(value, '_M_impl._M_finish'), limit);
  const end = field(value, '_M_impl._M_finish');
  const length = (integer(end, '_M_p') - bits) * 8n + integer(end, '_M_offset');
  return std.bitVector(env, bits, length, (limit - bits) * 8n);
}

function deque(value: Value): Printer {
  const [start, finish] = [field(value, '_M_impl._M_start'), field(value, '_M_impl._M_finish')];
  const [element, size] = std.elementBehind(field(start, '_M_cur'));
  const perBlock = size < 512n ? 512n / size : 1n;
  const into = (end: Value): bigint => (integer(end, '_M_cur') - integer(end, '_M_first')) / size;
  const blocks = integer(start, '_M_node');
  const whole = (integer(finish, '_M_node') - blocks) / BigInt(value.env.arch.addressSize);
  const length = whole * perBlock + into(finish) - into(start);
  return std.deque(value.env, element, { blocks, perBlock, skipped: into(start), length });
}

function list(value: Value): Printer {
  const head = field(value, '_M_impl._M_node');
  const [first, end] = [std.ownWord(head, 0), std.addressOfContainer(head)];
  const name = value.shape.name?.replace(/<.*/s, '') ?? '';
  const count = optionalField(head, '_M_size')?.toInteger();
  const printer = std.list(value, name, 2, () => chain(value.env, first, end));
  return count === undefined ? printer : { ...printer, count: Number(count) };
}

function tree(value: Value): std.Nodes {
  const { env } = value;
  const root = integer(value, '_M_t._M_impl._M_header._M_parent');
  const count = integer(value, '_M_t._M_impl._M_node_count');
  return { count, header: 4 * env.arch.addressSize, nodes: () => inOrder(env, root, 2) };
}

function hashTable(value: Value): std.Nodes {
  const { env } = value;
  const first = integer(value, '_M_h._M_before_begin._M_nxt');
  const count = integer(value, '_M_h._M_element_count');
  return { count, header: env.arch.addressSize, nodes: () => chain(env, first, 0n) };
}

function variant(value: Value): Printer {
  const index = integer(value, '_M_index');
  const slot = optionalField(value, `_M_u.${'_M_rest.'.repeat(Number(BigInt.asUintN(8, index)))}_M_first`);
  return std.variant(value, index, slot && value.part(argument(slot, 0), 0));
}

function shared(value: Value): Printer {
  const { env } = value;
  const block = integer(value, '_M_refcount._M_pi');
  const count = (index: number): bigint =>
    Value.at(env, env.types.int, block + BigInt(env.arch.addressSize + 4 * index)).toInteger();
  // The owners together hold one weak reference.
  return std.sharedPointer(value, field(value, '_M_ptr'), block, () => [
    count(0),
    count(1) - (count(0) > 0n ? 1n : 0n),
  ]);
}

export const LIBSTDCXX = templates(
  'libstdc++',
  {
    ...std.PORTABLE,
    ...std.associative('', tree),
    ...std.associative('unordered_', hashTable),
    'std::basic_string': string,
    'std::basic_string_view': (value) =>
      std.string(value, integer(value, '_M_str'), integer(value, '_M_len')),
    'std::vector': vector,
    'std::array': (value) => std.array(field(value, '_M_elems')),
    'std::span': (value) => {
      const stored = optionalField(value, '_M_extent._M_extent_value');
      return std.span(value, field(value, '_M_ptr'), stored);
    },
    'std::deque': deque,
    'std::list': list,
    'std::forward_list': (value) => {
      const first = integer(value, '_M_impl._M_head._M_next');
      return std.list(value, 'std::forward_list', 1, () => chain(value.env, first, 0n));
    },
    'std::tuple': (value) => std.tuple(std.tupleElements(value)),
    'std::optional': (value) => std.optional(value, integer(value, '_M_payload._M_engaged')),
    'std::variant': variant,
    'std::unique_ptr': (value) => {
      const pointer = std.tupleElements(field(value, '_M_t._M_t')).at(0);
      return pointer && std.smartPointer(value, pointer);
    },
    'std::shared_ptr': shared,
    'std::weak_ptr': shared,
  },
  (name) => [name, name.replace('::', '::__cxx11::')],
);

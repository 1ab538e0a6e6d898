/* The layouts of LLVM's C++ library. Older releases keep many members in pairs, as `__value_`. */
import { Value } from '../value.ts';
import { chain, field, inOrder, integer, optionalField, templates, UnknownLayout } from './layout.ts';
import type { Printer } from './printer.ts';
import * as std from './standard.ts';

/** The second version of the ABI, which Chromium uses, has a string's words in the opposite order. */
function isAlternate(value: Value): boolean {
  const pointer = ['__r_.__value_', '__rep_']
    .map((path) => optionalField(value, `${path}.__l.__data_`))
    .find(Boolean);
  // clang leaves the members of std::string to the library's own debug information.
  return pointer
    ? pointer.home?.offset === value.home?.offset
    : /^std::__(2|Cr)::/.test(value.shape.name ?? '');
}

/** A flag in the capacity's outermost byte tells a string on the heap from one that is kept in the object. */
function string(value: Value): Printer {
  const { byteOrder, addressSize } = value.env.arch;
  const alternate = isAlternate(value);
  const isLowByte = (byteOrder === 'little') !== alternate;
  const marker =
    (std.ownWord(value, alternate ? 2 : 0) >> BigInt(isLowByte ? 0 : addressSize * 8 - 8)) & 0xffn;
  if (marker & (isLowByte ? 1n : 0x80n))
    return std.string(value, std.ownWord(value, alternate ? 0 : 2), std.ownWord(value, 1));
  const start = std.addressOfContainer(value) + BigInt(alternate ? 0 : std.characterOf(value).size);
  return std.string(value, start, isLowByte ? marker >> 1n : marker);
}

function vector(value: Value): Printer {
  const { env } = value;
  const begin = field(value, '__begin_');
  const bits = optionalField(value, '__size_');
  if (!bits)
    return std.vector(begin, integer(value, '__end_'), integer(value, '__end_cap_.__value_', '__cap_'));
  const words = integer(value, '__cap_alloc_.__value_', '__cap_');
  return std.bitVector(env, begin.toInteger(), bits.toInteger(), words * BigInt(env.arch.addressSize * 8));
}

function deque(value: Value): Printer {
  const table = field(value, '__map_.__begin_');
  const [element, size] = std.elementBehind(Value.ofInteger(value.env, std.elementBehind(table)[0], 0n));
  return std.deque(value.env, element, {
    blocks: table.toInteger(),
    perBlock: size < 256n ? 4096n / size : 16n,
    skipped: integer(value, '__start_'),
    length: integer(value, '__size_.__value_', '__size_'),
  });
}

function list(value: Value): Printer {
  const head = field(value, '__end_');
  const [first, end] = [std.ownWord(head, 1), std.addressOfContainer(head)];
  return {
    ...std.list(value, 'std::list', 2, () => chain(value.env, first, end, 1)),
    count: Number(integer(value, '__size_alloc_.__value_', '__size_')),
  };
}

function tree(value: Value): std.Nodes {
  const { env } = value;
  const root = std.ownWord(field(value, '__tree_.__pair1_', '__tree_.__end_node_'), 0);
  const count = integer(value, '__tree_.__pair3_.__value_', '__tree_.__size_');
  // Three links and a colour, whose padding the element may use.
  return { count, header: 3 * env.arch.addressSize + 1, nodes: () => inOrder(env, root, 0) };
}

function hashTable(value: Value): std.Nodes {
  const { env } = value;
  const first = std.ownWord(field(value, '__table_.__p1_', '__table_.__first_node_'), 0);
  const count = integer(value, '__table_.__p2_.__value_', '__table_.__size_');
  return { count, header: 2 * env.arch.addressSize, nodes: () => chain(env, first, 0n) };
}

function variant(value: Value): Printer {
  const inner = field(value, '__impl', '__impl_');
  const index = integer(inner, '__index');
  const path = `__data.${'__tail.'.repeat(Number(BigInt.asUintN(8, index)))}__head.__value`;
  return std.variant(value, index, optionalField(inner, path));
}

function shared(value: Value): Printer {
  const { env } = value;
  const block = integer(value, '__cntrl_');
  // Each count is stored less one, and the owners together hold one weak reference.
  const count = (index: number): bigint =>
    Value.at(env, env.types.long, block + BigInt(env.arch.addressSize * index)).toInteger() + 1n;
  return std.sharedPointer(value, field(value, '__ptr_'), block, () => [
    count(1),
    count(2) - (count(1) > 0n ? 1n : 0n),
  ]);
}

function tuple(value: Value): Printer {
  const base = optionalField(value, '__base_');
  if (!base && !value.shape.name?.endsWith('<>')) throw new UnknownLayout(value);
  return std.tuple(base ? std.tupleElements(base) : []);
}

export const LIBCXX = templates(
  'libc++',
  {
    ...std.PORTABLE,
    ...std.associative('', tree),
    ...std.associative('unordered_', hashTable),
    'std::basic_string': string,
    'std::basic_string_view': (value) => std.string(value, std.ownWord(value, 0), std.ownWord(value, 1)),
    'std::vector': vector,
    'std::array': (value) => std.array(field(value, '__elems_')),
    'std::span': (value) =>
      std.span(
        value,
        field(value, '__data', '__data_'),
        optionalField(value, '__size') ?? optionalField(value, '__size_'),
      ),
    'std::deque': deque,
    'std::list': list,
    'std::forward_list': (value) => {
      const first = std.ownWord(value, 0);
      return std.list(value, 'std::forward_list', 1, () => chain(value.env, first, 0n));
    },
    'std::tuple': tuple,
    'std::optional': (value) => std.optional(value, integer(value, '__engaged_')),
    'std::variant': variant,
    'std::unique_ptr': (value) => std.smartPointer(value, field(value, '__ptr_.__value_', '__ptr_')),
    'std::shared_ptr': shared,
    'std::weak_ptr': shared,
  },
  (name) => ['::__1::', '::__ndk1::'].map((inline) => name.replace('::', inline)),
);

import type { Type } from '../../symbols/types.ts';
import type { Value } from '../value.ts';

export interface Child {
  /** "[0]", "first". An entry of a map is named by its position, and shown by its key. */
  readonly name: string;
  readonly value: Value;
  readonly key?: Value;
}

/** Characters in the program's memory. */
export interface Text {
  readonly element: Type;
  readonly address: bigint;
  readonly length: number;
}

/**
 * One value as its user thinks of it, rather than as it is laid out. Making one is cheap. The functions
 * read the program, and throw a DebuggerError if it cannot be read or makes no sense.
 */
export interface Printer {
  /** What stands before the children: "std::vector of length 2, capacity 4". */
  summary?(): string;
  /** An array's children show no names, a map's show their keys, and a string shows its `text` alone. */
  readonly hint?: 'array' | 'map' | 'string';
  readonly text?: Text;
  /** How many children there are, where that is known without visiting them. */
  readonly count?: number;
  /** The children from `start` on, each found when it is asked for. Damage can make them very many. */
  children?(start: number): Iterable<Child>;
  /** The children's type, if they are a collection that can be indexed and counted. */
  readonly element?: Type;
  /** What `*` leads to. */
  readonly target?: Value;
  /** Methods without arguments that the layout can answer, besides those of every collection. */
  readonly methods?: Readonly<Record<string, () => Value>>;
  /** The raw members read well enough: this only serves expressions. */
  readonly showsMembers?: boolean;
}

/** Makes printers for the types that it knows. */
export interface Recognizer {
  /** These two name it in `info pretty-printer`: "libstdc++" and "std::vector". */
  readonly group: string;
  readonly name: string;
  /** Asked for every value that is printed, so it must be quick and read nothing. */
  accepts(value: Value): boolean;
  printer(value: Value): Printer | undefined;
}

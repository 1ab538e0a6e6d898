/* What printers share for finding their way in a library's structures. */
import { DebuggerError } from '../../support/errors.ts';
import { integerType, type Type } from '../../symbols/types.ts';
import type { Environment } from '../context.ts';
import { findMember } from '../operators/access.ts';
import { Value } from '../value.ts';
import type { Child, Printer, Recognizer, Text } from './printer.ts';

/** The type is not laid out as its printer expects, so its members are shown instead. */
export class UnknownLayout extends DebuggerError {
  constructor({ type }: Value) {
    super(`The layout of ${type.name ?? 'this container'} is not known.`);
  }
}

export function damaged(why: string): DebuggerError {
  return new DebuggerError(`The container is uninitialised or damaged: ${why}`);
}

export type Maker = (value: Value) => Printer | undefined;

/** A recognizer for each template. `spellings` gives the names that the debug information may have for it. */
export function templates(
  group: string,
  makers: Readonly<Record<string, Maker>>,
  spellings: (name: string) => readonly string[],
): Recognizer[] {
  return Object.entries(makers).map(([name, printer]) => {
    const names = spellings(name);
    // A class inside the template, such as its iterator, begins with the same words.
    const accepts = ({ shape: { kind, name: own = '' } }: Value): boolean =>
      kind === 'struct' &&
      names.some((each) => own === each || (own.startsWith(`${each}<`) && closesAtEnd(own)));
    return { group, name, accepts, printer };
  });
}

function closesAtEnd(name: string): boolean {
  for (let at = name.indexOf('<'), depth = 0; at < name.length; at++) {
    if (name[at] === '<') depth++;
    else if (name[at] === '>' && name[at - 1] !== '-' && --depth === 0) return at === name.length - 1;
  }
  return false;
}

export function optionalField(value: Value, path: string): Value | undefined {
  return path.split('.').reduce<Value | undefined>((outer, name) => {
    const steps = outer?.shape.kind === 'struct' ? findMember(outer.shape, name, value.env.space) : undefined;
    return outer && steps?.reduce((whole, member) => whole.member(member), outer);
  }, value);
}

/** The member at the first of some dotted paths that exists; libraries rename theirs between releases. */
export function field(value: Value, ...paths: string[]): Value {
  for (const path of paths) {
    const found = optionalField(value, path);
    if (found) return found;
  }
  throw new UnknownLayout(value);
}

export function integer(value: Value, ...paths: string[]): bigint {
  return field(value, ...paths).toInteger();
}

export function argument(value: Value, index: number): Type {
  const found = value.shape.kind === 'struct' ? value.shape.details?.templateArguments.at(index) : undefined;
  if (!found) throw new UnknownLayout(value);
  return found.type;
}

export function targetOf(pointer: Value): Type {
  if (pointer.shape.kind !== 'pointer') throw new UnknownLayout(pointer);
  return pointer.shape.target;
}

/** The pointer-sized word at an index from an address. */
export function word(env: Environment, address: bigint, index = 0): bigint {
  return Value.at(env, env.types.dataPointer, address + BigInt(index * env.arch.addressSize)).toInteger();
}

export function sizeValue(env: Environment, size: number | bigint): Value {
  return Value.ofInteger(env, env.types.unsignedLong, BigInt(size));
}

const BOOL = integerType('bool', 1, false, 'boolean');

export function truthValue(env: Environment, holds: boolean): Value {
  return Value.ofInteger(env, BOOL, holds ? 1n : 0n);
}

export function fixedChildren(children: readonly Child[]): Pick<Printer, 'count' | 'children'> {
  return { count: children.length, children: (start) => children.slice(start) };
}

/** A collection whose elements can be reached in any order. */
export function indexed(element: Type, length: bigint, at: (index: bigint) => Value): Printer {
  if (length < 0n) throw damaged('it ends before it begins');
  return {
    hint: 'array',
    element,
    count: Number(length),
    *children(start) {
      for (let index = BigInt(start); index < length; index++) yield { name: `[${index}]`, value: at(index) };
    },
  };
}

export function contiguous(env: Environment, element: Type, address: bigint, length: bigint): Printer {
  const stride = BigInt(env.space.resolve(element).size);
  return indexed(element, length, (index) => Value.at(env, element, address + index * stride));
}

export function textual(env: Environment, text: Text): Printer {
  return { ...contiguous(env, text.element, text.address, BigInt(text.length)), hint: 'string', text };
}

/** Gives a check to call at each node of one walk, which throws when a node comes twice. */
function cycleGuard(env: Environment): (node: bigint) => bigint {
  const seen = new Set<bigint>();
  return (node) => {
    env.interrupt.poll();
    if (seen.has(node)) throw damaged('its links form a cycle');
    seen.add(node);
    return node;
  };
}

/** The nodes of a list, whose link is the word at index `link`. */
export function* chain(env: Environment, first: bigint, end: bigint, link = 0): Generator<bigint> {
  const visit = cycleGuard(env);
  for (let node = first; node !== end; node = word(env, node, link)) yield visit(node);
}

/** The nodes of a binary tree in order. Its links are the words at `left` and after it. */
export function* inOrder(env: Environment, root: bigint, left: number): Generator<bigint> {
  const visit = cycleGuard(env);
  const pending: bigint[] = [];
  for (let node = root; ;) {
    for (; node !== 0n; node = word(env, node, left)) pending.push(visit(node));
    const next = pending.pop();
    if (next === undefined) return;
    yield next;
    node = word(env, next, left + 1);
  }
}

/** Children for a collection that can only be walked from its beginning. */
export function walked(
  nodes: () => Iterable<bigint>,
  entry: (node: bigint) => Omit<Child, 'name'>,
): Pick<Printer, 'children'> {
  return {
    *children(start) {
      let index = 0;
      for (const node of nodes()) {
        if (index >= start) yield { name: `[${index}]`, ...entry(node) };
        index++;
      }
    },
  };
}

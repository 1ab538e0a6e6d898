import { type Children, childrenOf, treeNode, type TreeNode } from '../../../expr/children.ts';
import type { Context } from '../../../expr/context.ts';
import type { Printer } from '../../../expr/printers/printer.ts';
import type { Access } from '../../../symbols/types.ts';

/** The members of a C++ class that have one access. MI shows it as a child with no type. */
export interface Group {
  readonly name: Access;
  readonly members: readonly TreeNode[];
}

export type Subject = TreeNode | Group;

export interface Layout extends Omit<Children, 'page'> {
  page(start: number, length: number): readonly Subject[];
}

const ACCESSES: readonly Access[] = ['public', 'private', 'protected'];

function listed(subjects: readonly Subject[]): Layout {
  return { count: subjects.length, page: (start, length) => subjects.slice(start, start + length) };
}

/** In MI a map's keys and values take turns as its children. */
function alternating(entries: Children, printer: Printer): Layout {
  return {
    printer,
    count: undefined,
    page(start, length) {
      const first = start >> 1;
      const both = entries
        .page(first, Math.ceil(length / 2) + 1)
        .flatMap((entry, at) => [
          treeNode(`[${2 * (first + at)}]`, undefined, entry.key?.type ?? entry.type, entry.key),
          { ...entry, name: `[${2 * (first + at) + 1}]` },
        ]);
      return both.slice(start % 2, (start % 2) + length);
    },
  };
}

/** A value's children as MI arranges them. */
export function layoutOf(subject: Subject, context: Context, raw: boolean): Layout {
  if ('members' in subject) return listed(subject.members);
  const children = childrenOf(subject, context, raw);
  const { printer } = children;
  if (printer) return printer.hint === 'map' ? alternating(children, printer) : children;
  const first = context.language.name === 'c++' ? children.page(0, 1).at(0) : undefined;
  if (!first?.access && first?.role !== 'base') return children;
  const all = children.page(0, Infinity);
  const groups = ACCESSES.map((name) => ({ name, members: all.filter(({ access }) => access === name) }));
  return listed([
    ...all.filter(({ role }) => role === 'base'),
    ...groups.filter(({ members }) => members.length > 0),
  ]);
}

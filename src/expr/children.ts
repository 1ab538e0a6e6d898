/* Values as a tree that a front end opens a level at a time. */
import { orUndefined } from '../support/errors.ts';
import type {
  Access,
  ArrayType,
  BareType,
  Member,
  StaticMember,
  StructType,
  Type,
} from '../symbols/types.ts';
import { withRealType } from './classes/run-time-types.ts';
import type { Context } from './context.ts';
import { evaluate } from './evaluate.ts';
import { pointee, referent } from './operators/kinds.ts';
import type { Printer } from './printers/printer.ts';
import { PRINT } from './settings.ts';
import type { Value } from './value.ts';

export interface TreeNode {
  /** "x", "3", "*p", "Base", "[0]", "<anonymous union>". */
  readonly name: string;
  readonly type: Type;
  /** Not read yet. Undefined if even its place is unknown: the type still says what children there are. */
  readonly value: Value | undefined;
  /** An expression for it, if there is one. */
  readonly path: string | undefined;
  readonly role?: 'base' | 'anonymous';
  /** For an anonymous member: the path of the object in which its own members are found. */
  readonly outerPath?: string;
  /** For a member of a struct. */
  readonly access?: Access;
  /** For an entry of a map. */
  readonly key?: Value;
}

export interface Children {
  /** Undefined for a container that must be walked to be counted. */
  readonly count: number | undefined;
  /** Set for a container, whose summary and hint it gives. */
  readonly printer?: Printer;
  /** Fewer than `length` at the end. A container that cannot be read throws a DebuggerError. */
  page(start: number, length: number): TreeNode[];
}

/** With `set print object`, a pointer or reference has its object's real class. */
export function treeNode(
  name: string,
  path: string | undefined,
  type: Type,
  found: Value | undefined,
): TreeNode {
  const value = found?.shape.kind === 'pointer' ? asShown(found) : found;
  return { name, path, value, type: value?.type ?? type };
}

/**
 * The members of a struct or of one that is pointed to, an array's elements, or a pointer's target.
 * Unless `raw`, a container gives what it holds.
 */
export function childrenOf(node: TreeNode, context: Context, raw = false): Children {
  const { space, printers } = context.env;
  const value = orUndefined(() => node.value && referent(node.value));
  const printer = raw || !value ? undefined : orUndefined(() => printers.printerFor(value));
  if (printer) return contents(node, printer);
  const shape = shapeBehind(node.type, context);
  if (shape.kind === 'array') return elements(node, shape, value, context);
  if (shape.kind === 'struct') return members(node, shape, value, '.', context);
  if (shape.kind !== 'pointer') return listed([]);
  const target = space.resolve(shape.target);
  const object = orUndefined(() => value && pointee(value));
  if (target.kind === 'void' || target.kind === 'function') return listed([]);
  const isContainer = !raw && object && orUndefined(() => printers.printerFor(object));
  if (target.kind === 'struct' && !isContainer) return members(node, target, object, '->', context);
  return listed([() => treeNode(`*${node.name}`, node.path && `*(${node.path})`, shape.target, object)]);
}

/** A type without its typedefs; for a reference, that of what it refers to. */
export function shapeBehind(type: Type, { env: { space } }: Pick<Context, 'env'>): BareType {
  const shape = space.resolve(type);
  return shape.kind === 'pointer' && shape.reference ? space.resolve(shape.target) : shape;
}

function asShown(value: Value): Value {
  return value.env.settings.get(PRINT.object) ? withRealType(value) : value;
}

function listed(makers: readonly (() => TreeNode)[]): Children {
  return {
    count: makers.length,
    page: (start, length) => makers.slice(start, start + length).map((make) => make()),
  };
}

function contents({ path }: TreeNode, printer: Printer): Children {
  if (printer.text || !printer.children) return { ...listed([]), printer };
  const isIndexed = path && printer.hint === 'array' && printer.element;
  return {
    printer,
    count: orUndefined(() => printer.count),
    page(start, length) {
      const nodes: TreeNode[] = [];
      for (const { name, value, key } of length > 0 ? (printer.children?.(start) ?? []) : []) {
        value.env.interrupt.poll();
        const own = isIndexed ? `(${path})[${start + nodes.length}]` : undefined;
        if (nodes.push({ ...treeNode(name, own, value.type, value), key }) >= length) break;
      }
      return nodes;
    },
  };
}

function elements(
  { path }: TreeNode,
  shape: ArrayType,
  array: Value | undefined,
  { env, language }: Context,
): Children {
  const { size } = env.space.resolve(shape.element);
  const count = size > 0 ? (shape.count ?? 0) : 0;
  const element = (at: number): TreeNode => {
    const index = at + shape.lowerBound;
    // Fortran has no way to name one dimension of several.
    const own = path && language.name !== 'fortran' ? `(${path})[${index}]` : undefined;
    env.interrupt.poll();
    return treeNode(
      String(index),
      own,
      shape.element,
      orUndefined(() => array?.part(shape.element, at * size)),
    );
  };
  return {
    count,
    page: (start, length) =>
      Array.from({ length: Math.min(length, count - start) }, (_, at) => element(start + at)),
  };
}

/** What the program declared, in order. Of a Rust enum, the variant that it holds. */
function shownMembers(
  { members: all, details }: StructType,
  object: Value | undefined,
): (Member | StaticMember)[] {
  const variants = all.filter(({ variant }) => variant);
  if (variants.length > 0) {
    const tag = all.find(({ isDiscriminant }) => isDiscriminant);
    const number = tag ? orUndefined(() => object?.member(tag).toInteger()) : 0n;
    const having = (wanted?: bigint): Member | undefined =>
      variants.find(({ variant }) => variant?.discriminant === wanted);
    const held = number === undefined ? undefined : (having(number) ?? having(undefined));
    return held ? [held] : [];
  }
  const staticsAt = (at: number): StaticMember[] =>
    details?.statics.filter(({ position }) => position === at) ?? [];
  const isHidden = ({ artificial, name }: Member): boolean => !!artificial && !!name?.startsWith('_vptr');
  return [
    ...all.flatMap((each, at) => [...staticsAt(at), ...(isHidden(each) ? [] : [each])]),
    ...staticsAt(all.length),
  ];
}

function members(
  node: TreeNode,
  declared: StructType,
  found: Value | undefined,
  join: '.' | '->',
  context: Context,
): Children {
  const { language, env } = context;
  // A base's real class is the one that it was opened from.
  const object = found && node.role !== 'base' ? asShown(found) : found;
  const shape = object?.shape.kind === 'struct' ? object.shape : declared;
  const outer = node.outerPath ?? node.path;
  const valueOf = (member: Member | StaticMember, value: Value): Value =>
    'position' in member
      ? evaluate(
          { op: 'member', operand: { op: 'constant', value }, name: member.name, arrow: false },
          context,
        )
      : value.member(member);
  const child = (member: Member | StaticMember): TreeNode => {
    const { name, type, access = shape.keyword === 'class' ? 'private' : 'public' } = member;
    const value = orUndefined(() => object && valueOf(member, object));
    if ('base' in member && member.base) {
      const [base, star] = [type.name ?? '', join === '->' ? '*' : ''];
      return {
        ...treeNode(base, outer && `(${star}(class ${base}${star}) ${outer})`, type, value),
        role: 'base',
      };
    }
    if (!name) {
      const inner = env.space.resolve(type);
      const label = `<anonymous ${inner.kind === 'struct' && inner.keyword === 'union' ? 'union' : 'struct'}>`;
      return { ...treeNode(label, undefined, type, value), role: 'anonymous', outerPath: outer, access };
    }
    const path = outer && `(${outer})${language.name === 'fortran' ? '%' : join}${name}`;
    return { ...treeNode(name, path && language.name === 'c++' ? `(${path})` : path, type, value), access };
  };
  return listed(shownMembers(shape, object).map((member) => () => child(member)));
}

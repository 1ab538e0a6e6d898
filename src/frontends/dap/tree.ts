/* Scopes and values as the client opens them. Each look reads the program again, since a request may have changed it. */
import type { DebugProtocol } from '@vscode/debugprotocol';
import { childrenOf, shapeBehind, type TreeNode } from '../../expr/children.ts';
import type { Context } from '../../expr/context.ts';
import { printOptions } from '../../expr/print/options.ts';
import type { Value } from '../../expr/value.ts';
import { hex } from '../../support/bytes.ts';
import { attempt, DebuggerError, orUndefined } from '../../support/errors.ts';
import { textOf } from '../../support/output.ts';
import type { Adapter, FramePlace } from './adapter.ts';

/** What a variablesReference stands for. */
export interface Branch {
  readonly place: FramePlace | undefined;
  /** Its children are elements, which the client asks for by their indexes. */
  readonly isIndexed?: boolean;
  /** Its children are a frame's own variables. */
  readonly isScope?: boolean;
  readonly isHex?: boolean;
  page(start: number, length: number): TreeNode[];
  /** The position of each child that the client has been given, by the name that it was given. */
  readonly shown: Map<string, number>;
}

/** A value that can be opened gets one line, so more of it would not be seen. */
const MOST_ELEMENTS = 50;

export function valueText({ language, env }: Context, value: Value, isHex = false, most = Infinity): string {
  const elements = Math.min(printOptions(env.settings).elements, most);
  const options = printOptions(env.settings, {
    pretty: false,
    array: false,
    elements,
    format: isHex ? 'x' : undefined,
  });
  return textOf((out) => language.printValue(value, options, out));
}

/** Two children of one name, as when a variable hides another, must be told apart. */
export function nameIn(branch: Branch, node: TreeNode, position: number, context: Context): string {
  const { key } = node;
  const keyText = key && orUndefined(() => valueText(context, key, false, MOST_ELEMENTS));
  const name = keyText ? `[${keyText}]` : node.name.replace(/^-?\d+$/, '[$&]');
  let unique = name;
  for (let count = 2; (branch.shown.get(unique) ?? position) !== position; count++)
    unique = `${name} #${count}`;
  branch.shown.set(unique, position);
  return unique;
}

export function childAt(branch: Branch, position: number | undefined): TreeNode {
  const node = position === undefined ? undefined : branch.page(position, 1).at(0);
  if (!node) throw new DebuggerError('There is no such variable.');
  return node;
}

export type Description = Omit<DebugProtocol.Variable, 'name'>;

/** `reread` gives the node afresh. The node's frame is selected. */
export function describeNode(
  { debug, branches }: Adapter,
  node: TreeNode,
  reread: () => TreeNode,
  { place, isHex }: Pick<Branch, 'place' | 'isHex'>,
): Description {
  const context = debug.context();
  const { value, type } = node;
  const isPointer = value?.shape.kind === 'pointer' && !value.shape.reference;
  const address = orUndefined(() => (isPointer ? value.toInteger() : value?.address));
  const children =
    value && !(isPointer && !address) ? orUndefined(() => childrenOf(node, context)) : undefined;
  const opens = !!children && children.count !== 0;
  const isList = children?.printer ? true : shapeBehind(type, context).kind === 'array';
  const indexedVariables = opens && isList ? children.count : undefined;
  const text = value
    ? attempt(() => valueText(context, value, isHex, opens && !isPointer ? MOST_ELEMENTS : Infinity))
    : '<unavailable>';
  // A value that is too large to be read whole still has children.
  const isHuge = opens && text instanceof DebuggerError && /max-value-size/.test(text.message);
  const page: Branch['page'] = (start, length) => childrenOf(reread(), debug.context()).page(start, length);
  return {
    value: isHuge ? '{...}' : text instanceof DebuggerError ? `<error: ${text.message}>` : text,
    type: context.language.typeName(type, context.env),
    evaluateName: node.path,
    memoryReference: address && !value?.home?.bitField ? hex(address) : undefined,
    indexedVariables,
    variablesReference: opens
      ? branches.add({ place, isIndexed: indexedVariables !== undefined, page, shown: new Map() })
      : 0,
  };
}

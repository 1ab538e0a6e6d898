import { textOf } from '../support/output.ts';
import type { Context } from './context.ts';
import { type Expression, operandsOf } from './expression.ts';
import { printOptions } from './print/options.ts';

function detail(node: Expression, { env, language }: Context): string | undefined {
  if ('value' in node)
    return textOf((out) => language.printValue(node.value, printOptions(env.settings), out));
  if ('symbol' in node) return node.symbol.name;
  if ('variable' in node) return node.variable.name;
  if ('type' in node) return language.typeName(node.type, env);
  if ('name' in node) return node.name;
  if ('index' in node) return String(node.index);
  if ('by' in node) return `${node.by}${node.postfix ? ' afterwards' : ''}`;
  return 'operator' in node ? node.operator : undefined;
}

/** How an expression was parsed: a line for each part, indented under the one that it belongs to. */
export function outline(node: Expression, context: Context, indent = ''): string[] {
  return [
    `${indent}${node.op} ${detail(node, context) ?? ''}`.trimEnd(),
    ...operandsOf(node).flatMap((operand) => outline(operand, context, `${indent}  `)),
  ];
}

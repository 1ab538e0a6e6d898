import { isAutomatic } from '../stack/variables.ts';
import type { Scope } from '../symbols/model.ts';
import { type Expression, subexpressions } from './expression.ts';

export function isWithin(inner: Scope | undefined, outer: Scope): boolean {
  for (let scope = inner; scope; scope = scope.function ? undefined : scope.parent)
    if (scope === outer) return true;
  return false;
}

/** The innermost scope whose local variables an expression uses. */
export function innermostScope(expression: Expression): Scope | undefined {
  let found: Scope | undefined;
  for (const part of subexpressions(expression)) {
    const variable = part.op === 'symbol' && part.symbol.kind === 'variable' ? part.symbol : undefined;
    if (variable && isAutomatic(variable) && (!found || isWithin(variable.scope, found)))
      found = variable.scope;
  }
  return found;
}

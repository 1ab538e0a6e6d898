import { DebuggerError, orUndefined } from '../support/errors.ts';
import type { Context } from './context.ts';
import { evaluate } from './evaluate.ts';
import type { Expression } from './expression.ts';
import { expandMacros } from './macros/expand.ts';
import { outline } from './outline.ts';
import { DEBUG_EXPRESSION } from './settings.ts';
import type { Value } from './value.ts';

/** Parses text that is one expression and nothing more. */
export function parseExpression(text: string, context: Context): Expression {
  if (text.trim() === '') throw new DebuggerError('Argument required (expression to compute).');
  const { expression, rest } = context.language.parse(text, context);
  if (rest) throw new DebuggerError('Junk after end of expression.');
  if (context.env.settings.get(DEBUG_EXPRESSION))
    outline(expression, context).forEach((line) => context.trace(line));
  return expression;
}

export function evaluateText(text: string, context: Context): Value {
  return evaluate(parseExpression(text, context), context);
}

/** Parses expressions with commas between them. */
export function parseExpressionList(text: string, context: Context): Expression[] {
  const expressions: Expression[] = [];
  for (let remaining = text.trim(); remaining !== '';) {
    const { expression, rest } = context.language.parse(remaining, context, { stopAtComma: true });
    if (rest && rest[0] !== ',') throw new DebuggerError('Junk after end of expression.');
    expressions.push(expression);
    remaining = rest.slice(1).trim();
  }
  return expressions;
}

function usesTypeof(text: string, { macros }: Context): boolean {
  return (orUndefined(() => expandMacros(text, macros)) ?? text).includes('typeof');
}

/** Keeps parsed expressions, so that a loop's body is parsed once. */
export class ExpressionCache {
  private readonly entries = new Map<
    string,
    { readonly expressions: Expression[]; readonly basis: readonly unknown[] }
  >();

  parse(text: string, context: Context): Expression {
    return this.cached(text, context, false)[0];
  }

  parseList(text: string, context: Context): readonly Expression[] {
    return this.cached(text, context, true);
  }

  private cached(text: string, context: Context, isList: boolean): Expression[] {
    const { env, scope, language, macros } = context;
    const basis = [
      isList,
      scope,
      language,
      env.types,
      env.space.generation,
      env.settings.generation,
      macros.user.generation,
      scope?.unit.macros && macros.program,
    ];
    const known = this.entries.get(text);
    if (known?.basis.every((each, index) => each === basis[index])) return known.expressions;
    const expressions = isList ? parseExpressionList(text, context) : [parseExpression(text, context)];
    if (this.entries.size > 1000) this.entries.clear();
    // typeof($x) is settled while parsing, and $x may have another type next time.
    if (!usesTypeof(text, context) && !env.settings.get(DEBUG_EXPRESSION))
      this.entries.set(text, { expressions, basis });
    return expressions;
  }
}

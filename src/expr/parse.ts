import { DebuggerError } from '../support/errors.ts';
import type { Context } from './context.ts';
import { evaluate } from './evaluate.ts';
import type { Expression } from './expression.ts';
import type { Value } from './value.ts';

/** Parses text that is one expression and nothing more. */
export function parseExpression(text: string, context: Context): Expression {
  if (text.trim() === '') throw new DebuggerError('Argument required (expression to compute).');
  const { expression, rest } = context.language.parse(text, context);
  if (rest) throw new DebuggerError('Junk after end of expression.');
  return expression;
}

export function evaluateText(text: string, context: Context): Value {
  return evaluate(parseExpression(text, context), context);
}

/** Keeps parsed expressions, so that a loop's body is parsed once. */
export class ExpressionCache {
  private readonly entries = new Map<
    string,
    { readonly expression: Expression; readonly basis: readonly unknown[] }
  >();

  parse(text: string, context: Context): Expression {
    const { env, scope, language } = context;
    const basis = [scope, language, env.types, env.space.generation, env.settings.generation];
    const known = this.entries.get(text);
    if (known?.basis.every((each, index) => each === basis[index])) return known.expression;
    const expression = parseExpression(text, context);
    if (this.entries.size > 1000) this.entries.clear();
    // typeof($x) is settled while parsing, and $x may have another type next time.
    if (!text.includes('typeof')) this.entries.set(text, { expression, basis });
    return expression;
  }
}

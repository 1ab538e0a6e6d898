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

/** Some text as it was parsed, and all that that depended on. */
interface Parse {
  readonly expressions: Expression[];
  readonly isList: boolean;
  readonly scope: Context['scope'];
  readonly language: Context['language'];
  readonly types: Context['env']['types'];
  readonly generation: number;
  readonly macros: unknown;
}

/** Each of these counters only goes up, so their sum changes with any of them. */
function generationOf({ env, macros }: Context): number {
  return env.space.generation + env.settings.generation + macros.user.generation;
}

function programMacros({ scope, macros }: Context): unknown {
  return scope?.unit.macros && macros.program;
}

function holdsIn(known: Parse, context: Context): boolean {
  return (
    known.scope === context.scope &&
    known.language === context.language &&
    known.types === context.env.types &&
    known.generation === generationOf(context) &&
    known.macros === programMacros(context)
  );
}

/** Keeps parsed expressions, so that a loop's body is parsed once. */
export class ExpressionCache {
  private readonly entries = new Map<string, Parse>();

  parse(text: string, context: Context): Expression {
    return this.cached(text, context, false)[0];
  }

  parseList(text: string, context: Context): readonly Expression[] {
    return this.cached(text, context, true);
  }

  private cached(text: string, context: Context, isList: boolean): Expression[] {
    const known = this.entries.get(text);
    if (known?.isList === isList && holdsIn(known, context)) return known.expressions;
    const { env, scope, language } = context;
    const basis = {
      isList,
      scope,
      language,
      types: env.types,
      generation: generationOf(context),
      macros: programMacros(context),
    };
    const expressions = isList ? parseExpressionList(text, context) : [parseExpression(text, context)];
    if (this.entries.size > 1000) this.entries.clear();
    // typeof($x) is settled while parsing, and $x may have another type next time.
    if (!usesTypeof(text, context) && !env.settings.get(DEBUG_EXPRESSION))
      this.entries.set(text, { expressions, ...basis });
    return expressions;
  }
}

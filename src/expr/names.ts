import { DebuggerError, NotFoundError } from '../support/errors.ts';
import type { Scope } from '../symbols/model.ts';
import type { Context } from './context.ts';
import type { Expression } from './expression.ts';
import type { ProgramSpace } from '../symbols/program-space.ts';

/** Parsers and the evaluator recurse, so an expression's depth is bounded well within the stack. */
export const MOST_NESTING = 1000;

export const NO_SYMBOL_TABLE = 'No symbol table is loaded.  Use the "file" command.';

/** What a plain name means where the expression is parsed. */
export function bindName(name: string, { env, scope }: Context): Expression {
  const { space } = env;
  const symbol = space.lookUp(name, scope);
  if (symbol) return { op: 'symbol', symbol };
  const linked = space.linkerSymbol(name);
  if (linked) return { op: 'linker-symbol', symbol: linked };
  if (!space.modules.some((module) => module.hasDebugInfo)) throw new NotFoundError(NO_SYMBOL_TABLE);
  throw new NotFoundError(`No symbol "${name}" in current context.`, {
    name,
    candidates: () => namesInSight(space, scope),
  });
}

/** Of the libraries' names only those in scope count, since listing the rest would index them all. */
function* namesInSight(space: ProgramSpace, inner: Scope | undefined): Generator<string> {
  for (let scope = inner; scope?.parent; scope = scope.parent) yield* scope.symbols.map(({ name }) => name);
  for (const kind of ['variable', 'function', 'constant'] as const)
    yield* space.modules[0].names(kind, () => true);
}

/** What follows a $: a place in the value history, a register or a convenience variable. */
export function bindDollarName(name: string, { env }: Context): Expression {
  const [, back, digits] = /^(\$?)(\d*)$/.exec(name) ?? [];
  if (digits !== undefined) return { op: 'history', index: back ? -Number(digits || 1) : Number(digits) };
  return env.arch.registerNamed(name) ? { op: 'register', name } : { op: 'convenience', name };
}

/** The function or source file before a `::`. */
export function scopeNamed(name: string, outer: Scope | undefined, { env, scope }: Context): Scope {
  const symbol = env.space.lookUp(name, outer ?? scope);
  if (symbol?.kind === 'function') return symbol.body;
  if (outer) throw new DebuggerError(`No function "${name}" in specified context.`);
  const [file] = env.space.sourceFilesNamed(name);
  if (file) return file.unit.scope;
  throw new DebuggerError(
    symbol ? `No file or function "${name}".` : `No symbol "${name}" in current context.`,
  );
}

import { DebuggerError, NotFoundError } from '../support/errors.ts';
import type { ProgramSymbol, Scope } from '../symbols/model.ts';
import type { ProgramSpace } from '../symbols/program-space.ts';
import { ignoresCase } from './checks.ts';
import type { Context } from './context.ts';
import type { Expression } from './expression.ts';

/** Parsers and the evaluator recurse, so an expression's depth is bounded well within the stack. */
export const MOST_NESTING = 1000;

export const NO_SYMBOL_TABLE = 'No symbol table is loaded.  Use the "file" command.';

/** An assembler's debug information claims that every function returns nothing, so it is not to be believed. */
export function isAssemblerRoutine(symbol: ProgramSymbol): boolean {
  return symbol.kind === 'function' && symbol.unit.language === 'asm';
}

/** A library's private name gives way to one of the executable's, even if that has no debug information. */
function isHiddenByProgram(symbol: ProgramSymbol, space: ProgramSpace, scope: Scope | undefined): boolean {
  const [program] = space.modules;
  const { module } = symbol.unit;
  if (module === program || module === scope?.unit.module || ('external' in symbol && symbol.external))
    return false;
  return program.linkerSymbolsNamed(symbol.name).length > 0;
}

/** The name in sight that differs from this one in case at most. */
function spellingOf(typed: string, { env: { space }, scope }: Context): string {
  const lower = typed.toLowerCase();
  const known = [typed, lower].find((name) => space.lookUp(name, scope) ?? space.linkerSymbol(name));
  if (known !== undefined || space.modules.length === 0) return known ?? typed;
  return [...namesInSight(space, scope)].find((name) => name.toLowerCase() === lower) ?? typed;
}

/** What a plain name means where the expression is parsed. */
export function bindName(typed: string, context: Context): Expression {
  const { env, scope } = context;
  const name = ignoresCase(context) ? spellingOf(typed, context) : typed;
  const { space } = env;
  const symbol = space.lookUp(name, scope);
  if (symbol && !isAssemblerRoutine(symbol) && !isHiddenByProgram(symbol, space, scope))
    return { op: 'symbol', symbol };
  const linked = space.linkerSymbol(name);
  const aliased = linked?.kind === 'function' ? space.codeAt(linked.address).function() : undefined;
  // The C library's printf, like many, is another name for a function that has debug information.
  if (aliased && aliased.entry === linked?.address && !isAssemblerRoutine(aliased))
    return { op: 'symbol', symbol: aliased };
  if (linked) return { op: 'linker-symbol', symbol: linked };
  if (symbol) return { op: 'symbol', symbol };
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

import { DebuggerError } from '../../../support/errors.ts';
import type { Import, ProgramSymbol, Scope } from '../../../symbols/model.ts';
import { ignoresCase } from '../../checks.ts';
import type { Context } from '../../context.ts';

/** What USE statements call `name`. One that is renamed is known by its new name alone. */
function findUsed(
  imports: readonly Import[],
  name: string,
  context: Context,
  seen = new Set<string>(),
): ProgramSymbol | undefined {
  const { space } = context.env;
  const listed = imports.find((each) => each.name === name);
  if (listed) return space.lookUp(listed.target, context.scope);
  for (const { name: alias, target } of imports) {
    const full = `${target}::${name}`;
    if (alias !== undefined || seen.has(target) || imports.some((each) => each.target === full)) continue;
    seen.add(target);
    const passedOn = space.lookUp(target)?.unit.scope.imports.filter(({ into }) => into === target) ?? [];
    const symbol = space.lookUp(full, context.scope) ?? findUsed(passedOn, name, context, seen);
    if (symbol) return symbol;
  }
  return undefined;
}

/** What a scope has by that name: its own, or else one that it uses. At the top, `module`'s uses count. */
function findIn(scope: Scope, name: string, module: string, context: Context): ProgramSymbol | undefined {
  const own = scope.find(name) ?? scope.findTag(name);
  if (own && (scope.parent || own.kind !== 'variable' || own.location.kind !== 'external')) return own;
  return findUsed(
    scope.imports.filter(({ into }) => scope.parent !== undefined || into === module),
    name,
    context,
  );
}

function find(name: string, context: Context): ProgramSymbol | undefined {
  const { space } = context.env;
  const hosts: string[] = [];
  for (let scope = context.scope; scope; scope = scope.parent) {
    // A procedure sees the other procedures of its host, and all that is in its module.
    const hosted = scope.parent ? [] : hosts.flatMap((host) => space.lookUp(`${host}::${name}`, scope) ?? []);
    const symbol = hosted.at(0) ?? findIn(scope, name, hosts.at(-1) ?? '', context);
    if (symbol) return symbol;
    const parts = scope.function?.name.split('::') ?? [];
    const internal = scope.function && scope.find(`${scope.function.name}::${name}`);
    if (internal) return internal;
    if (parts.length > 1) hosts.push(parts.slice(0, -1).join('::'));
  }
  return undefined;
}

/** Compilers store names in lower case. */
export function spellings(name: string, context: Context): string[] {
  return ignoresCase(context) ? [...new Set([name, name.toLowerCase()])] : [name];
}

/** What a name means in the procedure and module around it. Other files' names are not looked at. */
export function findInSight(name: string, context: Context): ProgramSymbol | undefined {
  return spellings(name, context)
    .flatMap((each) => find(each, context) ?? [])
    .at(0);
}

/** `module::name`, `host::procedure`, or `procedure::variable`. */
export function findQualified(names: readonly string[], context: Context): ProgramSymbol {
  const { space } = context.env;
  for (const whole of spellings(names.join('::'), context)) {
    const cut = whole.lastIndexOf('::');
    const outer =
      space.lookUp(whole.slice(0, cut), context.scope) ?? findInSight(whole.slice(0, cut), context);
    const body = outer?.kind === 'function' ? outer.body : undefined;
    const symbol =
      space.lookUp(whole, context.scope) ?? body?.find(whole) ?? body?.find(whole.slice(cut + 2));
    if (symbol) return symbol;
  }
  throw new DebuggerError(`No symbol "${names.join('::')}" in current context.`);
}

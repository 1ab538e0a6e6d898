import { enclosingFunction } from '../../../symbols/code.ts';
import type { Import, LinkerSymbol, ProgramSymbol, Scope, Variable } from '../../../symbols/model.ts';
import { sameName } from '../../../symbols/names/canonical.ts';
import { FunctionPattern } from '../../../symbols/names/matcher.ts';
import {
  componentsOf,
  joinNames,
  lastComponent,
  qualifierOf,
  withoutTemplateArguments,
} from '../../../symbols/names/parts.ts';
import type { ProgramSpace } from '../../../symbols/program-space.ts';
import type { StructType, Type } from '../../../symbols/types.ts';
import { classOf, declarers, subobjectsOf } from '../../classes/bases.ts';
import { constructorName, methodsOf } from '../../classes/methods.ts';
import type { Context } from '../../context.ts';
import { findMember } from '../../operators/access.ts';
import { answersTo } from './names.ts';

/** What a name stands for. A namespace counts as a type. */
export type Meaning =
  | { readonly kind: 'symbol'; readonly symbol: ProgramSymbol }
  | { readonly kind: 'type'; readonly type: Type }
  /** A field, a static member or a method, which `owner` has or inherits. */
  | { readonly kind: 'member'; readonly owner: StructType; readonly name: string }
  | { readonly kind: 'linker-symbol'; readonly symbol: LinkerSymbol };

export function isNamespace(type: Type): boolean {
  return type.kind === 'unknown' && type.isNamespace === true;
}

export function namespaceNamed(name: string): Type {
  return { kind: 'unknown', name, size: 0, isNamespace: true };
}

/** Whether a class itself, and not a base, has a field, static member or method of that name. */
export function declaresMember(space: ProgramSpace, type: StructType, name: string): boolean {
  const { kind, keyword, size } = type;
  const own = { kind, keyword, size, incomplete: false, members: type.members.filter(({ base }) => !base) };
  return (
    findMember(own, name, space) !== undefined ||
    [...(type.details?.statics ?? []), ...methodsOf(type)].some((each) => answersTo(each.name, name))
  );
}

function meaningOf(symbol: ProgramSymbol | undefined): Meaning | undefined {
  if (symbol?.kind === 'typedef' || symbol?.kind === 'tag') return { kind: 'type', type: symbol.type };
  return symbol && { kind: 'symbol', symbol };
}

/** Finds names as C++ does: in blocks, the method's class, the namespaces around, and what `using` has opened. */
export class Lookup {
  private readonly space: ProgramSpace;
  private readonly scope: Scope | undefined;

  constructor({ env, scope }: Pick<Context, 'env' | 'scope'>) {
    [this.space, this.scope] = [env.space, scope];
  }

  /** The object of the method that is running, and its class. */
  get self(): { variable: Variable; type: StructType } | undefined {
    const variable = enclosingFunction(this.scope)?.body.find('this');
    const pointer = variable?.kind === 'variable' ? this.space.resolve(variable.type) : undefined;
    const type = pointer?.kind === 'pointer' ? classOf(this.space, pointer.target) : undefined;
    return type && variable?.kind === 'variable' ? { variable, type } : undefined;
  }

  /** The classes and namespaces around the function, the innermost first, and the top one last. */
  get enclosing(): string[] {
    const names: string[] = [];
    for (let name = qualifierOf(enclosingFunction(this.scope)?.name ?? ''); name; name = qualifierOf(name))
      names.push(name);
    return [...names, ''];
  }

  /** With `onlyTypes`, as before a `::`, variables and functions are passed over. */
  unqualified(name: string, onlyTypes = false): Meaning | undefined {
    const fits = (meaning: Meaning | undefined): Meaning | undefined =>
      onlyTypes && meaning?.kind !== 'type' ? undefined : meaning;
    for (
      let scope = this.scope;
      scope?.parent;
      scope = scope.function?.inlinedAt ? undefined : scope.parent
    ) {
      const local = scope.find(name);
      const isExtern = local?.kind === 'variable' && local.location.kind === 'external';
      const found =
        fits(isExtern ? undefined : meaningOf(local)) ??
        meaningOf(scope.findTag(name)) ??
        fits(this.through(scope.imports, name, new Set()));
      if (found) return found;
    }
    const own = this.self?.type;
    // Inside a class, its own name means the class and not its constructor.
    const named = own && this.baseNamed(own, name);
    if (named) return named;
    const inherited = fits(own && this.inClass(own, name));
    if (inherited) return inherited;
    for (const outer of this.enclosing) {
      const container = outer && this.tag(outer);
      const found =
        fits(container ? this.within(container, name) : this.inNamespace(outer, name)) ??
        (onlyTypes ? meaningOf(this.space.lookUpTag(joinNames(outer, name), this.scope)) : undefined);
      if (found) return found;
    }
    return undefined;
  }

  within(container: Type, name: string): Meaning | undefined {
    const shape = this.space.resolve(container);
    if (shape.kind === 'struct')
      return (
        (name === constructorName(shape) ? undefined : this.baseNamed(shape, name)) ??
        this.inClass(shape, name) ??
        this.exact(joinNames(shape.name ?? '', name))
      );
    if (shape.kind !== 'enum') return this.inNamespace(shape.name ?? '', name);
    const found = shape.enumerators.find((each) => componentsOf(each.name).at(-1) === name);
    return found && this.exact(found.name);
  }

  inNamespace(namespace: string, name: string, seen = new Set<string>()): Meaning | undefined {
    if (seen.has(namespace)) return undefined;
    seen.add(namespace);
    const qualified = joinNames(namespace, name);
    const local = this.scope?.unit.scope.find(qualified) ?? this.scope?.unit.scope.findTag(qualified);
    // What this file opens comes before another file's private names.
    const imported = local ? undefined : this.through(this.importsInto(namespace), name, seen);
    return imported ?? this.exact(qualified);
  }

  /** The namespaces that an unqualified call may find its function in. */
  openNamespaces(first: readonly string[] = this.enclosing): string[] {
    const open = new Set(first);
    const add = (imports: readonly Import[]): void =>
      imports.forEach(({ name, target }) => name ?? open.add(target));
    for (let scope = this.scope; scope?.parent; scope = scope.parent) add(scope.imports);
    for (const namespace of open) add(this.importsInto(namespace));
    return [...open];
  }

  /** For a program without debug information. */
  linked(name: string): Meaning | undefined {
    const pattern = new FunctionPattern(name, true);
    const symbol = this.space.modules.flatMap((module) => module.linkerSymbolsMatching(pattern)).at(0);
    return symbol && { kind: 'linker-symbol', symbol };
  }

  private baseNamed(type: StructType, name: string): Meaning | undefined {
    const found = subobjectsOf(this.space, type).find((each) =>
      answersTo(lastComponent(each.type.name ?? ''), name),
    );
    return found && { kind: 'type', type: found.type };
  }

  private tag(name: string): Type | undefined {
    return this.space.lookUpTag(name, this.scope?.unit.scope)?.type;
  }

  private exact(name: string): Meaning | undefined {
    const { space } = this;
    const file = this.scope?.unit.scope;
    const isInFile = !file?.find(name) && file?.findTag(name);
    const found = meaningOf(isInFile || (space.lookUp(name, file) ?? space.lookUpTag(name, file)));
    if (found || name !== withoutTemplateArguments(name)) return found;
    return meaningOf(space.overloadsOf(name).at(0));
  }

  private inClass(type: StructType, name: string): Meaning | undefined {
    const { space } = this;
    const nested = (each: StructType): Type | undefined =>
      each.details?.types.find((inner) => sameName(inner.name, name))?.type;
    const enumerator = (each: StructType): Meaning | undefined =>
      meaningOf(
        each.name === undefined ? undefined : this.scope?.unit.scope.find(joinNames(each.name, name)),
      );
    const first = declarers(
      space,
      type,
      (each) => declaresMember(space, each, name) || !!nested(each) || !!enumerator(each),
    ).at(0)?.type;
    if (!first) return undefined;
    if (declaresMember(space, first, name)) return { kind: 'member', owner: type, name };
    const inner = nested(first);
    return inner ? { kind: 'type', type: inner } : enumerator(first);
  }

  private importsInto(namespace: string): Import[] {
    return this.scope?.unit.scope.imports.filter(({ into }) => into === namespace) ?? [];
  }

  private through(imports: readonly Import[], name: string, seen: Set<string>): Meaning | undefined {
    const declared = imports.find((each) => each.name === name);
    if (declared) return this.exact(declared.target);
    for (const { name: only, target } of imports) {
      const found = only === undefined ? this.inNamespace(target, name, seen) : undefined;
      if (found) return found;
    }
    return undefined;
  }
}

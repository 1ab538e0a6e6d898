import { cached } from '../../support/lazy.ts';
import { demangle } from '../demangle/index.ts';
import { canonicalCxxName } from '../names/canonical.ts';
import { ANONYMOUS_NAMESPACE, joinNames, lastComponent } from '../names/parts.ts';
import { AT, TAG } from './constants.ts';
import type { Die } from './die.ts';
import { canonicalName } from './facts/base-types.ts';

const NAMING_TAGS: readonly number[] = [
  TAG.namespace,
  TAG.module,
  TAG.structure_type,
  TAG.class_type,
  TAG.union_type,
];
/** Real names are a few scopes deep; only a damaged file has a cycle. */
const DEEPEST = 100;

/** A stub has the name of its type unit's type, and an unnamed class that of the typedef that it is linked under. */
function borrowedName(die: Die): string | undefined {
  const linked =
    die.tag === TAG.structure_type || die.tag === TAG.class_type
      ? die.own(AT.linkage_name)?.string()
      : undefined;
  const name = linked && demangle(`_Z${linked}`);
  return name && !name.includes('{') ? lastComponent(name) : die.own(AT.signature)?.reference()?.name;
}

/** An entry's own name, in the one spelling that gander uses for it. */
export function ownName(die: Die): string | undefined {
  const { name, tag, unit } = die;
  if (name === undefined) return tag === TAG.namespace ? ANONYMOUS_NAMESPACE : borrowedName(die);
  if (tag === TAG.base_type) return canonicalName(name);
  return unit.language === 'c++' ? canonicalCxxName(name) : name;
}

/** A definition stands anywhere. It is the declaration that stands in the namespace or class. */
function declarationOf(die: Die): Die {
  let declaration = die;
  for (let depth = 0, next = die.origin; next && depth < DEEPEST; depth++, next = next.origin)
    declaration = next;
  return declaration;
}

/** What stands before the names of an entry's children. */
function prefixWithin(scope: Die | undefined, depth: number): string {
  if (!scope || depth > DEEPEST) return '';
  const isPlainEnum = scope.tag === TAG.enumeration_type && !scope.flag(AT.enum_class);
  if (scope.tag !== TAG.enumeration_type && !NAMING_TAGS.includes(scope.tag)) return '';
  return cached((scope.unit.prefixes ??= new Map<number, string>()), scope.offset, () => {
    const name = isPlainEnum ? undefined : ownName(scope);
    const outer = qualifier(scope.own(AT.signature)?.reference() ?? scope, depth + 1);
    return name === undefined ? outer : joinNames(outer, name);
  });
}

/** The namespace or class that an entry belongs to. Empty at the top, and in a function. */
export function qualifier(die: Die, depth = 0): string {
  const declaration = declarationOf(die);
  return prefixWithin(declaration.unit.parentOf(declaration), depth);
}

/** In Fortran a module qualifies its variables and procedures, and a procedure those that it contains. */
function fortranName(die: Die, name: string, depth = 0): string {
  const isProcedure = die.tag === TAG.subprogram || die.tag === TAG.inlined_subroutine;
  if (!isProcedure && die.tag !== TAG.variable && die.tag !== TAG.constant) return name;
  const declaration = declarationOf(die);
  const parent = declaration.unit.parentOf(declaration);
  const qualifies = parent?.tag === TAG.module || (isProcedure && parent?.tag === TAG.subprogram);
  return qualifies && parent.name && depth < DEEPEST
    ? joinNames(fortranName(parent, parent.name, depth + 1), name)
    : name;
}

/** The name that users know an entry by. */
export function symbolName(die: Die): string | undefined {
  const name = ownName(die);
  if (name !== undefined && die.unit.hasNamespaces && die.unit.language === 'fortran')
    return fortranName(die, name);
  const isPlain = !die.unit.hasNamespaces || die.tag === TAG.formal_parameter || die.tag === TAG.base_type;
  return name === undefined || isPlain || die.unit.language === 'c' ? name : joinNames(qualifier(die), name);
}

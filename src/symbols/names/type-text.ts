import type { FunctionType, Type } from '../types.ts';

/** A type as the demangler would spell it: "char const*". */
export function typeText(type: Type, declarator = ''): string {
  const around = (): string => (declarator ? ` (${declarator.trim()})` : '');
  switch (type.kind) {
    case 'qualified':
      return typeText(type.target, ` ${type.qualifier}${declarator}`);
    case 'pointer':
      return typeText(
        type.target,
        `${type.reference ? (type.reference === 'lvalue' ? '&' : '&&') : '*'}${declarator}`,
      );
    case 'member-pointer':
      return typeText(type.target, ` ${type.owner.name}::*${declarator}`);
    case 'array':
      return `${typeText(type.element)}${around()} [${type.count ?? ''}]`;
    case 'function':
      return `${typeText(type.returns)}${around()}${signatureText(type)}`;
    default:
      return `${type.name ?? '{...}'}${declarator}`;
  }
}

/** The qualifiers of the object that a method is called on. */
export function objectQualifiers(type: FunctionType): string[] {
  const qualifiers: string[] = [];
  let self = type.hasThis ? type.parameters.at(0) : undefined;
  while (self?.kind === 'qualified') self = self.target;
  for (
    self = self?.kind === 'pointer' ? self.target : undefined;
    self?.kind === 'qualified';
    self = self.target
  )
    qualifiers.push(self.qualifier);
  return qualifiers.sort();
}

/** What follows a function's name: "(int, char const*) const". */
export function signatureText(type: FunctionType): string {
  const unqualified = (each: Type): Type => (each.kind === 'qualified' ? unqualified(each.target) : each);
  const parameters = type.parameters.slice(type.hasThis ? 1 : 0).map((each) => typeText(unqualified(each)));
  return [
    `(${[...parameters, ...(type.variadic ? ['...'] : [])].join(', ')})`,
    ...objectQualifiers(type),
  ].join(' ');
}

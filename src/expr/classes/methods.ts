import { DebuggerError } from '../../support/errors.ts';
import { sameName } from '../../symbols/names/canonical.ts';
import { FunctionPattern } from '../../symbols/names/matcher.ts';
import { joinNames, lastComponent, withoutTemplateArguments } from '../../symbols/names/parts.ts';
import { readableName } from '../../symbols/names/readable.ts';
import { signatureText } from '../../symbols/names/type-text.ts';
import type { ProgramSpace } from '../../symbols/program-space.ts';
import type { Method, StructType, Type } from '../../symbols/types.ts';
import type { Environment } from '../context.ts';
import { Value } from '../value.ts';
import { classOf, isDynamic, sameClass } from './bases.ts';

/** Only a damaged file has a class that contains itself. */
const DEEPEST = 100;

export function methodsOf(type: StructType): readonly Method[] {
  return type.details?.methods ?? [];
}

export function constructorName({ name = '' }: StructType): string {
  return withoutTemplateArguments(lastComponent(name));
}

export function methodFullName(owner: StructType, { name, linkageName, type }: Method): string {
  return linkageName ? readableName(linkageName) : joinNames(owner.name ?? '', name) + signatureText(type);
}

/** Undefined if it has no code of its own. Of a constructor's or destructor's copies, it is that for whole objects. */
export function methodAddress({ space }: Environment, owner: StructType, method: Method): bigint | undefined {
  const { linkageName, address } = method;
  if (address !== undefined) return address;
  const names = linkageName
    ? ['1', '2'].map((digit) => linkageName.replace(/([CD])4(?=[EI])(?!.*[CD]4E)/, `$1${digit}`))
    : [];
  const linked = [...(linkageName ? [linkageName] : []), ...names].flatMap(
    (name) => space.linkerSymbol(name) ?? [],
  );
  if (linked.length > 0) return linked[0].address;
  const fullName = methodFullName(owner, method);
  const signature = signatureText(method.type);
  const described = space
    .overloadsOf(joinNames(owner.name ?? '', method.name))
    .filter((each) => sameName(each.fullName, fullName) || signatureText(each.type) === signature)
    .filter((each) => !/D0Ev$/.test(each.linkageName ?? ''));
  if (described.length > 0) return described[0].entry;
  const pattern = new FunctionPattern(fullName, true);
  return space.modules.flatMap((module) => module.linkerSymbolsMatching(pattern)).at(0)?.address;
}

export function methodValue(env: Environment, owner: StructType, method: Method): Value {
  const address = methodAddress(env, owner, method);
  if (address === undefined) throw new DebuggerError('Cannot evaluate function -- may be inlined');
  // Only the definition says what `auto` came to.
  const defined = method.type.returns.name === 'auto' ? env.space.codeAt(address).function() : undefined;
  return Value.at(env, defined?.type ?? method.type, address);
}

/** The constructors that take another object of the class, by one kind of reference. */
export function copiers(space: ProgramSpace, type: StructType, reference: 'lvalue' | 'rvalue'): Method[] {
  return methodsOf(type).filter(({ name, type: { parameters } }) => {
    const source =
      name === constructorName(type) && parameters.length === 2 ? space.resolve(parameters[1]) : undefined;
    const other =
      source?.kind === 'pointer' && source.reference === reference && classOf(space, source.target);
    return other && sameClass(other, type);
  });
}

export function destructorOf(type: StructType): Method | undefined {
  return methodsOf(type).find(({ name }) => name[0] === '~');
}

/** Whether copying or destroying it runs code, so that calls pass and return it by a hidden pointer. */
export function isPassedByReference(space: ProgramSpace, declared: Type, depth = 0): boolean {
  const type = space.resolve(declared);
  if (type.kind === 'array') return depth > 0 && isPassedByReference(space, type.element, depth + 1);
  if (type.kind !== 'struct' || !type.details || depth > DEEPEST) return false;
  if (type.details.passedByReference !== undefined) return type.details.passedByReference;
  const constructors = [...copiers(space, type, 'lvalue'), ...copiers(space, type, 'rvalue')];
  return (
    [...constructors, destructorOf(type)].some((each) => each && !each.artificial && !each.special) ||
    (constructors.length > 0 && constructors.every(({ special }) => special === 'deleted')) ||
    destructorOf(type)?.special === 'deleted' ||
    isDynamic(space, type) ||
    type.members.some((member) => isPassedByReference(space, member.type, depth + 1))
  );
}

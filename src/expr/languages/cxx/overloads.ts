import { objectQualifiers, typeText } from '../../../symbols/names/type-text.ts';
import type { ProgramSpace } from '../../../symbols/program-space.ts';
import type { BareType, FunctionType, PointerType, Type } from '../../../symbols/types.ts';
import { basesLike, classOf } from '../../classes/bases.ts';
import { isIntegral, isNumeric } from '../../operators/kinds.ts';
import type { Value } from '../../value.ts';

/** What it costs to pass an argument. Fractions break ties. A debugger also lets an address stand for a pointer. */
const COST = {
  exact: 0,
  promotion: 1,
  conversion: 2,
  toBoolean: 3,
  unorthodox: 10,
  impossible: Infinity,
} as const;
const [QUALIFYING, EACH_BASE] = [0.001, 0.01];

function qualifiersOf(declared: Type): string[] {
  const found: string[] = [];
  for (let type = declared; type.kind === 'qualified' || type.kind === 'typedef'; type = type.target)
    if (type.kind === 'qualified') found.push(type.qualifier);
  return found;
}

function qualifyingCost(wanted: readonly string[], given: readonly string[]): number {
  return given.some((each) => !wanted.includes(each))
    ? COST.unorthodox
    : (wanted.length - given.length) * QUALIFYING;
}

/** Apart from typedefs, and from qualifiers at the top. */
export function sameType(space: ProgramSpace, first: Type, second: Type): boolean {
  const [left, right] = [space.resolve(first), space.resolve(second)];
  const inner = (one: Type, other: Type): boolean =>
    sameType(space, one, other) && qualifiersOf(one).sort().join() === qualifiersOf(other).sort().join();
  if (left.kind === 'pointer' && right.kind === 'pointer')
    return left.reference === right.reference && inner(left.target, right.target);
  if (left.kind === 'array' && right.kind === 'array')
    return left.count === right.count && inner(left.element, right.element);
  if (left.kind === 'function' && right.kind === 'function')
    return (
      sameType(space, left.returns, right.returns) && sameParameters(space, left.parameters, right.parameters)
    );
  return left === right || (left.kind === right.kind && typeText(left) === typeText(right));
}

export function sameParameters(space: ProgramSpace, left: readonly Type[], right: readonly Type[]): boolean {
  return left.length === right.length && left.every((each, index) => sameType(space, each, right[index]));
}

function derivingCost(space: ProgramSpace, wanted: Type, given: Type): number {
  const [base, derived] = [classOf(space, wanted), classOf(space, given)];
  const way = base && derived && basesLike(space, derived, base).at(0)?.path;
  return way ? COST.conversion + way.length * EACH_BASE : COST.impossible;
}

function pointerCost(
  space: ProgramSpace,
  { target }: PointerType,
  given: BareType,
  isZero: () => boolean,
): number {
  if (given.kind === 'integer') return isZero() ? COST.conversion : COST.unorthodox;
  if (given.name === 'decltype(nullptr)') return COST.conversion;
  const pointee =
    given.kind === 'pointer'
      ? given.target
      : given.kind === 'array'
        ? given.element
        : given.kind === 'function'
          ? given
          : undefined;
  if (!pointee) return COST.impossible;
  const qualifying = qualifyingCost(qualifiersOf(target), qualifiersOf(pointee));
  if (sameType(space, target, pointee)) return qualifying;
  return (
    qualifying +
    (space.resolve(target).kind === 'void' ? COST.conversion + 0.9 : derivingCost(space, target, pointee))
  );
}

function valueCost(space: ProgramSpace, declared: Type, type: Type, isZero: () => boolean): number {
  const [wanted, given] = [space.resolve(declared), space.resolve(type)];
  if (sameType(space, wanted, given)) return COST.exact;
  if (wanted.kind === 'pointer') return pointerCost(space, wanted, given, isZero);
  if (wanted.kind === 'struct') return derivingCost(space, wanted, given);
  if (given.kind === 'enum' && (given.scoped || wanted.kind === 'enum')) return COST.impossible;
  if (wanted.kind === 'enum')
    return given.kind === 'integer' && !wanted.scoped ? COST.unorthodox : COST.impossible;
  if (
    wanted.kind === 'integer' &&
    wanted.meaning === 'boolean' &&
    (isNumeric(given) || given.kind === 'pointer' || given.kind === 'member-pointer')
  )
    return COST.toBoolean;
  if (wanted.kind === 'member-pointer')
    return given.kind === wanted.kind || isZero() ? COST.conversion : COST.impossible;
  if (!isNumeric(wanted) || !isNumeric(given))
    return wanted.kind === 'integer' && given.kind === 'pointer' ? COST.unorthodox + 1 : COST.impossible;
  const promotes = isIntegral(given)
    ? wanted.name === 'int' && (given.size < wanted.size || given.kind === 'enum')
    : wanted.name === 'double' && given.size < wanted.size;
  // Where C++ would call it ambiguous, a debugger does better to pick the one that loses nothing.
  const loses = isIntegral(wanted) !== isIntegral(given) || wanted.size < given.size;
  return promotes ? COST.promotion : COST.conversion + (loses ? 0.5 : 0);
}

function argumentCost(parameter: Type, argument: Value): number {
  const { env, shape } = argument;
  const given = shape.kind === 'pointer' && shape.reference ? shape.target : argument.type;
  const isZero = (): boolean => shape.kind === 'integer' && !argument.home && argument.toInteger() === 0n;
  const wanted = env.space.resolve(parameter);
  if (wanted.kind !== 'pointer' || !wanted.reference) return valueCost(env.space, parameter, given, isZero);
  const qualifiers = qualifiersOf(wanted.target);
  const isLvalue =
    shape.kind === 'pointer' && shape.reference
      ? shape.reference === 'lvalue' || !!argument.home
      : !!argument.home;
  const binds = wanted.reference === 'rvalue' ? !isLvalue : isLvalue || qualifiers.includes('const');
  return (
    valueCost(env.space, wanted.target, given, isZero) +
    (binds ? qualifyingCost(qualifiers, qualifiersOf(given)) : COST.unorthodox)
  );
}

/** One overload, and the arguments as it would get them: a method's without its object. */
export interface Attempt {
  readonly type: FunctionType;
  readonly args: readonly Value[];
  readonly object?: Type;
}

function costsOf({ type, args, object }: Attempt): number[] {
  const parameters = type.parameters.slice(type.hasThis ? 1 : 0);
  if (args.length < parameters.length || (args.length > parameters.length && !type.variadic))
    return [COST.impossible];
  const costs = args.map((each, index) =>
    index < parameters.length ? argumentCost(parameters[index], each) : COST.unorthodox - 1,
  );
  return object && type.hasThis
    ? [qualifyingCost(objectQualifiers(type), qualifiersOf(object)), ...costs]
    : costs;
}

/** The overload whose worst conversion is the mildest, and then the one that costs least in all. */
export function bestOverload<T extends Attempt>(attempts: readonly T[]): T | undefined {
  const scored = attempts.map((attempt) => {
    const costs = costsOf(attempt);
    return {
      attempt,
      worst: Math.floor(Math.max(0, ...costs)),
      sum: costs.reduce((sum, each) => sum + each, 0),
    };
  });
  const viable = scored.filter(({ worst }) => worst < COST.impossible);
  return viable.sort((left, right) => left.worst - right.worst || left.sum - right.sum).at(0)?.attempt;
}

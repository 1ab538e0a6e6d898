import { DebuggerError } from '../../../support/errors.ts';
import type { FunctionSymbol } from '../../../symbols/model.ts';
import { joinNames, qualifierOf } from '../../../symbols/names/parts.ts';
import type { FunctionType, Method, StructType, Type } from '../../../symbols/types.ts';
import { classOf, descend, subobjectsOf } from '../../classes/bases.ts';
import { methodValue } from '../../classes/methods.ts';
import { tableEntry, virtualTableOf } from '../../classes/run-time-types.ts';
import type { Evaluation } from '../../context.ts';
import { addressOf } from '../../operators/access.ts';
import { inMemory, referent } from '../../operators/kinds.ts';
import { applyFromLayout } from '../../printers/operations.ts';
import { Value } from '../../value.ts';
import { Lookup } from './lookup.ts';
import { type Declared, findDeclared } from './members.ts';
import { type Attempt, bestOverload } from './overloads.ts';
import { DEBUG_OVERLOAD, OVERLOAD_RESOLUTION } from '../../classes/settings.ts';

/** One way to make a call. */
export interface Candidate extends Attempt {
  readonly title: string;
  call(): Value;
}

export function invoke(
  evaluation: Evaluation,
  type: FunctionType,
  callee: () => Value,
  args: () => readonly Value[],
): Value {
  return evaluation.live
    ? evaluation.context.callFunction(callee(), args())
    : evaluation.placeholder(type.returns);
}

function dispatch(self: Value, owner: StructType, method: Method, isVirtual: boolean): Value {
  const { env } = self;
  if (!isVirtual || method.slot === undefined) return methodValue(env, owner, method);
  return Value.at(env, method.type, tableEntry(env, virtualTableOf(self), method.slot));
}

/** Without an object only the static ones can be called. A name that says its class is not dispatched. */
function methodCandidates(
  evaluation: Evaluation,
  declared: Declared,
  object: Value | undefined,
  args: readonly Value[],
  exact = false,
): Candidate[] {
  const { context } = evaluation;
  return declared.methods.map((method) => {
    const { type } = method;
    // As in gdb, `Class::method(&object)` may also give the object as the first argument.
    const givesObject = type.hasThis && !object;
    const call = (): Value => {
      if (!evaluation.live || !type.hasThis || !object)
        return invoke(
          evaluation,
          type,
          () => methodValue(context.env, declared.type, method),
          () => args,
        );
      const self = descend(inMemory(object, context), declared.path);
      return context.callFunction(dispatch(self, declared.type, method, method.isVirtual && !exact), [
        addressOf(self, context),
        ...args,
      ]);
    };
    return {
      title: method.name,
      type: givesObject ? { ...type, hasThis: false } : type,
      args,
      object: object?.type,
      call,
    };
  });
}

export function functionCandidates(
  evaluation: Evaluation,
  symbols: readonly FunctionSymbol[],
  args: readonly Value[],
): Candidate[] {
  return symbols.map(({ type, entry, fullName }) => ({
    title: fullName,
    type: { ...type, hasThis: false },
    args,
    call: () =>
      invoke(
        evaluation,
        type,
        () => Value.at(evaluation.context.env, type, entry),
        () => args,
      ),
  }));
}

function homesOf(evaluation: Evaluation, declared: Type): string[] {
  const { space } = evaluation.context.env;
  const type = space.resolve(declared);
  if (type.kind === 'pointer' || type.kind === 'array')
    return homesOf(evaluation, type.kind === 'array' ? type.element : type.target);
  const classes = type.kind === 'struct' ? subobjectsOf(space, type).map((each) => each.type) : [type];
  return classes.flatMap(({ name = '' }) => {
    const homes: string[] = [];
    for (let home = qualifierOf(name); home; home = qualifierOf(home)) homes.push(home);
    return homes;
  });
}

/** The functions of a name in the namespaces that are open, and in those of the arguments' types. */
export function functionsInSight(
  evaluation: Evaluation,
  name: string,
  args: readonly Value[],
): FunctionSymbol[] {
  const { context } = evaluation;
  const lookup = new Lookup(context);
  const namespaces = lookup.openNamespaces([
    ...lookup.enclosing,
    ...args.flatMap(({ type }) => homesOf(evaluation, type)),
  ]);
  return namespaces
    .flatMap((each) => context.env.space.overloadsOf(joinNames(each, name)))
    .filter(({ type }) => !type.hasThis);
}

export function choose({ context }: Evaluation, candidates: readonly Candidate[]): Candidate | undefined {
  const fits = ({ type, args }: Candidate): boolean =>
    type.parameters.length - Number(!!type.hasThis) === args.length;
  const best = context.env.settings.get(OVERLOAD_RESOLUTION)
    ? bestOverload(candidates)
    : candidates.find(fits);
  if (context.env.settings.get(DEBUG_OVERLOAD))
    for (const each of candidates)
      context.trace(`${each === best ? 'Chosen' : 'Passed over'}: ${each.title}`);
  return best;
}

export function callMethod(
  evaluation: Evaluation,
  declared: Declared,
  object: Value | undefined,
  args: readonly Value[],
  exact = false,
): Value {
  const candidates = methodCandidates(evaluation, declared, object, args, exact);
  const best = choose(evaluation, candidates);
  if (best) return best.call();
  const [{ type, title }] = candidates;
  if (candidates.length === 1 && args.length < type.parameters.length - Number(!!type.hasThis))
    throw new DebuggerError('Too few arguments in function call.');
  throw new DebuggerError(`Cannot resolve method ${declared.type.name}::${title} to any overloaded instance`);
}

/** These can only be members; and with none, `=` copies the bytes, and `->` reaches into the struct itself. */
const MEMBER_ONLY = ['=', '[]', '()', '->'];

export function applyOperator(
  operator: string,
  operands: readonly Value[],
  evaluation: Evaluation,
): Value | undefined {
  const { env } = evaluation.context;
  const name = `operator${operator}`;
  const [first, ...rest] = operands;
  const object = referent(first);
  const known = applyFromLayout(object, operator, rest, evaluation);
  if (known) return known;
  const owner = classOf(env.space, object.type);
  const declared = owner && findDeclared(env, owner, name);
  const methods = declared
    ? methodCandidates(
        evaluation,
        {
          ...declared,
          methods: declared.methods.filter((each) => operator !== '=' || !(each.artificial || each.special)),
        },
        object,
        rest,
      )
    : [];
  const hasClass = operands.some((each) => referent(each).shape.kind === 'struct');
  // Arithmetic on an enum is far more often wanted than a call, and needs no process.
  const functions =
    MEMBER_ONLY.includes(operator) || !hasClass ? [] : functionsInSight(evaluation, name, operands);
  const best = choose(evaluation, [...methods, ...functionCandidates(evaluation, functions, operands)]);
  if (best || !hasClass || operator === '=' || operator === '->' || !owner?.details) return best?.call();
  if (methods.length > 0)
    throw new DebuggerError(`Cannot resolve method ${owner.name}::${name} to any overloaded instance`);
  if (functions.length > 0)
    throw new DebuggerError(`Cannot resolve function ${name} to any overloaded instance`);
  throw new DebuggerError(`No symbol "${name}" in current context.`);
}

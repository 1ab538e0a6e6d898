/* The expressions that names of functions and members stand for. What is done with one decides which overload it is. */
import { DebuggerError, NotFoundError } from '../../../support/errors.ts';
import { lazy } from '../../../support/lazy.ts';
import type { FunctionSymbol } from '../../../symbols/model.ts';
import { joinNames } from '../../../symbols/names/parts.ts';
import { objectQualifiers } from '../../../symbols/names/type-text.ts';
import type { FunctionType, StructType, Type } from '../../../symbols/types.ts';
import { basesLike } from '../../classes/bases.ts';
import { methodAddress } from '../../classes/methods.ts';
import type { Context, Evaluation } from '../../context.ts';
import type { Expression } from '../../expression.ts';
import { addressOf } from '../../operators/access.ts';
import { evaluateCall } from '../../operators/call.ts';
import { cast } from '../../operators/cast.ts';
import { pointee, referent } from '../../operators/kinds.ts';
import { applyFromLayout } from '../../printers/operations.ts';
import type { Value } from '../../value.ts';
import { applyOperator, callMethod, choose, functionCandidates, functionsInSight } from './calls.ts';
import { Lookup } from './lookup.ts';
import {
  callThroughMemberPointer,
  followMemberPointer,
  pointerToField,
  pointerToMethod,
} from './member-pointers.ts';
import {
  type Declared,
  findDeclared,
  findIn,
  memberOf,
  objectOf,
  soleMethod,
  staticValue,
} from './members.ts';
import { sameParameters } from './overloads.ts';

/** The parameter types and qualifiers that pick one overload: `f(int) const`. */
export interface Signature {
  readonly parameters: readonly Type[];
  readonly qualifiers: readonly string[];
}

/** A name whose meaning is not settled until it is called, has its address taken, or is given a signature. */
export interface Reference {
  readonly value: Expression;
  call(args: readonly Expression[]): Expression;
  address?(): Expression;
  select?(signature: Signature): Reference;
  /** The function whose static variables a `::` after it leads to. */
  body?(): FunctionSymbol | undefined;
}

export function special(
  name: string,
  operands: readonly Expression[],
  evaluate: (evaluation: Evaluation, expected?: Type) => Value,
): Expression {
  return { op: 'special', name, operands, evaluate };
}

function valuesOf(evaluation: Evaluation, args: readonly Expression[]): Value[] {
  // A number is read now: a later argument may be a call that changes it.
  return args
    .map((each) => evaluation.value(each))
    .map((each) => (each.shape.kind === 'integer' && evaluation.live ? each.movedTo(each.home) : each));
}

function hasSignature({ env }: Context, type: FunctionType, { parameters, qualifiers }: Signature): boolean {
  return (
    sameParameters(env.space, type.parameters.slice(type.hasThis ? 1 : 0), parameters) &&
    objectQualifiers(type).join() === qualifiers.join()
  );
}

/** Calls whatever an expression gives: a function, a pointer to one, or an object with `operator()`. */
export function callValue(
  evaluation: Evaluation,
  callee: Value,
  args: readonly Expression[],
  expected?: Type,
): Value {
  const own =
    referent(callee).shape.kind === 'struct' &&
    applyOperator('()', [callee, ...valuesOf(evaluation, args)], evaluation);
  return (
    own ||
    evaluateCall(
      evaluation,
      { op: 'call', callee: { op: 'constant', value: referent(callee) }, args },
      expected,
    )
  );
}

/** A function, or a name that only the arguments' namespaces may have. `plain` is the name if it was not qualified. */
export function functionReference(
  context: Context,
  symbol: FunctionSymbol | undefined,
  plain: string | undefined,
  only = false,
): Reference {
  const missing = (): DebuggerError => new NotFoundError(`No symbol "${plain}" in current context.`);
  const overloads = (): FunctionSymbol[] =>
    symbol && !only ? context.env.space.overloadsOf(symbol.name) : [];
  const value: Expression = symbol
    ? { op: 'symbol', symbol }
    : special('name', [], () => {
        throw missing();
      });
  const call = (evaluation: Evaluation, args: readonly Expression[]): Value => {
    const values = valuesOf(evaluation, args);
    const others = plain === undefined || only ? [] : functionsInSight(evaluation, plain, values);
    const symbols = [...new Set([...(symbol ? [symbol] : []), ...overloads(), ...others])];
    const candidates = functionCandidates(evaluation, symbols, values);
    // With one function there is nothing to resolve, and any argument is converted as a cast would.
    const best =
      choose(evaluation, candidates) ??
      (candidates.length === 1 && symbol && values.length >= symbol.type.parameters.length
        ? candidates[0]
        : undefined);
    if (best) return best.call();
    if (symbols.length === 1 && values.length === 0)
      throw new DebuggerError('Too few arguments in function call.');
    throw symbols.length === 0
      ? missing()
      : new DebuggerError(`Cannot resolve function ${plain ?? symbol?.name} to any overloaded instance`);
  };
  return {
    value,
    call: (args) =>
      symbol && symbol.unit.language !== 'c++'
        ? { op: 'call', callee: value, args }
        : special('call', args, (evaluation) => call(evaluation, args)),
    body: () => symbol,
    select(signature) {
      const found = overloads().find(({ type }) => hasSignature(context, type, signature));
      if (!found) throw symbol ? new DebuggerError('No symbol matches that type instantiation.') : missing();
      return functionReference(context, found, undefined, true);
    },
  };
}

function narrowed(context: Context, declared: Declared, signature: Signature | undefined): Declared {
  if (!signature) return declared;
  const methods = declared.methods.filter(({ type }) => hasSignature(context, type, signature));
  if (methods.length === 0) throw new DebuggerError('no member function matches that type instantiation');
  return { ...declared, methods };
}

/** `object.name`, or with an `owner`, `object.Owner::name`. */
export function objectMemberReference(
  operand: Expression,
  name: string,
  arrow: boolean,
  owner?: (object: Value) => Type,
  signature?: Signature,
): Reference {
  const object = (evaluation: Evaluation): Value => {
    const whole = objectOf(evaluation.value(operand), arrow, evaluation);
    const type = owner?.(whole);
    return !type
      ? whole
      : evaluation.live
        ? cast(whole, type, evaluation.context)
        : evaluation.placeholder(type);
  };
  const member = (evaluation: Evaluation): Value =>
    signature
      ? soleMethod(
          evaluation.context.env,
          narrowed(evaluation.context, findIn(object(evaluation), name, evaluation).declared, signature),
          name,
        )
      : memberOf(object(evaluation), name, evaluation);
  return {
    value: owner || signature ? special('member', [operand], member) : { op: 'member', operand, name, arrow },
    select: (chosen) => objectMemberReference(operand, name, arrow, owner, chosen),
    call: (args) =>
      special('call', [operand, ...args], (evaluation, expected) => {
        const target = object(evaluation);
        const given = lazy(() => valuesOf(evaluation, args));
        const known =
          target.env.printers.layoutOf(target) && applyFromLayout(target, name, given(), evaluation);
        if (known) return known;
        const { object: self, declared } = findIn(target, name, evaluation);
        if (declared.methods.length === 0)
          return callValue(evaluation, memberOf(target, name, evaluation), args, expected);
        return callMethod(
          evaluation,
          narrowed(evaluation.context, declared, signature),
          self,
          given(),
          !!owner,
        );
      }),
  };
}

/** `Owner::name`, or a member's bare name inside a method. The object, if one is needed, is `this`. */
export function classMemberReference(
  context: Context,
  owner: StructType,
  name: string,
  qualified: boolean,
  signature?: Signature,
): Reference {
  const { env } = context;
  const found = findDeclared(env, owner, name);
  if (!found) throw new DebuggerError(`There is no field named ${name}`);
  const declared = narrowed(context, found, signature);
  const self = new Lookup(context).self;
  const pointer: Expression | undefined =
    self && basesLike(env.space, self.type, owner).length > 0
      ? { op: 'symbol', symbol: self.variable }
      : undefined;
  const object = (evaluation: Evaluation): Value | undefined =>
    pointer &&
    (evaluation.live
      ? cast(pointee(evaluation.value(pointer)), owner, evaluation.context)
      : evaluation.placeholder(owner));
  const evaluate = (evaluation: Evaluation): Value => {
    if (declared.static) return staticValue(env, declared.type, declared.static, evaluation.context.frame);
    if (!declared.field)
      return evaluation.live
        ? soleMethod(env, declared, name)
        : evaluation.placeholder(declared.methods[0].type);
    const whole = evaluation.live ? object(evaluation) : evaluation.placeholder(owner);
    if (!whole) throw new DebuggerError(`Cannot reference non-static field "${name}"`);
    return memberOf(whole, name, evaluation);
  };
  const value: Expression =
    pointer && declared.field && !qualified
      ? { op: 'member', operand: pointer, name, arrow: true }
      : special('member', pointer && declared.field ? [pointer] : [], evaluate);
  const address = (evaluation: Evaluation): Value => {
    const [method, another] = declared.methods;
    if (declared.field && qualified) return pointerToField(env, owner, [...declared.path, ...declared.field]);
    return method?.type.hasThis && !another && !signature
      ? pointerToMethod(env, declared, method)
      : addressOf(evaluate(evaluation), evaluation.context);
  };
  return {
    value,
    address: () =>
      value.op === 'member'
        ? { op: 'unary', operator: '&', operand: value }
        : special('address', [], address),
    select: (chosen) => classMemberReference(context, owner, name, qualified, chosen),
    body() {
      const entry =
        declared.methods.length > 0 ? methodAddress(env, declared.type, declared.methods[0]) : undefined;
      return entry === undefined
        ? env.space.overloadsOf(joinNames(declared.type.name ?? '', name)).at(0)
        : env.space.codeAt(entry).function();
    },
    call: (args) =>
      special('call', args, (evaluation, expected) =>
        declared.methods.length === 0
          ? callValue(evaluation, evaluate(evaluation), args, expected)
          : callMethod(evaluation, declared, object(evaluation), valuesOf(evaluation, args), qualified),
      ),
  };
}

/** `object.*pointer` */
export function memberPointerReference(operand: Expression, pointer: Expression, arrow: boolean): Reference {
  const parts = (evaluation: Evaluation): [Value, Value] => [
    objectOf(evaluation.value(operand), arrow, evaluation),
    referent(evaluation.value(pointer)),
  ];
  return {
    value: special('member-pointer', [operand, pointer], (evaluation) =>
      followMemberPointer(...parts(evaluation), evaluation),
    ),
    call: (args) =>
      special('call', [operand, pointer, ...args], (evaluation) => {
        const [object, member] = parts(evaluation);
        const result = callThroughMemberPointer(object, member, valuesOf(evaluation, args), evaluation);
        return result ?? callValue(evaluation, followMemberPointer(object, member, evaluation), args);
      }),
  };
}

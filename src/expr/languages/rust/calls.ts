import { DebuggerError } from '../../../support/errors.ts';
import { lazy } from '../../../support/lazy.ts';
import type { FunctionSymbol } from '../../../symbols/model.ts';
import { FunctionPattern } from '../../../symbols/names/matcher.ts';
import { qualifierOf } from '../../../symbols/names/parts.ts';
import type { Type } from '../../../symbols/types.ts';
import type { Evaluation } from '../../context.ts';
import type { Expression } from '../../expression.ts';
import { addressOf } from '../../operators/access.ts';
import { inMemory } from '../../operators/kinds.ts';
import { applyFromLayout } from '../../printers/operations.ts';
import { Value } from '../../value.ts';
import { autoderef } from './access.ts';
import { coerced, special } from './operators.ts';
import { typeName } from './type-printer.ts';
import { usize } from './types.ts';

export function callOf(callee: Expression, args: readonly Expression[]): Expression {
  return { op: 'call', callee, args: args.map(coerced) };
}

/** A method is known by its first parameter. The type's own come before those of its traits. */
function findMethod(methods: readonly FunctionSymbol[], { type, env }: Value): FunctionSymbol | undefined {
  const name = typeName(type, env);
  const isReceiver = (parameter: Type): boolean =>
    typeName(parameter.kind === 'pointer' ? parameter.target : parameter, env) === name;
  const fitting = methods.filter(
    ({ type: { parameters } }) => parameters.length > 0 && isReceiver(parameters[0]),
  );
  return fitting.find((each) => qualifierOf(each.name) === name) ?? fitting.at(0);
}

function callMethod(
  method: FunctionSymbol,
  self: Value,
  args: readonly Expression[],
  evaluation: Evaluation,
): Value {
  const { context } = evaluation;
  if (!evaluation.live) return evaluation.placeholder(method.type.returns);
  const isBorrowed = method.type.parameters[0].kind === 'pointer' && self.shape.kind !== 'pointer';
  const receiver = isBorrowed ? addressOf(inMemory(self, context), context) : self;
  const callee: Expression = { op: 'constant', value: Value.at(context.env, method.type, method.entry) };
  return evaluation.value(callOf(callee, [{ op: 'constant', value: receiver }, ...args]));
}

export function methodCallOf(operand: Expression, name: string, args: readonly Expression[]): Expression {
  return special('call', [operand, ...args], (evaluation) => {
    const { env } = evaluation.context;
    const methods = lazy(() =>
      env.space.modules
        .flatMap((module) => module.functionsNamed(new FunctionPattern(name)))
        .filter((each) => !each.inlinedAt && each.unit.language === 'rust' && isMethod(each)),
    );
    let last = evaluation.value(operand);
    for (last of autoderef(last, evaluation)) {
      const { shape } = last;
      if (shape.kind === 'array' && name === 'len')
        return Value.ofInteger(env, usize(env), BigInt(shape.count ?? 0));
      const known = args.length === 0 ? applyFromLayout(last, name, [], evaluation) : undefined;
      if (known) return known;
      const method = shape.kind === 'pointer' ? undefined : findMethod(methods(), last);
      if (method) return callMethod(method, last, args, evaluation);
    }
    throw new DebuggerError(`Could not find function named '${typeName(last.type, env)}::${name}'`);
  });
}

function isMethod({ body }: FunctionSymbol): boolean {
  return body.find('self') !== undefined;
}

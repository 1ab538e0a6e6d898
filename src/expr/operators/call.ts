import { DebuggerError } from '../../support/errors.ts';
import type { LinkerSymbol } from '../../symbols/model.ts';
import { functionReturning, type Type } from '../../symbols/types.ts';
import { UNDESCRIBED_FUNCTION, UNKNOWN_RETURN } from '../builtin-types.ts';
import type { Context, Evaluation } from '../context.ts';
import { internalFunction } from '../convenience.ts';
import type { Expression } from '../expression.ts';
import { isAssemblerRoutine } from '../names.ts';
import { Value } from '../value.ts';
import { isAggregate } from './kinds.ts';

/** `returnType` is what a cast around the call says, for a function that has no debug information. */
export function evaluateCall(
  evaluator: Evaluation,
  { callee, args }: Extract<Expression, { op: 'call' }>,
  returnType?: Type,
): Value {
  const { context } = evaluator;
  const target = evaluator.value(callee);
  const internal = internalFunction(target);
  if (internal && !evaluator.live) return evaluator.placeholder(context.env.types.int);
  if (internal)
    return internal.invoke(
      context,
      args.map((each) => evaluator.value(each)),
    );
  const type =
    target.shape.kind === 'pointer' ? context.env.space.resolve(target.shape.target) : target.shape;
  const declared = type.kind === 'function' ? type.returns : UNKNOWN_RETURN;
  if (type.kind !== 'function' && target.shape.kind !== 'pointer' && target.shape.kind !== 'integer') {
    throw new DebuggerError(
      evaluator.live
        ? 'Invalid data type for function to be called.'
        : 'Expression of type other than "Function returning ..." used as function',
    );
  }
  const indirect = evaluator.live && indirectFunction(callee);
  if (indirect) return callIndirect(evaluator, indirect, args, returnType);
  if (declared === UNKNOWN_RETURN && !returnType) {
    throw unknownReturnType('symbol' in callee ? callee.symbol.name : undefined);
  }
  if (!evaluator.live)
    return evaluator.placeholder(declared === UNKNOWN_RETURN && returnType ? returnType : declared);
  const parameters = type.kind === 'function' ? type.parameters : [];
  // An argument is read now: a later one may be a call that changes it.
  const values = args.map((each, index) => settled(evaluator.value(each, parameters[index])));
  return context.callFunction(target, values, returnType);
}

function indirectFunction(callee: Expression): LinkerSymbol | undefined {
  const isIndirect = ({ kind }: LinkerSymbol): boolean => kind === 'indirect-function';
  if (callee.op === 'linker-symbol') return [callee.symbol].find(isIndirect);
  // A resolver may have debug information under the name of the function that it stands for.
  if (callee.op !== 'symbol' || callee.symbol.kind !== 'function') return undefined;
  const { name, unit, entry } = callee.symbol;
  return unit.module.linkerSymbolsNamed(name).find((each) => isIndirect(each) && each.address === entry);
}

/** An indirect function, such as the C library's strlen, only picks the code that suits the machine. */
function callIndirect(
  evaluator: Evaluation,
  symbol: LinkerSymbol,
  args: readonly Expression[],
  returnType: Type | undefined,
): Value {
  const { context } = evaluator;
  const { env } = context;
  const chooser = Value.at(
    env,
    functionReturning(env.types.codePointer, [env.types.unsignedLong]),
    symbol.address,
  );
  const capabilities = Value.ofInteger(env, env.types.unsignedLong, env.hardwareCapabilities);
  const address = context.callFunction(chooser, [capabilities]).toInteger();
  const chosen = env.space.codeAt(address).function();
  const type =
    chosen?.entry === address && !isAssemblerRoutine(chosen) ? chosen.type : promisedType(symbol, context);
  if (type === UNDESCRIBED_FUNCTION && !returnType)
    throw unknownReturnType(env.space.codeAt(address).functionName() ?? symbol.name);
  return evaluateCall(
    evaluator,
    { op: 'call', callee: { op: 'constant', value: Value.at(env, type, address) }, args },
    returnType,
  );
}

/** A resolver with debug information may say what kind of function it returns. */
function promisedType({ address }: LinkerSymbol, { env: { space } }: Context): Type {
  const returns = space.codeAt(address).function()?.type.returns;
  const pointer = returns && space.resolve(returns);
  const target = pointer?.kind === 'pointer' ? space.resolve(pointer.target) : undefined;
  return target?.kind === 'function' ? target : UNDESCRIBED_FUNCTION;
}

function unknownReturnType(name: string | undefined): DebuggerError {
  return new DebuggerError(
    `${name ? `'${name}'` : 'function'} has unknown return type; cast the call to its declared return type`,
  );
}

function settled(value: Value): Value {
  return isAggregate(value.shape) || value.shape.kind === 'function' ? value : value.movedTo(value.home);
}

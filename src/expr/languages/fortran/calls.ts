import { operationsOf } from '../../../stack/dwarf/operations.ts';
import { DebuggerError, orUndefined } from '../../../support/errors.ts';
import type { Variable } from '../../../symbols/model.ts';
import { functionReturning, type Type } from '../../../symbols/types.ts';
import type { Context } from '../../context.ts';
import { cast } from '../../operators/cast.ts';
import { isNumeric, pointerTo } from '../../operators/kinds.ts';
import { Value } from '../../value.ts';
import { dimensionsOf, isText } from './types.ts';

/** Compilers name the length of the string `s`, which follows the other arguments, `_s` or `.s`. */
const HIDDEN = /^[_.]/;

/** No attribute marks a VALUE argument. It shows by lying in the frame or a register, not behind a pointer. */
function isByValue({ name, type, location }: Variable): boolean {
  if (type.kind === 'array') return false;
  const first =
    location.kind === 'list' ? location.entries.at(0) : location.kind === 'expression' ? location : undefined;
  const operations = first && orUndefined(() => operationsOf(first.expression));
  if (!operations) return HIDDEN.test(name) && type.kind === 'integer';
  return operations.length === 1 && ['fbreg', 'reg'].includes(operations[0].name);
}

function addressFor(value: Value, context: Context): Value {
  if (value.address !== undefined && !value.home?.frozen) return pointerTo(value, value.address);
  const address = context.allocate(Math.max(1, value.size));
  context.env.memory.write(address, value.bytes);
  return pointerTo(value, address);
}

function pass(value: Value, parameter: Variable | undefined, context: Context): Value {
  if (!parameter) return value.shape.kind === 'pointer' ? value : addressFor(value, context);
  const wanted = context.env.space.resolve(parameter.type);
  if (isByValue(parameter)) return cast(value, parameter.type, context);
  if (wanted.kind === 'array' && wanted.descriptor?.data) {
    const address = value.shape.kind === 'array' ? value.shape.descriptorAddress : undefined;
    if (address !== undefined) return pointerTo(value, address);
    throw new DebuggerError(
      `"${parameter.name}" takes its shape from a descriptor: pass an allocatable or pointer array.`,
    );
  }
  if (value.shape.kind === 'pointer' && wanted.kind !== 'pointer') return value;
  const differs = wanted.kind !== value.shape.kind || wanted.size !== value.size;
  const converts = differs && (isNumeric(wanted) || wanted.kind === 'complex');
  return addressFor(converts ? cast(value, wanted, context) : value, context);
}

function hiddenLength(parameter: Variable, parameters: readonly Variable[], args: readonly Value[]): Value {
  const text = args[parameters.findIndex(({ name }) => name === parameter.name.slice(1))] as
    Value | undefined;
  if (!HIDDEN.test(parameter.name) || !text || !isText(text.type))
    throw new DebuggerError('Too few arguments in function call.');
  return Value.ofInteger(text.env, parameter.type, BigInt(dimensionsOf(text.type)[0].count ?? 0));
}

/** Calls a procedure as Fortran does: arguments go by reference, and the lengths of strings after them. */
export function callProcedure(callee: Value, returns: Type, args: readonly Value[], context: Context): Value {
  const address = callee.shape.kind === 'pointer' ? callee.toInteger() : (callee.address ?? 0n);
  const described = context.env.space.codeAt(address).function();
  const parameters = (described?.body.symbols ?? []).filter(
    (symbol): symbol is Variable => symbol.kind === 'variable' && symbol.isParameter,
  );
  const lengths = parameters.slice(args.length).map((each) => hiddenLength(each, parameters, args));
  const passed = [...args, ...lengths].map((each, index) => pass(each, parameters.at(index), context));
  const type = functionReturning(
    returns,
    passed.map((each) => each.type),
  );
  return context.callFunction(Value.at(context.env, type, address), passed);
}

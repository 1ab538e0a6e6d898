import { OptimizedOutError } from '../../support/errors.ts';
import type { CallSiteParameter, DwarfExpression, Variable } from '../../symbols/model.ts';
import { bare } from '../../symbols/types.ts';
import type { Activation } from '../activation.ts';
import { calleeOf, callSiteOf, mayTailCallItself } from '../call-sites.ts';
import type { Frame } from '../frame.ts';
import { fixedStorage, type Storage } from '../storage.ts';
import { expressionAt } from '../variables.ts';
import { type Item, item, itemBytes } from './arithmetic.ts';
import { deeper, evaluateItem, type Surroundings } from './machine.ts';
import { operationsOf } from './operations.ts';

/*
 * What a parameter held on entry is not kept by the callee, but the compiler may have recorded at the
 * call site how the caller worked it out.
 */

const UNKNOWN = 'Cannot resolve DW_AT_call_value';

/** Where a parameter is passed, in a form that the caller's and the callee's descriptions share. */
function passingPlace(
  expression: DwarfExpression,
  isCallee: boolean,
  callee: Activation,
): { key: string; deref: boolean } | undefined {
  const [first, second, ...rest] = operationsOf(expression);
  if (!first || rest.length > 0) return undefined;
  const [number, offset] = first.operands;
  if ((first.name === 'reg' || first.name === 'regval_type') && !second)
    return { key: `register ${number}`, deref: false };
  if (first.name === 'breg' && offset === 0n && second?.name.startsWith('deref'))
    return { key: `register ${number}`, deref: true };
  if (second) return undefined;
  // The caller's stack pointer at the call is the callee's frame base.
  if (isCallee) return first.name === 'fbreg' ? { key: `stack ${number}`, deref: false } : undefined;
  const { arch } = callee.thread.program;
  return first.name === 'breg' && arch.dwarfRegister(Number(number)) === arch.sp
    ? { key: `stack ${offset}`, deref: false }
    : undefined;
}

function callerOf(callee: Activation): Activation | undefined {
  return callee.stack.isLast(callee) ? undefined : callee.stack.callerOf(callee);
}

/** Without one, no value on entry is known. It is asked first because throwing for each frame is slow. */
export function hasRecordedCall(callee: Activation): boolean {
  const caller = callerOf(callee);
  return !!caller && !!callSiteOf(caller)?.parameters.length;
}

/** The caller, and what it recorded about the parameters of this very call. */
function recordedCall(callee: Activation): { caller: Activation; parameters: readonly CallSiteParameter[] } {
  const { space } = callee.thread.program;
  const caller = callerOf(callee);
  const site = caller && callSiteOf(caller);
  const called = callee.code.function();
  if (!site || !called || calleeOf(site, space, caller) !== called || mayTailCallItself(called, space)) {
    throw new OptimizedOutError(UNKNOWN);
  }
  return { caller, parameters: site.parameters };
}

/** The value passed in the place that an expression names, or for the parameter with that key. */
export function passedValue(
  wanted: DwarfExpression | number,
  callee: Activation,
  where: Surroundings,
  data = false,
): Item {
  const place = typeof wanted === 'number' ? undefined : passingPlace(wanted, true, callee);
  if (typeof wanted !== 'number' && !place) throw new OptimizedOutError(UNKNOWN);
  const { caller, parameters } = recordedCall(callee);
  const parameter = parameters.find(({ location, parameterKey }) =>
    place ? location && passingPlace(location, false, callee)?.key === place.key : parameterKey === wanted,
  );
  const expression = data || place?.deref ? parameter?.dataValue : parameter?.value;
  if (!expression) throw new OptimizedOutError(data ? 'Cannot resolve DW_AT_call_data_value' : UNKNOWN);
  return evaluateItem(expression, deeper(where, caller));
}

/** Throws OptimizedOutError if the value is not known. */
export function entryValueOf(parameter: Variable, { activation }: Frame): Storage {
  const { program } = activation.thread;
  const { location, type } = parameter;
  const entry = activation.code.function()?.entry;
  const atEntry =
    location.kind === 'list' || location.kind === 'expression' ? expressionAt(location, entry) : undefined;
  if (!atEntry) throw new OptimizedOutError(UNKNOWN);
  const passed = (wanted: number, data: boolean): { bits: bigint; storage: Storage } => {
    const { bits, size } = passedValue(atEntry, activation, { program, activation }, data);
    const bytes = itemBytes(item(bits, { size: Math.min(size, wanted) }), program.arch.byteOrder);
    return { bits, storage: fixedStorage(bytes) };
  };
  const own = passed(type.size, false);
  const shape = bare(type);
  if (shape.kind !== 'pointer' || !shape.reference) return own.storage;
  // What a reference refers to may have changed since, so that too must be known from the call.
  const { storage } = passed(shape.target.size, true);
  const referred = { address: own.bits, read: storage.read.bind(storage) };
  return { read: own.storage.read.bind(own.storage), pointee: () => ({ storage: referred, offset: 0 }) };
}

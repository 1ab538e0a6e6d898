/* A container's methods and operators, worked out from its layout: they need no process and no code. */
import { DebuggerError } from '../../support/errors.ts';
import type { Evaluation } from '../context.ts';
import { isIntegral, pointerTo, referent } from '../operators/kinds.ts';
import { readString, terminatorIn } from '../text/read-string.ts';
import { Value } from '../value.ts';
import { sizeValue, truthValue } from './layout.ts';
import type { Child, Printer } from './printer.ts';

/** Longer keys are taken to be damage. */
const LONGEST_KEY = 1 << 20;

function childrenOf(printer: Printer, start = 0): Iterable<Child> {
  return printer.children?.(start) ?? [];
}

function countOf(printer: Printer): number {
  return printer.count ?? [...childrenOf(printer)].length;
}

function elementAt(printer: Printer, index: bigint): Value {
  const [child] = index < 0n ? [] : childrenOf(printer, Number(index));
  if (child) return child.value;
  throw new DebuggerError(`Index ${index} is out of range: the size is ${countOf(printer)}.`);
}

function charactersOf(value: Value): Uint8Array | undefined {
  const { shape, env } = value;
  const text = env.printers.layoutOf(value)?.text;
  if (text) return env.memory.readSome(text.address, Math.min(text.length * text.element.size, LONGEST_KEY));
  if (shape.kind === 'pointer' && shape.target.size === 1)
    return readString(env, value.toInteger(), 1, LONGEST_KEY).bytes;
  if (shape.kind !== 'array') return undefined;
  const end = terminatorIn(value.bytes, shape.element.size || 1);
  return end < 0 ? value.bytes : value.bytes.subarray(0, end);
}

/** Undefined where only the program's own comparison can tell. */
function sameKey(key: Value, wanted: Value): boolean | undefined {
  const isScalar = ({ shape }: Value): boolean => isIntegral(shape) || shape.kind === 'pointer';
  if (isScalar(key)) return isScalar(wanted) ? key.toInteger() === wanted.toInteger() : undefined;
  return key.shape.kind === 'struct' ? sameText(key, wanted) : undefined;
}

/** Undefined unless both are strings. */
export function sameText(one: Value, other: Value): boolean | undefined {
  const [left, right] = [charactersOf(one), charactersOf(other)];
  return left && right && Buffer.compare(left, right) === 0;
}

function lookUp(printer: Printer, wanted: Value): Value | undefined {
  for (const { key, value } of childrenOf(printer)) {
    const same = key && sameKey(key, wanted);
    if (same !== false) return same && value;
  }
  throw new DebuggerError('The map has no such key.');
}

function ofCollection(
  printer: Printer,
  name: string,
  args: readonly Value[],
  evaluation: Evaluation,
): Value | undefined {
  const { element, hint } = printer;
  const { env } = evaluation.context;
  if (!element) return undefined;
  const pick = (find: () => Value | undefined): Value | undefined =>
    evaluation.live ? find() : evaluation.placeholder(element);
  const count = (): number => (evaluation.live ? countOf(printer) : 1);
  if (args.length === 1 && (name === '[]' || name === 'at')) {
    const index = referent(args[0]);
    if (hint === 'map') return pick(() => lookUp(printer, index));
    return isIntegral(index.shape) ? pick(() => elementAt(printer, index.toInteger())) : undefined;
  }
  if (args.length > 0) return undefined;
  if (['size', 'length', 'len'].includes(name)) return sizeValue(env, count());
  if (name === 'empty' || name === 'is_empty') return truthValue(env, count() === 0);
  if (name !== 'front' && name !== 'back') return undefined;
  return pick(() => elementAt(printer, BigInt(name === 'front' ? 0 : Math.max(0, count() - 1))));
}

/** `name` is a method's, or an operator's signs. Undefined if the layout does not answer it. */
export function applyFromLayout(
  object: Value,
  name: string,
  args: readonly Value[],
  evaluation: Evaluation,
): Value | undefined {
  const printer = object.env.printers.layoutOf(object);
  if (!printer) return undefined;
  const { target, methods = {} } = printer;
  if (args.length === 0 && Object.hasOwn(methods, name)) return methods[name]();
  if (args.length === 0 && target && name === '*')
    return evaluation.live ? target : evaluation.placeholder(target.type);
  if (args.length === 0 && target?.address !== undefined && name === '->')
    return pointerTo(target, target.address);
  const result = ofCollection(printer, name, args, evaluation);
  // A damaged container says so here, before its own code is run on it.
  if (!result && evaluation.live && !printer.children) printer.summary?.();
  return result;
}

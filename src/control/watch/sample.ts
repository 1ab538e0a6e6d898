import type { Context } from '../../expr/context.ts';
import { evaluate } from '../../expr/evaluate.ts';
import { type Expression, subexpressions } from '../../expr/expression.ts';
import { referent } from '../../expr/operators/kinds.ts';
import type { Value } from '../../expr/value.ts';
import { PiecedStorage } from '../../stack/storage.ts';
import { equalBytes } from '../../support/bytes.ts';
import { attempt, DebuggerError, MemoryError } from '../../support/errors.ts';
import type { AddressRange } from '../../symbols/model.ts';

/** What an expression is worth at one moment, and what that depends on. */
export interface Sample {
  /** Undefined if it cannot be read. */
  readonly value: Value | undefined;
  readonly ranges: readonly AddressRange[];
  /** It can change without any of those bytes being written. */
  readonly beyondMemory: boolean;
}

function rangeOf({ address, size, home }: Value): AddressRange[] {
  const bits = home?.bitField;
  const length = bits ? Math.ceil((bits.offset + bits.size) / 8) : size;
  return address === undefined || length === 0 ? [] : [{ start: address, end: address + BigInt(length) }];
}

function isOutsideMemory(node: Expression, { address, home }: Value): boolean {
  if (node.op === 'register' || node.op === 'convenience' || node.op === 'call') return true;
  const callee = node.op === 'special' && node.name === '()' ? node.operands[0] : undefined;
  if (callee?.op === 'symbol' && callee.symbol.kind === 'function') return true;
  if (node.op !== 'symbol' || node.symbol.kind !== 'variable' || address !== undefined) return false;
  return (
    home?.storage.registerName !== undefined || home?.storage instanceof PiecedStorage || !home?.storage.write
  );
}

/** Evaluates an expression. An error other than unreadable memory is returned beside the sample. */
export function takeSample(expression: Expression, context: Context): Sample & { fault?: DebuggerError } {
  const parts: Value[] = [];
  let beyondMemory = false;
  let result: Value | undefined;
  const observe = (node: Expression, value: Value): void => {
    parts.push(value);
    beyondMemory ||= isOutsideMemory(node, value);
  };
  const value = attempt(() => {
    result = referent(evaluate(expression, { ...context, observe }));
    // A convenience variable's value must not follow later assignments.
    return result.movedTo(result.home && { ...result.home, frozen: true });
  });
  // A struct or array on the way to a member is never read as a whole, and so is not watched as one.
  const read = parts.filter((part) => part.isFetched && !part.home?.frozen && part !== result);
  // Elements that lie apart have no one range.
  beyondMemory ||= result?.home?.storage.addressOf !== undefined && result.address === undefined;
  const ranges = [...(result ? [result] : []), ...read].flatMap(rangeOf);
  if (!(value instanceof DebuggerError)) return { value, ranges, beyondMemory };
  if (!(value instanceof MemoryError)) return { value: undefined, ranges, beyondMemory, fault: value };
  return { value: undefined, ranges, beyondMemory };
}

export function sameValue(left: Value | undefined, right: Value | undefined): boolean {
  if (!left || !right) return left === right;
  return left.absence === right.absence && equalBytes(left.contents.bytes, right.contents.bytes);
}

export function isConstant(expression: Expression): boolean {
  return [...subexpressions(expression)].every((part) => {
    if (part.op === 'symbol') return part.symbol.kind !== 'variable';
    if (part.op === 'unary') return part.operator !== '*';
    if (part.op === 'binary') return part.operator !== '[]' && part.operator !== '@';
    return ['constant', 'cast', 'conditional', 'array', 'type'].includes(part.op);
  });
}

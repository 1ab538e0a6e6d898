import { DebuggerError } from '../../../support/errors.ts';
import type { Member } from '../../../symbols/types.ts';
import { UNKNOWN_RETURN } from '../../builtin-types.ts';
import type { Evaluation } from '../../context.ts';
import { internalFunction } from '../../convenience.ts';
import type { Expression } from '../../expression.ts';
import { selectMember } from '../../operators/access.ts';
import { evaluateCall } from '../../operators/call.ts';
import { pointee, referent } from '../../operators/kinds.ts';
import type { Value } from '../../value.ts';
import { operation } from '../operator-parser.ts';
import { select, type Subscript } from './arrays.ts';
import { callProcedure } from './calls.ts';
import { spellings } from './names.ts';
import { isText, stringOf } from './types.ts';

/** One expression, or the two or three parts of a triplet. */
export type Argument = readonly (Expression | undefined)[];

function subscriptOf(parts: Argument, evaluation: Evaluation): Subscript {
  const [first, last, step] = parts.map(
    (part) => part && Number(referent(evaluation.value(part)).toInteger()),
  );
  return parts.length === 1 ? (first ?? 0) : { first, last, step };
}

function call(target: Value, callee: Expression, args: readonly Expression[], evaluation: Evaluation): Value {
  const { shape } = target;
  // Only the program's own procedures follow Fortran's convention.
  const described = evaluation.context.env.space.codeAt(target.address ?? 0n).function();
  if (internalFunction(target) || (shape.kind === 'function' && described?.unit.language !== 'fortran'))
    return evaluateCall(evaluation, { op: 'call', callee, args });
  if (shape.kind !== 'function' || shape.returns === UNKNOWN_RETURN)
    throw new DebuggerError('Cannot perform substring on this type');
  if (!evaluation.live) return evaluation.placeholder(shape.returns);
  return callProcedure(
    target,
    shape.returns,
    args.map((each) => referent(evaluation.value(each))),
    evaluation.context,
  );
}

/** `x(...)`: only the value of x tells a subscript from a call. */
export function application(callee: Expression, args: readonly Argument[]): Expression {
  const given = args.flat().filter((each) => each !== undefined);
  return {
    op: 'special',
    name: '()',
    operands: [callee, ...given],
    evaluate(evaluation) {
      const value = referent(evaluation.value(callee));
      const target = value.shape.kind === 'pointer' ? pointee(value) : value;
      if (target.shape.kind === 'array')
        return select(
          target,
          args.map((each) => subscriptOf(each, evaluation)),
        );
      if (args.some((each) => each.length > 1))
        throw new DebuggerError('Cannot perform substring on this type');
      return call(target, callee, given, evaluation);
    },
  };
}

/** An extended type holds its parent as a first component that is named after the parent's type. */
function parentOf(value: Value): Value | undefined {
  const first = value.shape.kind === 'struct' ? value.shape.members.at(0) : undefined;
  const isParent =
    first?.type.kind === 'struct' && (first.base ?? first.type.name?.replace(/.*::/, '') === first.name);
  return first && isParent ? value.member(first) : undefined;
}

/** gfortran gives a `character(len=:)` component the length 0, and keeps the real one in a component of its own. */
function withDeferredLength(owner: Value, member: Member): Value {
  const value = owner.member(member);
  const members = owner.shape.kind === 'struct' ? owner.shape.members : [];
  const length = members.find(({ name }) => name === `_${member.name}_length`);
  if (!length || value.shape.kind !== 'pointer' || !isText(value.shape.target)) return value;
  return value.retyped(
    value.env.types.pointerTo(stringOf(Math.max(0, Number(owner.member(length).toInteger())))),
  );
}

export function component(operand: Expression, typed: string): Expression {
  return operation(`%${typed}`, [operand], ([whole], context) => {
    const names = spellings(typed, context);
    const outer = whole.shape.kind === 'pointer' ? pointee(whole) : whole;
    if (outer.shape.kind === 'array')
      throw new DebuggerError('Attempt to extract a component of a value that is not a structure.');
    for (let value: Value | undefined = outer; value?.shape.kind === 'struct'; value = parentOf(value)) {
      const member = value.shape.members.find(({ name, type }) => names.includes(name ?? type.name ?? ''));
      if (member) return withDeferredLength(value, member);
    }
    return selectMember(outer, typed, false, pointee);
  });
}

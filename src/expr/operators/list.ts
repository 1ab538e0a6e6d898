import { DebuggerError } from '../../support/errors.ts';
import { arrayOf, type Type } from '../../symbols/types.ts';
import type { Evaluation } from '../context.ts';
import type { Expression } from '../expression.ts';
import { Value } from '../value.ts';
import { cast } from './cast.ts';

/** A list in braces: an array, unless it is about to become a struct. */
export function evaluateList(
  evaluator: Evaluation,
  elements: readonly Expression[],
  expected: Type | undefined,
): Value {
  const { context } = evaluator;
  const wanted = expected && context.env.space.resolve(expected);
  if (expected && wanted?.kind === 'struct') return structOf(evaluator, elements, expected);
  if (expected && wanted?.kind === 'array' && wanted.count !== undefined) {
    if (elements.length > wanted.count) throw new DebuggerError('Too many array elements');
    const parts = elements.map(
      (each) => cast(evaluator.value(each, wanted.element), wanted.element, context).bytes,
    );
    return Value.ofBytes(context.env, expected, Buffer.concat(parts, wanted.size));
  }
  const values = elements.map((each) => evaluator.value(each));
  if (values.some((each) => each.size !== values[0].size))
    throw new DebuggerError('array elements must all be the same size');
  const bits = values[0].size * 8;
  const gaps = values.flatMap(({ contents }, index) =>
    (contents.gaps ?? []).map((gap) => ({
      ...gap,
      start: gap.start + index * bits,
      end: gap.end + index * bits,
    })),
  );
  return Value.ofContents(context.env, arrayOf(values[0].type, values.length), {
    bytes: Buffer.concat(values.map(({ contents }) => contents.bytes)),
    gaps: gaps.length > 0 ? gaps : undefined,
  });
}

function structOf(evaluator: Evaluation, elements: readonly Expression[], type: Type): Value {
  const { env } = evaluator.context;
  const bytes = new Uint8Array(env.space.resolve(type).size);
  const whole = Value.in(env, type, {
    read: (offset, size) => ({ bytes: bytes.subarray(offset, offset + size) }),
    write: (offset, part) => bytes.set(part, offset),
  });
  const members = whole.shape.kind === 'struct' ? whole.shape.members : [];
  if (elements.length > members.length) throw new DebuggerError('too many initializers');
  elements.forEach((each, index) => {
    const member = members[index];
    whole.member(member).store(cast(evaluator.value(each, member.type), member.type, evaluator.context));
  });
  return Value.ofBytes(env, type, bytes);
}

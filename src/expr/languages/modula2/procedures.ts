import { DebuggerError } from '../../../support/errors.ts';
import type { Type } from '../../../symbols/types.ts';
import { typeFault } from '../../checks.ts';
import type { Context } from '../../context.ts';
import type { Expression } from '../../expression.ts';
import { addressOf } from '../../operators/access.ts';
import { compare, unaryArithmetic } from '../../operators/arithmetic.ts';
import { cast } from '../../operators/cast.ts';
import { isIntegral } from '../../operators/kinds.ts';
import { Value } from '../../value.ts';
import { assigning, operation } from '../operator-parser.ts';
import { limitsOf, ordinal, truth } from './operators.ts';
import { bitsOf, span, withBits } from './sets.ts';
import { CARDINAL, CHAR, CONSTANT, declare, INTEGER, isCharacter, opened, REAL } from './types.ts';

type Builder = (name: string, args: readonly Expression[], context: Context) => Expression;

function count(name: string, args: readonly Expression[], least: number, most = least): void {
  if (args.length < least || args.length > most)
    throw new DebuggerError(`Wrong number of arguments for ${name}`);
}

/** A function of one value, whose type must pass `accepts`. */
function ofValue(
  accepts: (value: Value) => boolean,
  apply: (value: Value, context: Context) => Value,
): Builder {
  return (name, args) => {
    count(name, args, 1);
    return operation(name, args, ([value], context) => {
      if (!accepts(value)) typeFault(`Type mismatch: ${name} of ${declare(value.type)}.`, context);
      return apply(value, context);
    });
  };
}

const anything = (): boolean => true;
const isOrdinal = ({ shape }: Value): boolean => isIntegral(shape);
const isReal = ({ shape }: Value): boolean => shape.kind === 'float';

function typeNamed(name: string, argument: Expression): Type {
  if (argument.op !== 'type') throw new DebuggerError(`${name} needs a type.`);
  return argument.type;
}

function limit(which: 0 | 1): Builder {
  return (name, args, { env }) => {
    count(name, args, 1);
    const type = typeNamed(name, args[0]);
    const shape = env.space.resolve(type);
    if (shape.kind === 'float' && shape.format === 'double') {
      const largest = {
        kind: 'finite',
        negative: which === 0,
        mantissa: 2n ** 53n - 1n,
        exponent: 971,
      } as const;
      return { op: 'constant', value: Value.ofReal(env, type, largest) };
    }
    const isSet = shape.kind === 'integer' && shape.setOf;
    const value = isSet
      ? Value.ofInteger(env, isSet, BigInt(which * (shape.size * 8 - 1)))
      : Value.ofInteger(env, type, limitsOf(type)[which]);
    return { op: 'constant', value };
  };
}

function step(sign: bigint): Builder {
  return (name, args) => {
    count(name, args, 1, 2);
    return assigning(name, args, ([variable, ...by], context) =>
      variable.store(
        ordinal(variable.type, variable.toInteger() + sign * (by.at(0)?.toInteger() ?? 1n), context),
      ),
    );
  };
}

function changeSet(change: (bits: bigint, member: bigint) => bigint): Builder {
  return (name, args) => {
    count(name, args, 2);
    return assigning(name, args, (values, { env }) => {
      // The language puts the set first, and gdb's manual the member. Only a variable can be the set.
      const [set, member] = values[0].home || args[0].op === 'convenience' ? values : values.toReversed();
      return set.store(withBits(env, set.type, change(bitsOf(set), span(member))));
    });
  };
}

function abs(value: Value, context: Context): Value {
  if (isOrdinal(value))
    return ordinal(value.type, value.toInteger() < 0n ? -value.toInteger() : value.toInteger(), context);
  return unaryArithmetic(
    compare('<', value, Value.ofInteger(context.env, INTEGER, 0n), context) ? '-' : '+',
    value,
    context,
  );
}

function high(array: Value, { env }: Context): Value {
  const { shape } = opened(array);
  if (shape.kind !== 'array' || shape.count === undefined)
    throw new DebuggerError('HIGH needs an array of known length.');
  return Value.ofInteger(env, CONSTANT, BigInt(shape.lowerBound + shape.count - 1));
}

function capital(value: Value, { env }: Context): Value {
  const code = value.toInteger();
  return Value.ofInteger(env, CHAR, code >= 0x61n && code <= 0x7an ? code - 0x20n : code);
}

const size: Builder = (name, args) => {
  count(name, args, 1);
  return operation(name, [{ op: 'unary', operator: 'sizeof', operand: args[0] }], ([bytes], { env }) =>
    Value.ofInteger(env, CONSTANT, bytes.toInteger()),
  );
};

const val: Builder = (name, args) => {
  count(name, args, 2);
  const type = typeNamed(name, args[0]);
  return operation(name, [args[1]], ([value], context) =>
    isIntegral(context.env.space.resolve(type))
      ? ordinal(type, value.toInteger(), context)
      : cast(value, type, context),
  );
};

export const PROCEDURES: ReadonlyMap<string, Builder> = new Map(
  Object.entries({
    ABS: ofValue((value) => isOrdinal(value) || isReal(value), abs),
    ADR: ofValue(anything, (value, context) => addressOf(opened(value), context)),
    CAP: ofValue(({ type }) => isCharacter(type), capital),
    CHR: ofValue(isOrdinal, (value, context) => ordinal(CHAR, value.toInteger(), context)),
    DEC: step(-1n),
    EXCL: changeSet((bits, member) => bits & ~member),
    FLOAT: ofValue(isOrdinal, (value, context) => cast(value, REAL, context)),
    HIGH: ofValue(anything, high),
    INC: step(1n),
    INCL: changeSet((bits, member) => bits | member),
    MAX: limit(1),
    MIN: limit(0),
    ODD: ofValue(isOrdinal, (value, context) => truth((value.toInteger() & 1n) === 1n, context)),
    ORD: ofValue(isOrdinal, (value, context) => ordinal(CARDINAL, value.toInteger(), context)),
    SIZE: size,
    TRUNC: ofValue(isReal, (value, context) => ordinal(INTEGER, value.toInteger(), context)),
    TSIZE: size,
    VAL: val,
  }),
);

import type { Decimal } from './decimal.ts';

/* Arithmetic on finite decimal numbers that keeps their trailing zeros: 1.50 + 1.50 is 3.00. Encoding rounds. */

/** More digits than any decimal type has, so that a quotient is rounded only once. */
const QUOTIENT_DIGITS = 72;

function add(left: Decimal, right: Decimal): Decimal {
  const power = Math.min(left.power, right.power);
  const scaled = (each: Decimal): bigint =>
    (each.negative ? -each.coefficient : each.coefficient) * 10n ** BigInt(each.power - power);
  const sum = scaled(left) + scaled(right);
  return {
    kind: 'finite',
    negative: sum < 0n || (left.negative && right.negative),
    coefficient: sum < 0n ? -sum : sum,
    power,
  };
}

function multiply(left: Decimal, right: Decimal): Decimal {
  const negative = left.negative !== right.negative;
  return {
    kind: 'finite',
    negative,
    coefficient: left.coefficient * right.coefficient,
    power: left.power + right.power,
  };
}

function divide(left: Decimal, right: Decimal): Decimal {
  const negative = left.negative !== right.negative;
  if (right.coefficient === 0n)
    return {
      kind: left.coefficient ? 'infinite' : 'nan',
      negative: negative && left.coefficient > 0n,
      coefficient: 0n,
      power: 0,
    };
  let [dividend, power] = [left.coefficient, left.power - right.power];
  for (let digits = 0; digits < QUOTIENT_DIGITS && dividend % right.coefficient !== 0n; digits++, power--)
    dividend *= 10n;
  const quotient = dividend / right.coefficient;
  // A last digit that is not zero stands for the remainder.
  return dividend % right.coefficient === 0n
    ? { kind: 'finite', negative, coefficient: quotient, power }
    : { kind: 'finite', negative, coefficient: quotient * 10n + 1n, power: power - 1 };
}

export function negateDecimal(decimal: Decimal): Decimal {
  return { ...decimal, negative: !decimal.negative };
}

export const DECIMAL_OPERATIONS: Readonly<
  Record<string, ((left: Decimal, right: Decimal) => Decimal) | undefined>
> = {
  '+': add,
  '-': (left, right) => add(left, negateDecimal(right)),
  '*': multiply,
  '/': divide,
};

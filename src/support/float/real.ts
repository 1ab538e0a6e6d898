/**
 * A floating-point number of any width: mantissa × 2^exponent, exactly. JavaScript's own numbers
 * cannot hold a long double, and a rounded value would be a wrong one. A NaN's mantissa is its payload.
 */
export interface Real {
  readonly kind: 'finite' | 'infinite' | 'nan';
  readonly negative: boolean;
  readonly mantissa: bigint;
  readonly exponent: number;
}

/** More than twice the widest format's precision, so that rounding a quotient once more is exact. */
const QUOTIENT_BITS = 240;

export const NAN: Real = { kind: 'nan', negative: false, mantissa: 0n, exponent: 0 };

export function finite(negative: boolean, mantissa: bigint, exponent = 0): Real {
  return { kind: 'finite', negative, mantissa, exponent };
}

export function infinity(negative: boolean): Real {
  return { kind: 'infinite', negative, mantissa: 0n, exponent: 0 };
}

export function bitLength(value: bigint): number {
  return value === 0n ? 0 : value.toString(2).length;
}

export function isZero(real: Real): boolean {
  return real.kind === 'finite' && real.mantissa === 0n;
}

export function realFromInteger(value: bigint, exponent = 0): Real {
  return finite(value < 0n, value < 0n ? -value : value, exponent);
}

/** The quotient's lowest bit is set if it is inexact, which keeps later rounding right. */
function realFromRatio(negative: boolean, numerator: bigint, denominator: bigint, exponent = 0): Real {
  const shift = Math.max(0, QUOTIENT_BITS + bitLength(denominator) - bitLength(numerator));
  const scaled = numerator << BigInt(shift);
  const sticky = scaled % denominator === 0n ? 0n : 1n;
  return finite(negative, ((scaled / denominator) << 1n) | sticky, exponent - shift - 1);
}

/** digits × 10^power */
export function realFromDecimal(negative: boolean, digits: bigint, power: number): Real {
  // Far past every format's range, where working out the power would only cost time.
  if (power > 20000) return digits === 0n ? finite(negative, 0n) : infinity(negative);
  if (power < -20000) return finite(negative, 0n);
  if (power >= 0) return finite(negative, digits * 10n ** BigInt(power));
  return realFromRatio(negative, digits, 10n ** BigInt(-power));
}

function signed(real: Real, exponent: number): bigint {
  const magnitude = real.mantissa << BigInt(real.exponent - exponent);
  return real.negative ? -magnitude : magnitude;
}

/** Rounds toward zero. What has no integer value gives the most negative one, as the hardware does. */
export function realToInteger(real: Real): bigint {
  return real.kind === 'finite' ? signed(real, 0) : -(1n << 63n);
}

export function negate(real: Real): Real {
  return { ...real, negative: !real.negative };
}

export function add(left: Real, right: Real): Real {
  if (left.kind === 'nan') return left;
  if (right.kind === 'nan') return right;
  if (left.kind === 'infinite')
    return right.kind === 'infinite' && left.negative !== right.negative ? negate(NAN) : left;
  if (right.kind === 'infinite') return right;
  const exponent = Math.min(left.exponent, right.exponent);
  const sum = signed(left, exponent) + signed(right, exponent);
  return sum === 0n ? finite(left.negative && right.negative, 0n) : realFromInteger(sum, exponent);
}

export function subtract(left: Real, right: Real): Real {
  return add(left, right.kind === 'nan' ? right : negate(right));
}

export function multiply(left: Real, right: Real): Real {
  if (left.kind === 'nan') return left;
  if (right.kind === 'nan') return right;
  const negative = left.negative !== right.negative;
  if (left.kind === 'infinite' || right.kind === 'infinite') {
    return isZero(left) || isZero(right) ? negate(NAN) : infinity(negative);
  }
  return finite(negative, left.mantissa * right.mantissa, left.exponent + right.exponent);
}

export function divide(left: Real, right: Real): Real {
  if (left.kind === 'nan') return left;
  if (right.kind === 'nan') return right;
  const negative = left.negative !== right.negative;
  if (left.kind === 'infinite') return right.kind === 'infinite' ? negate(NAN) : infinity(negative);
  if (right.kind === 'infinite') return finite(negative, 0n);
  if (isZero(right)) return isZero(left) ? negate(NAN) : infinity(negative);
  return realFromRatio(negative, left.mantissa, right.mantissa, left.exponent - right.exponent);
}

/** Negative, zero or positive; NaN if the two are unordered. */
export function compare(left: Real, right: Real): number {
  if (left.kind === 'nan' || right.kind === 'nan') return NaN;
  if (left.kind === 'infinite' && right.kind === 'infinite' && left.negative === right.negative) return 0;
  const difference = subtract(left, right);
  return isZero(difference) ? 0 : difference.negative ? -1 : 1;
}

/** numerator / denominator, rounded to the nearest integer, ties to even. */
export function roundedQuotient(numerator: bigint, denominator: bigint): bigint {
  const quotient = numerator / denominator;
  const twiceRemainder = (numerator % denominator) * 2n;
  const up = twiceRemainder > denominator || (twiceRemainder === denominator && quotient % 2n === 1n);
  return up ? quotient + 1n : quotient;
}

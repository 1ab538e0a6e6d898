import { bitLength, type Real, roundedQuotient } from './real.ts';

/** |real| × 10^power, rounded to an integer. */
function scaled(real: Real, power: number): bigint {
  const ten = 10n ** BigInt(Math.abs(power));
  const two = 1n << BigInt(Math.abs(real.exponent));
  const numerator = real.mantissa * (power > 0 ? ten : 1n) * (real.exponent > 0 ? two : 1n);
  return roundedQuotient(numerator, (power < 0 ? ten : 1n) * (real.exponent < 0 ? two : 1n));
}

/** The first `count` decimal digits of a finite number, rounded, and the power of ten of the first. */
export function significantDigits(real: Real, count: number): { digits: string; power: number } {
  if (real.mantissa === 0n) return { digits: '0'.repeat(count), power: 0 };
  // The estimate is never too high, and at most two too low.
  for (
    let power = Math.floor((bitLength(real.mantissa) + real.exponent - 1) * Math.log10(2) - 1e-9);
    ;
    power++
  ) {
    const digits = scaled(real, count - 1 - power).toString();
    if (digits.length === count) return { digits, power };
  }
}

function fixed(real: Real, precision: number): string {
  const digits = scaled(real, precision)
    .toString()
    .padStart(precision + 1, '0');
  return `${digits.slice(0, digits.length - precision)}.${digits.slice(digits.length - precision)}`;
}

function scientific(real: Real, precision: number): string {
  const { digits, power } = significantDigits(real, precision + 1);
  return `${digits[0]}.${digits.slice(1)}e${power < 0 ? '-' : '+'}${String(Math.abs(power)).padStart(2, '0')}`;
}

function general(real: Real, precision: number, keepZeros: boolean): string {
  const count = Math.max(precision, 1);
  const { power } = significantDigits(real, count);
  const text = power < -4 || power >= count ? scientific(real, count - 1) : fixed(real, count - 1 - power);
  return keepZeros ? text : text.replace(/(\.\d*?)0+(e|$)/, '$1$2');
}

/** The magnitude of a finite number as C's printf writes it; `alternate` is the # flag. */
export function formatMagnitude(
  real: Real,
  conversion: 'e' | 'f' | 'g',
  precision: number,
  alternate = false,
): string {
  const text =
    conversion === 'g'
      ? general(real, precision, alternate)
      : (conversion === 'e' ? scientific : fixed)(real, precision);
  return alternate ? text : text.replace(/\.(e|$)/, '$1');
}

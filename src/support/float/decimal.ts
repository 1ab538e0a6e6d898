import { type ByteOrder, integerBytes, readUnsigned } from '../bytes.ts';
import { significantDigits } from './digits.ts';
import { infinity, NAN, type Real, realFromDecimal, roundedQuotient } from './real.ts';

/** An IEEE 754 decimal number, coefficient × 10^power, stored with a binary coefficient as on x86. */
export interface Decimal {
  readonly kind: Real['kind'];
  readonly negative: boolean;
  readonly coefficient: bigint;
  readonly power: number;
}

function layoutOf(size: number): {
  digits: number;
  powerBits: number;
  bias: number;
  coefficientBits: number;
} {
  const [digits, powerBits, bias] = size === 4 ? [7, 8, 101] : size === 8 ? [16, 10, 398] : [34, 14, 6176];
  return { digits, powerBits, bias, coefficientBits: size * 8 - 1 - powerBits };
}

export function decodeDecimalFloat(bytes: Uint8Array, order: ByteOrder): Decimal {
  const { powerBits, bias, coefficientBits } = layoutOf(bytes.length);
  const bits = readUnsigned(bytes, order);
  const head = Number(bits >> BigInt(bytes.length * 8 - 6));
  const negative = head >= 32;
  if ((head & 30) === 30) return { kind: head & 1 ? 'nan' : 'infinite', negative, coefficient: 0n, power: 0 };
  const large = (head & 24) === 24;
  const width = large ? coefficientBits - 2 : coefficientBits;
  const coefficient = BigInt.asUintN(width, bits) | (large ? 1n << BigInt(coefficientBits) : 0n);
  return {
    kind: 'finite',
    negative,
    coefficient,
    power: Number(BigInt.asUintN(powerBits, bits >> BigInt(width))) - bias,
  };
}

export function encodeDecimalFloat(decimal: Decimal, size: number, order: ByteOrder): Uint8Array {
  const { digits, powerBits, bias, coefficientBits } = layoutOf(size);
  const withSign = (bits: bigint): Uint8Array =>
    integerBytes((BigInt(decimal.negative) << BigInt(size * 8 - 1)) | bits, size, order);
  const special = (kind: Real['kind']): Uint8Array =>
    withSign((kind === 'nan' ? 31n : 30n) << BigInt(size * 8 - 6));
  if (decimal.kind !== 'finite') return special(decimal.kind);
  const limit = 10n ** BigInt(digits);
  const excess = Math.max(0, decimal.coefficient.toString().length - digits, -bias - decimal.power);
  let coefficient = roundedQuotient(decimal.coefficient, 10n ** BigInt(excess));
  let biased = decimal.power + excess + bias;
  if (coefficient === limit) [coefficient, biased] = [limit / 10n, biased + 1];
  for (; biased >= 3 << (powerBits - 2); biased--) coefficient *= 10n;
  if (coefficient >= limit) return special('infinite');
  if (coefficient >> BigInt(coefficientBits) === 0n)
    return withSign((BigInt(biased) << BigInt(coefficientBits)) | coefficient);
  const width = coefficientBits - 2;
  return withSign((BigInt((3 << powerBits) | biased) << BigInt(width)) | BigInt.asUintN(width, coefficient));
}

export function decimalToReal({ kind, negative, coefficient, power }: Decimal): Real {
  if (kind === 'finite') return realFromDecimal(negative, coefficient, power);
  return kind === 'nan' ? { ...NAN, negative } : infinity(negative);
}

/** Encoding rounds these away. They make an inexact number keep all of its type's digits. */
const GUARD_DIGITS = 20;

export function realToDecimal(real: Real, size: number): Decimal {
  const { kind, negative } = real;
  if (kind !== 'finite' || real.mantissa === 0n) return { kind, negative, coefficient: 0n, power: 0 };
  const { digits, power } = significantDigits(real, layoutOf(size).digits + GUARD_DIGITS);
  const kept = Math.max(digits.replace(/0+$/, '').length, Math.min(digits.length, power + 1));
  return { kind, negative, coefficient: BigInt(digits.slice(0, kept)), power: power + 1 - kept };
}

/** The standard's own text form, which keeps trailing zeros. */
export function formatDecimal({ kind, negative, coefficient, power }: Decimal): string {
  const sign = negative ? '-' : '';
  if (kind !== 'finite') return sign + (kind === 'nan' ? 'NaN' : 'Infinity');
  const digits = coefficient.toString();
  const adjusted = power + digits.length - 1;
  if (power > 0 || adjusted < -6) {
    return `${sign}${digits[0]}${digits.length > 1 ? '.' : ''}${digits.slice(1)}E${adjusted < 0 ? '' : '+'}${adjusted}`;
  }
  const padded = digits.padStart(1 - power, '0');
  return sign + (power === 0 ? padded : `${padded.slice(0, power)}.${padded.slice(power)}`);
}

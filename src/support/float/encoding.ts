import { type ByteOrder, integerBytes, readUnsigned } from '../bytes.ts';
import { decodeDecimalFloat, decimalToReal, encodeDecimalFloat, realToDecimal } from './decimal.ts';
import { bitLength, finite, infinity, type Real, roundedQuotient } from './real.ts';

export type FloatFormat = 'half' | 'bfloat16' | 'single' | 'double' | 'x87' | 'quad' | 'decimal';

interface Layout {
  readonly exponentBits: number;
  /** Without the integer bit. */
  readonly fractionBits: number;
  readonly storesIntegerBit?: boolean;
  /** How many significant decimal digits gdb prints. */
  readonly digits: number;
}

export const LAYOUTS: Readonly<Record<Exclude<FloatFormat, 'decimal'>, Layout>> = {
  half: { exponentBits: 5, fractionBits: 10, digits: 5 },
  bfloat16: { exponentBits: 8, fractionBits: 7, digits: 4 },
  single: { exponentBits: 8, fractionBits: 23, digits: 9 },
  double: { exponentBits: 11, fractionBits: 52, digits: 17 },
  x87: { exponentBits: 15, fractionBits: 63, storesIntegerBit: true, digits: 21 },
  quad: { exponentBits: 15, fractionBits: 112, digits: 36 },
};

function mantissaBits(layout: Layout): number {
  return layout.fractionBits + (layout.storesIntegerBit ? 1 : 0);
}

function bias(layout: Layout): number {
  return 2 ** (layout.exponentBits - 1) - 1;
}

function fields(bits: bigint, layout: Layout): { negative: boolean; biased: number; stored: bigint } {
  const width = mantissaBits(layout);
  return {
    negative: ((bits >> BigInt(width + layout.exponentBits)) & 1n) === 1n,
    biased: Number(BigInt.asUintN(layout.exponentBits, bits >> BigInt(width))),
    stored: BigInt.asUintN(width, bits),
  };
}

export function decodeFloat(bytes: Uint8Array, format: FloatFormat, order: ByteOrder): Real {
  if (format === 'decimal') return decimalToReal(decodeDecimalFloat(bytes, order));
  const layout = LAYOUTS[format];
  const { negative, biased, stored } = fields(readUnsigned(bytes, order), layout);
  if (biased === 2 * bias(layout) + 1) {
    const isInfinite = BigInt.asUintN(layout.fractionBits, stored) === 0n;
    return isInfinite
      ? infinity(negative)
      : { kind: 'nan', negative, mantissa: stored, exponent: layout.fractionBits };
  }
  const hiddenBit = biased === 0 || layout.storesIntegerBit ? 0n : 1n << BigInt(layout.fractionBits);
  return finite(negative, stored | hiddenBit, Math.max(biased, 1) - bias(layout) - layout.fractionBits);
}

/** The x87 refuses an encoding whose integer bit disagrees with its exponent. */
export function isValidFloat(bytes: Uint8Array, format: FloatFormat, order: ByteOrder): boolean {
  if (format !== 'x87') return true;
  const { biased, stored } = fields(readUnsigned(bytes, order), LAYOUTS.x87);
  return (biased !== 0) === (stored >> 63n === 1n);
}

/** The biased exponent and the mantissa with its integer bit, rounded to the nearest, ties to even. */
function round(real: Real, layout: Layout): [number, bigint] {
  const integerBit = 1n << BigInt(layout.fractionBits);
  const top = 2 * bias(layout) + 1;
  if (real.kind === 'infinite') return [top, integerBit];
  if (real.kind === 'nan') {
    const payload = real.mantissa << BigInt(layout.fractionBits - real.exponent);
    return [top, integerBit | (integerBit >> 1n) | BigInt.asUintN(layout.fractionBits, payload)];
  }
  if (real.mantissa === 0n) return [0, 0n];
  let biased = Math.max(1, bitLength(real.mantissa) - 1 + real.exponent + bias(layout));
  const shift = real.exponent - (biased - bias(layout) - layout.fractionBits);
  let mantissa =
    shift >= 0 ? real.mantissa << BigInt(shift) : roundedQuotient(real.mantissa, 1n << BigInt(-shift));
  if (mantissa === integerBit << 1n) [biased, mantissa] = [biased + 1, integerBit];
  if (biased >= top) return [top, integerBit];
  return [mantissa < integerBit ? 0 : biased, mantissa];
}

export function encodeFloat(real: Real, format: FloatFormat, size: number, order: ByteOrder): Uint8Array {
  if (format === 'decimal') return encodeDecimalFloat(realToDecimal(real, size), size, order);
  const layout = LAYOUTS[format];
  const width = mantissaBits(layout);
  const [biased, mantissa] = round(real, layout);
  const head = (BigInt(real.negative) << BigInt(layout.exponentBits)) | BigInt(biased);
  return integerBytes((head << BigInt(width)) | BigInt.asUintN(width, mantissa), size, order);
}

export function realFromNumber(value: number): Real {
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleLE(value);
  return decodeFloat(bytes, 'double', 'little');
}

export function realToNumber(real: Real): number {
  return Buffer.from(encodeFloat(real, 'double', 8, 'little')).readDoubleLE();
}

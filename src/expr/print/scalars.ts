import { hex, readUnsigned } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import { formatDecimal } from '../../support/float/decimal.ts';
import { formatMagnitude } from '../../support/float/digits.ts';
import { isValidFloat, LAYOUTS } from '../../support/float/encoding.ts';
import type { Output } from '../../support/output.ts';
import type { EnumType, FlagsType, FloatType } from '../../symbols/types.ts';
import { isSigned, Value } from '../value.ts';
import { printAddress } from './address.ts';
import type { PrintOptions } from './options.ts';

/** The parts of a format that depend on the language. */
export interface Spelling {
  readonly quoteCharacter: (value: Value) => string;
  readonly digitSeparator?: string;
}

export function formatFloat(value: Value): string {
  const { format } = value.shape as FloatType;
  if (format === 'decimal') return formatDecimal(value.toDecimal());
  if (!isValidFloat(value.bytes, format, value.byteOrder)) return '<invalid float value>';
  const real = value.toReal();
  const sign = real.negative ? '-' : '';
  if (real.kind === 'finite') return sign + formatMagnitude(real, 'g', LAYOUTS[format].digits);
  return real.kind === 'infinite' ? `${sign}inf` : `${sign}nan(${hex(real.mantissa)})`;
}

/** The bytes as the floating-point type of their size; an integer of any other size stays one. */
function formatAsFloat(value: Value): string {
  if (value.shape.kind === 'float') return formatFloat(value);
  const { float, double, longDouble } = value.env.types;
  const type = [float, double, longDouble].find(({ size }) => size === value.size);
  return type ? formatFloat(Value.ofBytes(value.env, type, value.bytes)) : value.toInteger().toString();
}

/** An enum whose enumerators are single bits or unbroken masks is taken for a set of flags. */
function isFlagEnum({ enumerators }: EnumType): boolean {
  return enumerators.every(({ value }) => value >= 0n && (value & (value - 1n)) === 0n);
}

export function formatEnum(type: EnumType, integer: bigint): string {
  const exact = type.enumerators.find(({ value }) => value === integer);
  if (exact) return exact.name;
  if (!isFlagEnum(type) || integer <= 0n) return integer.toString();
  const names: string[] = [];
  let rest = integer;
  for (const { name, value } of type.enumerators) {
    if (value === 0n || (rest & value) !== value) continue;
    names.push(name);
    rest &= ~value;
  }
  return `(${[...names, ...(rest ? [`unknown: ${hex(rest)}`] : [])].join(' | ')})`;
}

export function formatFlags(type: FlagsType, integer: bigint): string {
  const shown = type.flags.flatMap(({ name, bit, width }) => {
    const field = BigInt.asUintN(width, integer >> BigInt(bit));
    return width > 1 ? [`${name}=${field}`] : field && name ? [name] : [];
  });
  return `[ ${[...shown, ']'].join(' ')}`;
}

function formatBinary(bits: bigint, digits: number, separator: string | undefined): string {
  const text = bits.toString(2).padStart(digits, '0');
  if (!separator || text === '0') return text;
  return text.padStart(Math.ceil(text.length / 4) * 4, '0').replace(/(.{4})(?=.)/g, `$1${separator}`);
}

/** Prints a number, pointer or enum in a format letter. `padded` is for `x`, whose columns line up. */
export function printFormatted(
  value: Value,
  format: string,
  options: PrintOptions,
  out: Output,
  { quoteCharacter, digitSeparator = ' ' }: Spelling,
  padded = false,
): void {
  const { env, shape, size } = value;
  // A format shows a float's bytes as they are; only /c and /a ask for its value.
  const bits = readUnsigned(value.bytes, value.byteOrder);
  const text = (shown: string): void => out.field('value', shown);
  switch (format) {
    case 'x':
    case 'z':
      return text(hex(bits, padded || format === 'z' ? size * 2 : 1));
    case 'o':
      return text(bits === 0n ? '0' : `0${bits.toString(8)}`);
    case 't':
      return text(formatBinary(bits, padded ? size * 8 : 1, options.nibbles ? digitSeparator : undefined));
    case 'd':
      return text(BigInt.asIntN(size * 8, bits).toString());
    case 'u':
      return text(bits.toString());
    case 'f':
      return text(formatAsFloat(value));
    case 'a':
      return printAddress(env, BigInt.asUintN(env.arch.addressSize * 8, value.toInteger()), out);
    case 'c': {
      const signed = isSigned(shape) || shape.kind === 'float';
      const character = Value.ofInteger(
        env,
        signed ? env.types.signedChar : env.types.unsignedChar,
        value.toInteger(),
      );
      return text(`${character.toInteger()} ${quoteCharacter(character)}`);
    }
    default:
      throw new DebuggerError(`Undefined output format "${format}".`);
  }
}

import { DebuggerError } from '../../support/errors.ts';
import { formatDecimal } from '../../support/float/decimal.ts';
import { formatMagnitude } from '../../support/float/digits.ts';
import type { Output } from '../../support/output.ts';
import { decodeText, encodeText, rawByte } from '../../support/text.ts';
import { integerType, type Type } from '../../symbols/types.ts';
import type { Context } from '../context.ts';
import { cast } from '../operators/cast.ts';
import { decay, toAddress } from '../operators/kinds.ts';
import { charsetFor, decodeAll } from '../text/charset.ts';
import { readString, terminatorIn } from '../text/read-string.ts';
import type { Value } from '../value.ts';

/** A conversion such as `%-8.3ld`. */
interface Conversion {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly length: string;
  readonly letter: string;
}

export type FormatPiece = string | Conversion;

const CONVERSION = /%([-+ #0']*)(\d*)(?:\.(\d*))?(hh|h|ll|l|L|z|j|t|H|DD|D|)(.?)/gs;
/** Keeps a slip of the finger from asking for gigabytes. */
const WIDEST = 1 << 20;

function checked(conversion: Conversion): Conversion {
  const { flags, width, precision, length, letter } = conversion;
  if (letter === '') throw new DebuggerError('Incomplete format specifier at end of format string');
  if (letter === '*') throw new DebuggerError("`*' not supported for precision or width in printf");
  if (letter === 'n') throw new DebuggerError("Format specifier `n' not supported in printf");
  if (!'diuxXocspeEfFgG'.includes(letter))
    throw new DebuggerError(`Unrecognized format specifier '${letter}' in printf`);
  const lengths = 'cs'.includes(letter)
    ? /^l?$/
    : letter === 'p'
      ? /^$/
      : 'diuxXo'.includes(letter)
        ? /^[hlzjt]*$/
        : /^[lLHD]*$/;
  const plain =
    'csp'.includes(letter) && (/[+ 0]/.test(flags) || (precision !== undefined && letter !== 's'));
  if (!lengths.test(length) || plain)
    throw new DebuggerError(`Inappropriate modifiers to format specifier '${letter}' in printf`);
  if (Math.max(width, precision ?? 0) > WIDEST)
    throw new DebuggerError(`A width or precision in printf is at most ${WIDEST}.`);
  return conversion;
}

/** Cuts a format, whose escapes have been undone, into text and conversions. */
export function parsePrintfFormat(format: string): FormatPiece[] {
  const pieces: FormatPiece[] = [];
  let done = 0;
  for (const { 0: whole, 1: flags, 2: width, 3: precision, 4: length, 5: letter, index } of format.matchAll(
    CONVERSION,
  )) {
    pieces.push(format.slice(done, index));
    pieces.push(
      whole === '%%'
        ? '%'
        : checked({
            flags,
            width: Number(width),
            precision: precision === undefined ? undefined : Number(precision),
            length,
            letter,
          }),
    );
    done = index + whole.length;
  }
  return [...pieces, format.slice(done)];
}

/** Widths count bytes, as C's do. */
function pad({ flags, width }: Conversion, text: string, sign = '', mayFillWithZeros = false): string {
  const missing = width === 0 ? 0 : Math.max(0, width - sign.length - encodeText(text).length);
  if (flags.includes('-')) return sign + text + ' '.repeat(missing);
  return mayFillWithZeros && flags.includes('0')
    ? sign + '0'.repeat(missing) + text
    : ' '.repeat(missing) + sign + text;
}

function signOf({ flags }: Conversion, negative: boolean): string {
  return negative ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
}

function formatInteger(conversion: Conversion, value: Value, context: Context): string {
  const { flags, precision, length, letter } = conversion;
  const bits = { hh: 8, h: 16, '': 32, l: context.env.arch.longSize * 8 }[length] ?? 64;
  const signed = letter === 'd' || letter === 'i';
  const integer = (signed ? BigInt.asIntN : BigInt.asUintN)(bits, decay(value, context).toInteger());
  const magnitude = (integer < 0n ? -integer : integer).toString(
    letter === 'o' ? 8 : 'xX'.includes(letter) ? 16 : 10,
  );
  const digits = precision === 0 && integer === 0n ? '' : magnitude.padStart(precision ?? 1, '0');
  const marked =
    flags.includes('#') && (letter === 'o' ? digits[0] !== '0' : 'xX'.includes(letter) && integer !== 0n);
  const prefix = signed ? signOf(conversion, integer < 0n) : marked ? `0${letter === 'o' ? '' : letter}` : '';
  return pad(conversion, letter === 'X' ? digits.toUpperCase() : digits, prefix, precision === undefined);
}

function formatReal(conversion: Conversion, value: Value, context: Context): string {
  const { flags, precision = 6, length, letter } = conversion;
  const { types } = context.env;
  const decimal = types.decimals[['H', 'D', 'DD'].indexOf(length)];
  if (decimal) return pad(conversion, formatDecimal(cast(value, decimal, context).toDecimal()));
  const real = cast(value, length === 'L' ? types.longDouble : types.double, context).toReal();
  const style = letter.toLowerCase() as 'e' | 'f' | 'g';
  const text =
    real.kind === 'finite'
      ? formatMagnitude(real, style, precision, flags.includes('#'))
      : real.kind === 'nan'
        ? 'nan'
        : 'inf';
  return pad(
    conversion,
    letter === style ? text : text.toUpperCase(),
    signOf(conversion, real.negative),
    real.kind === 'finite',
  );
}

function wideCharacter({ env, scope }: Context): Type {
  const declared = env.space.lookUp('wchar_t', scope);
  return declared?.kind === 'typedef' ? declared.type : integerType('wchar_t', 4, true, 'character');
}

/** The characters of a string, without its terminator; undefined for a null pointer. It need not be in the program. */
export function stringBytes(
  value: Value,
  width: number,
  context: Context,
  limit?: number,
): Uint8Array | undefined {
  if (value.shape.kind === 'array' && value.address === undefined) {
    const end = terminatorIn(value.bytes, width);
    return value.bytes.subarray(0, Math.min(end < 0 ? Infinity : end, (limit ?? Infinity) * width));
  }
  const address = toAddress(value, context);
  if (address === 0n) return undefined;
  const { bytes, error } = readString(context.env, address, width, limit);
  if (error) throw error;
  return bytes;
}

function formatText({ letter, length, precision }: Conversion, value: Value, context: Context): string {
  const wide = length === 'l' ? wideCharacter(context) : undefined;
  if (letter === 'c' && !wide) return rawByte(Number(BigInt.asUintN(8, value.toInteger())));
  const bytes =
    letter === 'c' && wide
      ? cast(value, wide, context).bytes
      : stringBytes(value, wide?.size ?? 1, context, precision);
  if (!bytes) return '(null)';
  return wide ? decodeAll(charsetFor(wide, context.env), bytes) : decodeText(bytes);
}

function convert(conversion: Conversion, value: Value, context: Context): string {
  const { letter } = conversion;
  if ('diuxXo'.includes(letter)) return formatInteger(conversion, value, context);
  if (letter === 'c' || letter === 's') return pad(conversion, formatText(conversion, value, context));
  if (letter !== 'p') return formatReal(conversion, value, context);
  const address = toAddress(value, context);
  return pad(conversion, address === 0n ? '(nil)' : `0x${address.toString(16)}`);
}

/** Writes what C's printf would. The format is the user's own text, and so are the values that `isUsers` says are. */
export function printValues(
  out: Output,
  pieces: readonly FormatPiece[],
  values: readonly Value[],
  context: Context,
  isUsers: (value: Value) => boolean = () => false,
): void {
  if (pieces.filter((piece) => typeof piece !== 'string').length !== values.length) {
    throw new DebuggerError('Wrong number of arguments for specified format-string');
  }
  let next = 0;
  // Nothing is written if a value cannot be read.
  const fields = pieces.map((piece) => {
    if (typeof piece === 'string') return ['echo', piece];
    const value = values[next++];
    return [isUsers(value) ? 'echo' : 'data', convert(piece, value, context)];
  });
  for (const [name, text] of fields) if (text) out.field(name, text);
}

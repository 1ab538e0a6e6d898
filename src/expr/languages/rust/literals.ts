import { DebuggerError } from '../../../support/errors.ts';
import { realFromDecimal } from '../../../support/float/real.ts';
import { encodeText } from '../../../support/text.ts';
import { arrayOf } from '../../../symbols/types.ts';
import type { Environment } from '../../context.ts';
import { Value } from '../../value.ts';
import type { Scanner } from './scanner.ts';
import { BOOL, CHAR, primitive, STR, TEXT_BYTE, U8 } from './types.ts';

const INTEGER_SUFFIX = '[iu](?:8|16|32|64|128|size)';
const BASED = new RegExp(
  `(0x_*[\\da-fA-F][\\da-fA-F_]*|0o_*[0-7][0-7_]*|0b_*[01][01_]*)(${INTEGER_SUFFIX})?`,
  'y',
);
/** A point belongs to the number unless it begins a range or a method's name. */
const DECIMAL = new RegExp(
  `(\\d[\\d_]*)(\\.(?![.a-zA-Z_])[\\d_]*)?(?:[eE]([-+]?_*\\d[\\d_]*))?(${INTEGER_SUFFIX}|f32|f64)?`,
  'y',
);
const PIECE = /\\x([\da-fA-F]{2})|\\u\{([\da-fA-F]{1,6})\}|\\(.)|(.)/gsu;
const ESCAPES: Readonly<Record<string, number | undefined>> = {
  n: 10,
  r: 13,
  t: 9,
  0: 0,
  '\\': 92,
  "'": 39,
  '"': 34,
};

function integer(digits: string, suffix: string | undefined, env: Environment): Value {
  const number = BigInt(digits.replaceAll('_', ''));
  const fitting =
    number < 1n << 31n ? 'i32' : number < 1n << 63n ? 'i64' : number < 1n << 64n ? 'u64' : 'u128';
  const type = primitive(suffix ?? fitting, env) ?? U8;
  if (number >> BigInt(type.size * 8) !== 0n) throw new DebuggerError('Integer literal is too large');
  return Value.ofInteger(env, type, number);
}

function number(scanner: Scanner, env: Environment): Value | undefined {
  const based = scanner.take(BASED);
  if (based) return integer(based[1], based.at(2), env);
  const match: (string | undefined)[] | undefined = scanner.take(DECIMAL);
  if (!match) return undefined;
  const [, whole = '', point, exponent, suffix] = match.map((each) => each?.replaceAll('_', ''));
  if (!point && !exponent && suffix?.[0] !== 'f') return integer(whole, suffix, env);
  const type = primitive(suffix ?? 'f64', env);
  if (type?.kind !== 'float')
    throw new DebuggerError(`Invalid suffix "${suffix}" for a floating-point number`);
  const fraction = point?.slice(1) ?? '';
  const real = realFromDecimal(false, BigInt(whole + fraction), Number(exponent ?? 0) - fraction.length);
  return Value.ofReal(env, type, real);
}

/** The characters, or for a byte literal the bytes, that quoted text stands for. */
function unescape(text: string, isBytes: boolean): number[] {
  return [...text.matchAll(PIECE)].map((piece) => {
    const [whole, byte, unicode, escaped, plain]: (string | undefined)[] = piece;
    const code = plain?.codePointAt(0) ?? (escaped ? ESCAPES[escaped] : parseInt(byte ?? unicode ?? '', 16));
    if (code === undefined || code > 0x10ffff) throw new DebuggerError(`Invalid escape ${whole} in literal`);
    if (isBytes && code > 127 && !byte) throw new DebuggerError('Non-ASCII value in byte literal');
    return code;
  });
}

function string(scanner: Scanner, env: Environment): Value | undefined {
  const opening = scanner.take(/(b?)(?:r(#*))?"/y);
  if (!opening) return undefined;
  const [isBytes, hashes] = [opening[1] !== '', opening.at(2)];
  const body = hashes === undefined ? /((?:[^"\\]|\\.)*)"/sy : new RegExp(`(.*?)"${hashes}`, 'sy');
  const text = scanner.take(body, false)?.[1];
  if (text === undefined) throw new DebuggerError('Unexpected EOF in string');
  const codes = unescape(hashes === undefined ? text : text.replaceAll('\\', '\\\\'), isBytes);
  const bytes = isBytes
    ? Uint8Array.from(codes)
    : encodeText(codes.map((each) => String.fromCodePoint(each)).join(''));
  return Value.ofBytes(env, { ...arrayOf(TEXT_BYTE, bytes.length), name: isBytes ? undefined : STR }, bytes);
}

function character(scanner: Scanner, env: Environment): Value | undefined {
  if (!scanner.sees(/b?'/y)) return undefined;
  const match = scanner.take(/(b?)'((?:[^'\\]|\\.)*)'/sy);
  if (!match) throw new DebuggerError('Unterminated character literal');
  const codes = unescape(match[2], match[1] !== '');
  if (codes.length !== 1) throw new DebuggerError('A character literal holds exactly one character');
  return Value.ofInteger(env, match[1] ? U8 : CHAR, BigInt(codes[0]));
}

export function literal(scanner: Scanner, env: Environment): Value | undefined {
  const truth = scanner.take(/(true|false)\b/y)?.[0];
  if (truth) return Value.ofInteger(env, BOOL, truth === 'true' ? 1n : 0n);
  return number(scanner, env) ?? string(scanner, env) ?? character(scanner, env);
}

import { integerBytes, readUnsigned } from '../../../support/bytes.ts';
import { DebuggerError } from '../../../support/errors.ts';
import { encodeDecimalFloat } from '../../../support/float/decimal.ts';
import { finite, type Real, realFromDecimal } from '../../../support/float/real.ts';
import { arrayOf, integerType, type Type } from '../../../symbols/types.ts';
import type { Context } from '../../context.ts';
import { complexOf } from '../../operators/arithmetic.ts';
import { INPUT_RADIX } from '../../settings.ts';
import { encodeNamed, encodeTyped } from '../../text/charset.ts';
import { Value } from '../../value.ts';
import type { Token } from './lexer.ts';

const DECIMAL_FLOAT = /^(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?(f|l|df|dd|dl|)$/;
const HEX_FLOAT = /^0x([\da-f]*)(?:\.([\da-f]*))?(?:p([-+]?\d+)(f|l|))?$/;
const PREFIXES: Readonly<Record<string, number>> = { '0x': 16, '0b': 2, '0t': 10, '0d': 10 };

function floatLiteral(text: string, { env }: Context): Value | undefined {
  const isHex = text.startsWith('0x');
  const match = (isHex ? HEX_FLOAT : DECIMAL_FLOAT).exec(text);
  if (!match) return undefined;
  const [, whole, fraction = '', exponent = '0', suffix = ''] = match;
  const digits = BigInt(`${isHex ? '0x' : ''}0${whole}${fraction}`);
  const power = Number(exponent) - fraction.length * (isHex ? 4 : 1);
  const decimal = env.types.decimals[['df', 'dd', 'dl'].indexOf(suffix)];
  if (decimal && Math.abs(power) < 20000) {
    const number = { kind: 'finite', negative: false, coefficient: digits, power } as const;
    return Value.ofBytes(env, decimal, encodeDecimalFloat(number, decimal.size, env.arch.byteOrder));
  }
  const real: Real = isHex
    ? finite(false, digits, Math.max(-1e5, Math.min(1e5, power)))
    : realFromDecimal(false, digits, power);
  return Value.ofReal(
    env,
    decimal ?? (suffix === 'f' ? env.types.float : suffix === 'l' ? env.types.longDouble : env.types.double),
    real,
  );
}

function integerLiteral(text: string, { env }: Context): Value | undefined {
  const [, body, suffix] = /^(.*?)([ul]*)$/.exec(text) ?? [];
  const prefixed = body.length > 2 ? PREFIXES[body.slice(0, 2)] : undefined;
  const radix = prefixed ?? (body.length > 1 && body[0] === '0' ? 8 : env.settings.get(INPUT_RADIX));
  let integer = 0n;
  for (const character of prefixed ? body.slice(2) : body) {
    const digit = parseInt(character, 36);
    if (!(digit < radix)) return undefined;
    integer = integer * BigInt(radix) + BigInt(digit);
    if (integer >> 64n) throw new DebuggerError('Numeric constant too large.');
  }
  const { types } = env;
  const unsigned = suffix.includes('u');
  const candidates = [
    types.int,
    types.unsignedInt,
    types.long,
    types.unsignedLong,
    types.longLong,
    types.unsignedLongLong,
  ]
    .slice(2 * Math.min(2, suffix.replaceAll('u', '').length))
    .filter((type) => (type.signed ? !unsigned : unsigned || radix !== 10 || type.size === 8));
  const type = candidates.find((each) => integer >> BigInt(each.size * 8 - Number(each.signed)) === 0n);
  return type && Value.ofInteger(env, type, integer);
}

export function numberLiteral(typed: string, context: Context): Value {
  const { env } = context;
  const imaginary = /\di$|\.i$|[fl]i$/i.test(typed) && env.settings.get(INPUT_RADIX) <= 18;
  const text = (imaginary ? typed.slice(0, -1) : typed).toLowerCase();
  const hexadecimal = text.startsWith('0x');
  const isFloat =
    text.includes('.') ||
    (hexadecimal ? text.includes('p') : text.includes('e') && env.settings.get(INPUT_RADIX) <= 10);
  const value = isFloat ? floatLiteral(text, context) : integerLiteral(text, context);
  if (!value) throw new DebuggerError(`Invalid number "${typed}".`);
  return imaginary
    ? Value.ofBytes(env, complexOf(value.type), Buffer.concat([new Uint8Array(value.size), value.bytes]))
    : value;
}

const ESCAPES: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  e: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};
const PIECE =
  /\\([0-7]{1,3})|\\x([\da-fA-F]*)|\\(u[\da-fA-F]{0,4}|U[\da-fA-F]{0,8})|\\\^(.)|\\(.)|([^\\]+)/gsu;

function characterType(prefix: string | undefined, { env, scope }: Context): Type {
  if (!prefix) return env.types.char;
  const [name, size] = prefix === 'L' ? ['wchar_t', 4] : prefix === 'u' ? ['char16_t', 2] : ['char32_t', 4];
  const declared = env.space.lookUp(name, scope);
  return declared?.kind === 'typedef' ? declared.type : integerType(name, size, prefix === 'L', 'character');
}

/** The target's bytes for the text between quotes. A numeric escape is one code unit, whatever the character set. */
function encodeQuoted(body: string, type: Type, { env }: Context): Uint8Array {
  const unit = (code: bigint): Uint8Array => integerBytes(code, type.size, env.arch.byteOrder);
  const parts = [...body.matchAll(PIECE)].map(
    ([, octal, hexadecimal, universal, control, escaped, plain]) => {
      if (octal) return unit(BigInt(`0o${octal}`));
      if (hexadecimal === '') throw new DebuggerError('\\x escape without a following hex digit');
      if (hexadecimal) return unit(BigInt(`0x${hexadecimal}`));
      if (control) return unit(control === '?' ? 0x7fn : BigInt(control.charCodeAt(0) & 0x1f));
      if (!universal) return encodeTyped(plain ?? ESCAPES[escaped] ?? escaped, type, env);
      const code = parseInt(universal.slice(1), 16);
      if (Number.isNaN(code)) throw new DebuggerError('\\u escape without a following hex digit');
      if (code > 0x10ffff) throw new DebuggerError(`\\${universal} is not a Unicode character.`);
      return encodeNamed(String.fromCodePoint(code), type, env);
    },
  );
  return Buffer.concat(parts);
}

export function characterLiteral(token: Token, context: Context): Value {
  const type = characterType(token.prefix, context);
  const bytes = encodeQuoted(token.text, type, context);
  if (bytes.length !== type.size)
    throw new DebuggerError('Could not convert character constant to target character set.');
  return Value.ofInteger(context.env, type, readUnsigned(bytes, context.env.arch.byteOrder));
}

/** Adjacent strings are one. */
export function stringLiteral(tokens: readonly Token[], context: Context): Value {
  const prefixes = new Set(tokens.map((token) => token.prefix).filter(Boolean));
  if (prefixes.size > 1) throw new DebuggerError('Undefined string concatenation.');
  const type = characterType([...prefixes][0], context);
  const bytes = Buffer.concat([
    ...tokens.map((token) => encodeQuoted(token.text, type, context)),
    new Uint8Array(type.size),
  ]);
  return Value.ofBytes(context.env, arrayOf(type, bytes.length / type.size), bytes);
}

import { readUnsigned } from '../../../support/bytes.ts';
import type { Output } from '../../../support/output.ts';
import { bare, type Type } from '../../../symbols/types.ts';
import type { Environment } from '../../context.ts';
import { printError } from '../../print/markers.ts';
import type { PrintOptions } from '../../print/options.ts';
import { SEVENBIT_STRINGS } from '../../settings.ts';
import { type Charset, charsetFor, type Decoded, forTerminal } from '../../text/charset.ts';
import { readString } from '../../text/read-string.ts';
import type { Value } from '../../value.ts';

const WIDE_PREFIXES = new Map([
  ['wchar_t', 'L'],
  ['char16_t', 'u'],
  ['char32_t', 'U'],
]);
const ESCAPES = new Map(
  [...'\x07\b\f\n\r\t\v'].map((character, index) => [character, `\\${'abfnrtv'[index]}`]),
);
const UNPRINTABLE = /[\p{Cc}\p{Cn}\p{Cs}\p{Zl}\p{Zp}]/u;

/** L, u or U, if the type or a typedef on the way to it is one of C's wide characters. */
export function widePrefix(type: Type): string {
  for (let each = type; ; each = each.target) {
    const prefix = WIDE_PREFIXES.get(each.name ?? '');
    if (prefix) return prefix;
    if (each.kind !== 'typedef' && each.kind !== 'qualified') return '';
  }
}

/** Whether arrays of this type, and pointers to it, are shown as text. */
export function isTextual(type: Type, format?: string): boolean {
  if (format && format !== 's') return false;
  const shape = bare(type);
  if (shape.kind !== 'integer' || shape.meaning === 'boolean') return false;
  // Registers' int8_t lanes are one byte, but are numbers.
  return widePrefix(type) !== '' || shape.meaning === 'character' || (shape.size === 1 && format === 's');
}

interface Run extends Decoded {
  readonly bytes: Uint8Array;
  count: number;
}

/** Writes characters as they would stand between quotes in C. */
class Escaper {
  private readonly charset: Charset;
  /** A hexadecimal escape would swallow a digit that came after it. */
  private afterHexEscape = false;

  constructor(
    type: Type,
    private readonly env: Environment,
  ) {
    this.charset = charsetFor(type, env);
  }

  /** Runs of equal characters, until they hold `limit` characters; and whether that was all. */
  runs(bytes: Uint8Array, limit: number): { runs: Run[]; finished: boolean } {
    const runs: Run[] = [];
    for (let at = 0, count = 0; at < bytes.length; count++) {
      const decoded = this.charset.decode(bytes, at);
      const own = bytes.subarray(at, at + decoded.size);
      const last = runs.at(-1);
      if (last?.size === decoded.size && last.bytes.every((byte, index) => byte === own[index])) last.count++;
      else if (count >= limit) return { runs, finished: false };
      else runs.push({ ...decoded, bytes: own, count: 1 });
      at += decoded.size;
    }
    return { runs, finished: true };
  }

  escape({ text, bytes }: Run, quote: string): string {
    const followsHex = this.afterHexEscape;
    this.afterHexEscape = false;
    if (text !== undefined) {
      const named = ESCAPES.get(text);
      if (named) return named;
      const shown = text < '\x7f' ? text >= ' ' && text : this.beyondAscii(text);
      if (shown && !(followsHex && /[\da-f]/i.test(text)))
        return text === quote || text === '\\' ? `\\${text}` : shown;
    }
    let escaped = '';
    for (let at = 0; at < bytes.length; at += this.charset.width) {
      const unit = readUnsigned(bytes.subarray(at, at + this.charset.width), this.env.arch.byteOrder);
      this.afterHexEscape = unit > 0o777n;
      escaped += this.afterHexEscape ? `\\x${unit.toString(16)}` : `\\${unit.toString(8).padStart(3, '0')}`;
    }
    return escaped;
  }

  private beyondAscii(text: string): string | undefined {
    const { settings } = this.env;
    return settings.get(SEVENBIT_STRINGS) || UNPRINTABLE.test(text) ? undefined : forTerminal(text, settings);
  }
}

export function quoteCharacter(value: Value): string {
  const escaper = new Escaper(value.type, value.env);
  const { runs } = escaper.runs(value.bytes, Infinity);
  return `${widePrefix(value.type)}'${runs.map((run) => escaper.escape(run, "'")).join('')}'`;
}

/** Prints text in quotes, with long runs as `'x' <repeats 20 times>`. `cutShort` says that more follows. */
export function printString(
  element: Type,
  bytes: Uint8Array,
  cutShort: boolean,
  env: Environment,
  options: PrintOptions,
  out: Output,
  { quote, prefix } = { quote: '"', prefix: widePrefix(element) },
): void {
  const escaper = new Escaper(element, env);
  const { runs, finished } = escaper.runs(bytes, options.elements);
  out.text(prefix);
  let inQuotes = false;
  runs.forEach((run, index) => {
    const standsAlone = run.count > options.repeats || run.incomplete;
    if (inQuotes && standsAlone) out.text(quote);
    if (index > 0 && (standsAlone || !inQuotes)) out.text(', ');
    if (run.incomplete) {
      out.text(`<incomplete sequence ${escaper.escape(run, '')}>`);
    } else if (standsAlone) {
      out.text(`'${escaper.escape(run, "'")}' <repeats ${run.count} times>`);
    } else {
      out.text(
        (inQuotes ? '' : quote) +
          Array.from({ length: run.count }, () => escaper.escape(run, quote)).join(''),
      );
    }
    inQuotes = !standsAlone;
  });
  out.text(
    `${runs.length === 0 ? quote + quote : inQuotes ? quote : ''}${cutShort || !finished ? '...' : ''}`,
  );
}

export function printStringAt(
  element: Type,
  address: bigint,
  env: Environment,
  options: PrintOptions,
  out: Output,
): bigint {
  const width = env.space.resolve(element).size;
  const { bytes, terminated, error } = readString(env, address, width, options.elements);
  const end = address + BigInt(bytes.length);
  const continues = !terminated && !error && env.memory.readSome(end, width).some((byte) => byte !== 0);
  if (!error || bytes.length > 0) printString(element, bytes, continues, env, options, out);
  if (error) printError(error, out);
  return terminated ? end + BigInt(width) : end;
}

import type { Context } from '../../expr/context.ts';
import { DebuggerError } from '../../support/errors.ts';
import { findAtTop } from '../../symbols/names/parts.ts';

export interface LineOffset {
  readonly value: number;
  /** Counted from the current line. */
  readonly relative: boolean;
}

/** A place in the program as the user names it, before anything is looked up. */
export interface LocationSpec {
  /** As it was typed. */
  readonly text: string;
  /** The expression after `*`. */
  readonly address?: string;
  /** The names between a linespec's colons. Only a look-up can tell a file from a function from a label. */
  readonly names?: readonly string[];
  readonly source?: string;
  readonly function?: string;
  readonly label?: string;
  /** The function's name is complete, and matches in no other namespace or class. */
  readonly qualified?: boolean;
  /** The full names of the only functions that count, if the user picked some from a menu. */
  readonly chosen?: readonly string[];
  readonly line?: LineOffset;
}

export interface ParsedLocation {
  /** Undefined if the text names no place before its `if`, `thread` or comma. */
  readonly spec: LocationSpec | undefined;
  readonly rest: string;
}

const KEYWORD = /^(?:if(?=[\s(]|$)|(?:thread|task)(?=\s+\S)|-force-condition(?=\s|$))/;
export const EXPLICIT_OPTIONS = ['-source', '-function', '-qualified', '-line', '-label'] as const;

/** A keyword that another keyword follows is a name: `break thread thread 2`. Nothing follows `if` but its condition. */
function startsWithKeyword(text: string): boolean {
  const [keyword] = KEYWORD.exec(text) ?? [];
  if (!keyword) return false;
  if (keyword === 'if') return text.length > 2;
  const next = text.slice(keyword.length).trimStart();
  return keyword[0] === '-' || next === 'if' || !KEYWORD.test(next);
}

/** One name, quoted or not, and what follows it. */
function takeName(text: string, stopsAtSpace: boolean): [string, string] {
  if (text[0] === "'" || text[0] === '"') {
    const end = text.indexOf(text[0], 1);
    if (end < 0) throw new DebuggerError(stopsAtSpace ? `Unmatched quote, ${text}.` : 'unmatched quote');
    return [text.slice(1, end), text.slice(end + 1).trimStart()];
  }
  const end = findAtTop(text, (at) => {
    const character = text[at];
    if (character === ':') return !stopsAtSpace && text[at + 1] !== ':' && text[at - 1] !== ':';
    if (!/\s/.test(character)) return character === ',';
    const rest = text.slice(at).trimStart();
    const goesOn = /^([(<]|const\b|volatile\b)/.test(rest) || /\boperator$/.test(text.slice(0, at));
    return (stopsAtSpace && !goesOn) || startsWithKeyword(rest);
  });
  const at = end < 0 ? text.length : end;
  return [text.slice(0, at).trimEnd(), text.slice(at).trimStart()];
}

function lineOffset(text: string): LineOffset {
  const match = /^([-+]?)(\d*)$/.exec(text);
  if (!match) throw new DebuggerError(`malformed line offset: "${text}"`);
  // A sign alone moves five lines, as in gdb.
  return { value: Number(`${match[1]}${match[2] || 5}`), relative: match[1] !== '' };
}

function unexpected(rest: string): DebuggerError {
  const [token] = /^(?:[-+]?\d+(?=\s|$)|[:,]|[^:,]*)/.exec(rest) ?? [''];
  const kind =
    token === ':'
      ? 'colon'
      : token === ','
        ? 'comma'
        : /^[-+]?\d+$/.test(token)
          ? `number, "${token}"`
          : `string, "${token.trim()}"`;
  return new DebuggerError(`malformed linespec error: unexpected ${rest ? kind : 'end of input'}`);
}

/** A line number held in a convenience variable or the value history. */
function lineInVariable(name: string, context: Context): LineOffset | undefined {
  const isHistory = /^\$\$?\d*$/.test(name);
  if (!isHistory && !(/^\$\w+$/.test(name) && context.variables.has(name.slice(1)))) return undefined;
  const { expression } = context.language.parse(name, context);
  const value =
    expression.op === 'history'
      ? context.history.get(expression.index)
      : context.variables.get(name.slice(1), context);
  if (value.shape.kind === 'integer') return { value: Number(value.toInteger()), relative: false };
  throw new DebuggerError(
    `${isHistory ? 'History values' : 'Convenience variables'} used in line specs must have integer values.`,
  );
}

type Parts = Omit<LocationSpec, 'text'>;

function parseLinespec(text: string, context: Context): [Parts, string] {
  const names: string[] = [];
  for (let rest = text; ; rest = rest.slice(1).trimStart()) {
    const [number] = /^(?:[-+]\d*|\d+)(?=[\s,:]|$)/.exec(rest) ?? [];
    if (number) return [{ names, line: lineOffset(number) }, rest.slice(number.length).trimStart()];
    const [name, after] = takeName(rest, false);
    if (!name) throw unexpected(rest);
    const line = after[0] === ':' ? undefined : lineInVariable(name, context);
    if (line) return [{ names, line }, after];
    // Quotes may also go around the whole linespec.
    const whole = /^['"]/.test(rest) && names.length === 0 && after[0] !== ':' && /[^:]:[^:]/.test(name);
    if (whole) return [parseLinespec(name, context)[0], after];
    names.push(name);
    rest = after;
    if (rest[0] !== ':') return [{ names }, rest];
  }
}

function parseExplicit(text: string, context: Context): [Parts, string] {
  const parts: { -readonly [Key in keyof Parts]: Parts[Key] } = {};
  let [rest, qualified] = [text, false];
  while (/^-[a-z]/i.test(rest) && !startsWithKeyword(rest)) {
    const [typed, afterOption] = takeName(rest, true);
    const option = EXPLICIT_OPTIONS.find((each) => each.startsWith(typed));
    if (!option) throw new DebuggerError(`invalid explicit location argument, "${typed}"`);
    rest = afterOption;
    qualified ||= option === '-qualified';
    if (option === '-qualified') continue;
    const [value, after] = takeName(rest, true);
    if (!value) throw new DebuggerError(`missing argument for "${typed}"`);
    if (option === '-line') parts.line = lineOffset(value);
    else parts[option.slice(1) as 'source' | 'function' | 'label'] = value;
    rest = after;
  }
  if (Object.keys(parts).length === 0) {
    const [linespec, after] = parseLinespec(rest, context);
    return [{ ...linespec, qualified }, after];
  }
  if (parts.source && !parts.function && !parts.label && !parts.line) {
    throw new DebuggerError('Source filename requires function, label, or line offset.');
  }
  return [{ ...parts, qualified }, rest];
}

/** Parses the location at the start of a command's arguments. */
export function parseLocation(input: string, context: Context): ParsedLocation {
  const text = input.trim();
  if (text === '' || text[0] === ',' || startsWithKeyword(text)) return { spec: undefined, rest: text };
  const before = (rest: string): string => text.slice(0, text.length - rest.length).trimEnd();
  if (text[0] === '*') {
    const { rest } = context.language.parse(text.slice(1), context, { stopAtComma: true });
    return { spec: { text: before(rest), address: before(rest).slice(1) }, rest };
  }
  const isExplicit = /^-[a-z]/i.test(text);
  const [parts, rest] = (isExplicit ? parseExplicit : parseLinespec)(text, context);
  if (
    !isExplicit &&
    rest !== '' &&
    rest[0] !== ',' &&
    !startsWithKeyword(rest) &&
    !/^(thread|task|if)$/.test(rest)
  )
    throw unexpected(rest);
  return { spec: { ...parts, text: before(rest) }, rest };
}

/** A location's text with its options in full, and without the quotes around the whole. */
export function spelledOut({ text }: LocationSpec): string {
  return text
    .replace(/^'([^']*)'$/, '$1')
    .replace(
      /(?<=^|\s)-[a-z]+(?=\s)/g,
      (typed) => EXPLICIT_OPTIONS.find((each) => each.startsWith(typed)) ?? typed,
    );
}

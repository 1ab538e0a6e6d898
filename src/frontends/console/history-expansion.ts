import { DebuggerError } from '../../support/errors.ts';

export interface Past {
  readonly entries: readonly string[];
  readonly firstNumber: number;
}

export interface Expansion {
  readonly text: string;
  /** The modifier :p asked to see the line rather than run it. */
  readonly onlyShown: boolean;
}

const EVENT = /^(?:!|#|-?\d+|\?[^?]*\??|[^\s:^$*%!;&()|<>"'-][^\s:^$*;&()|<>"']*)/;
const WORDS = /^(?::(?=[\d^$*-])|(?=[\^$*]))(\d+|[\^$])?(\*|-(?:\d+|\$)?)?/;
const MODIFIER = /^:(?:([htrep])|([ga]?)s(.)((?:\\.|(?!\3).)*)\3?((?:\\.|(?!\3).)*)\3?)/;
const PATH_PARTS: Readonly<Record<string, RegExp>> = {
  h: /\/[^/]*$/,
  t: /^.*\//,
  r: /\.[^./]*$/,
  e: /^.*(?=\.)/,
};

function findEvent(event: string, { entries, firstNumber }: Past, soFar: string): string {
  const find = (): string | undefined => {
    if (event === '#') return soFar;
    if (event === '' || event === '!') return entries.at(-1);
    if (/^-?\d+$/.test(event))
      return entries[Number(event) + (event[0] === '-' ? entries.length : -firstNumber)];
    const within = /^\?([^?]*)/.exec(event)?.[1];
    return entries.findLast((line) =>
      within === undefined ? line.startsWith(event) : line.includes(within),
    );
  };
  const found = find();
  if (found === undefined) throw new DebuggerError(`!${event}: event not found`);
  return found;
}

function selectWords(line: string, [designator, first, range]: RegExpExecArray): string {
  const words = line.match(/(?:"(?:\\.|[^"\\])*"|'[^']*'|\S)+/g) ?? [];
  const last = words.length - 1;
  const numberOf = (word: string): number => (word === '^' ? 1 : word === '$' ? last : Number(word));
  if (first === undefined && range === '*') return words.slice(1).join(' ');
  const from = numberOf(first ?? '0');
  const to =
    range === undefined ? from : range === '*' ? last : range === '-' ? last - 1 : numberOf(range.slice(1));
  if (from > to || to > last) throw new DebuggerError(`${designator}: bad word specifier`);
  return words.slice(from, to + 1).join(' ');
}

function modify(text: string, [modifier, letter, everywhere, delimiter, ...parts]: RegExpExecArray): string {
  if (letter) return letter === 'p' ? text : text.replace(PATH_PARTS[letter], '');
  const [old, replacement] = parts.map((part) => part.replaceAll(`\\${delimiter}`, delimiter));
  if (old === '' || !text.includes(old)) throw new DebuggerError(`${modifier}: substitution failed`);
  const substitute = (): string => replacement.replace(/\\?&/g, (found) => (found === '&' ? old : '&'));
  return everywhere ? text.replaceAll(old, substitute) : text.replace(old, substitute);
}

/** Replaces csh's references to earlier commands: an event, then perhaps words of it, then modifiers. */
export function expandHistory(line: string, past: Past): Expansion {
  let rest = line[0] === '^' ? `!!:s${line}` : line;
  let text = '';
  let onlyShown = false;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    const match = pattern.exec(rest);
    rest = rest.slice(match?.[0].length ?? 0);
    return match;
  };
  for (;;) {
    // "!=", "!(" and "! " are C.
    text += take(/^(?:\\.?|[^!\\]|!(?=[\s=("']|$))*/s)?.[0];
    if (!take(/^!/)) return { text, onlyShown };
    let recalled = findEvent(take(EVENT)?.[0] ?? '', past, text);
    const words = take(WORDS);
    if (words) recalled = selectWords(recalled, words);
    for (let modifier = take(MODIFIER); modifier; modifier = take(MODIFIER)) {
      onlyShown ||= modifier[1] === 'p';
      recalled = modify(recalled, modifier);
    }
    text += recalled;
  }
}

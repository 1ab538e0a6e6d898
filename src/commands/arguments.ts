import { DebuggerError } from '../support/errors.ts';
import { rawByte } from '../support/text.ts';
import type { Session } from './session.ts';

export { splitWords } from '../support/words.ts';

export function requireArgument(args: string, what: string): string {
  if (args === '') throw new DebuggerError(`Argument required (${what}).`);
  return args;
}

/** The first word, and what follows the spaces after it. */
export function splitFirst(text: string): [string, string] {
  const [, word, rest] = /^\s*(\S*)\s*(.*)$/s.exec(text) ?? [];
  return [word, rest];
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

/** Undoes C's backslash escapes. A backslash at the end only keeps the spaces before it. */
export function decodeEscapes(text: string): string {
  return text.replace(/\\(?:([0-7]{1,3})|(.?))/gs, (_, octal?: string, letter: string = '') =>
    octal ? rawByte(parseInt(octal, 8) & 0xff) : (ESCAPES[letter] ?? letter),
  );
}

/** A number typed out, or held in a convenience variable or the history. Undefined if the word is neither. */
export function numberIn(session: Session, word: string): number | undefined {
  if (/^-?\d+$/.test(word)) return Number(word);
  if (!/^-?\$[\w$]*$/.test(word)) return undefined;
  const value = session.evaluate(word.replace(/^-/, ''));
  if (value.shape.kind === 'integer') return Number(value.toInteger()) * (word[0] === '-' ? -1 : 1);
  session.print(
    /^-?\$[$\d]*$/.test(word)
      ? 'History value must have integer value.\n'
      : 'Convenience variable must have integer value.\n',
  );
  return undefined;
}

const LONGEST_RANGE = 100_000;

/** The numbers in a list such as "1 3-5 $n". A word that is no number gives 0. */
export function* numbersIn(session: Session, list: string): Generator<{ number: number; word: string }> {
  for (const word of list
    .replace(/(\S)-\s+/g, '$1-')
    .split(/\s+/)
    .filter(Boolean)) {
    if (word[0] === '-') throw new DebuggerError('negative value');
    const [first, last = first] = word.split('-', 2).map((part) => numberIn(session, part) ?? 0);
    if (last < first) throw new DebuggerError('inverted range');
    if (last - first >= LONGEST_RANGE || !Number.isSafeInteger(last))
      throw new DebuggerError(
        first === last
          ? `Number ${word} is too large.`
          : `A range may hold ${LONGEST_RANGE} numbers at most.`,
      );
    for (let number = first; number <= last; number++) {
      session.debug.interrupt.poll();
      yield { number, word };
    }
  }
}

/** A regular expression in the POSIX basic syntax that gdb's commands take: \( \) \| and \{ \} are the operators. */
export function basicRegExp(pattern: string, flags = ''): RegExp {
  const translated = pattern.replace(/\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\\.|[(){}|+?]|^\*/gs, (part) => {
    if (part[0] === '[')
      return part
        .replaceAll('\\', '\\\\')
        .replace(/^(\[\^?)\]/, '$1\\]')
        .replace(/\[:(\w+):\]/g, (_, name: string) => CLASSES[name] ?? '');
    if (part === '\\<' || part === '\\>') return '\\b';
    return part[0] !== '\\' ? `\\${part}` : '(){}|+?'.includes(part[1]) ? part[1] : part;
  });
  try {
    return new RegExp(translated, flags);
  } catch (error) {
    throw new DebuggerError(`Invalid regexp: ${(error as Error).message.replace(/^.*: /s, '')}`);
  }
}

const CLASSES: Readonly<Record<string, string>> = {
  alpha: 'A-Za-z',
  digit: '0-9',
  alnum: 'A-Za-z0-9',
  upper: 'A-Z',
  lower: 'a-z',
  space: '\\s',
  blank: ' \\t',
  xdigit: '0-9A-Fa-f',
  punct: '!-/:-@\\[-`{-~',
};

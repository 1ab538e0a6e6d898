import { decodeEscapes } from '../../commands/arguments.ts';
import { DebuggerError } from '../../support/errors.ts';

const GENERAL_OPTION = /^--(thread-group|thread|frame|language)\s+(\S+)\s*|^--(all)(?:\s+|$)/;

/** A line from a client. */
export interface Request {
  readonly token: string;
  /** Without its hyphen. Undefined for a console command. */
  readonly name: string | undefined;
  /** What follows the name and the options that every command takes. */
  readonly text: string;
  readonly general: ReadonlyMap<string, string>;
}

export function parseRequest(line: string): Request {
  const [, token, hyphen, name, rest] = /^\s*(\d*)(-?)(\S*)\s*(.*)$/s.exec(line) ?? [];
  const general = new Map<string, string>();
  if (!hyphen) return { token, name: undefined, text: line.trimStart().slice(token.length), general };
  let text = rest;
  for (let match = GENERAL_OPTION.exec(text); match; match = GENERAL_OPTION.exec(text)) {
    general.set(match[1] ?? match[3], match[2] ?? '');
    text = text.slice(match[0].length);
  }
  return { token, name, text: text.trimEnd(), general };
}

/** Words, and C strings. Undefined if a string is not closed, or runs into the next word. */
export function parseWords(text: string): string[] | undefined {
  const words: string[] = [];
  const pattern = /\s*(?:"((?:[^"\\]|\\.)*)"(?=\s|$)|([^\s"]\S*))/sy;
  for (let at = 0; text.slice(at).trim() !== ''; at = pattern.lastIndex) {
    const match = pattern.exec(text);
    if (!match) return undefined;
    words.push(match[2] ?? decodeEscapes(match[1]));
  }
  return words;
}

export interface Options {
  /** An option with no value has an empty one. */
  readonly given: ReadonlyMap<string, string>;
  readonly rest: readonly string[];
}

/** `known` lists the options, as "-t -c: --force": a colon marks one that takes a value. */
export function parseOptions(command: string, words: readonly string[], known: string): Options {
  const names = known.split(' ');
  const given = new Map<string, string>();
  let at = 0;
  for (; /^--?[a-z-]/i.test(words[at] ?? ''); at++) {
    const word = words[at];
    if (word === '--') return { given, rest: words.slice(at + 1) };
    const takesValue = names.includes(`${word}:`);
    if (!takesValue && !names.includes(word))
      throw new DebuggerError(`-${command}: Unknown option \`\`${word.slice(1)}''`);
    if (takesValue && at + 1 === words.length)
      throw new DebuggerError(`-${command}: Option ${word} requires an argument`);
    given.set(word, takesValue ? words[++at] : '');
  }
  return { given, rest: words.slice(at) };
}

/** The version that an interpreter's name stands for, if it is one of MI's. */
export function miVersion(name: string): number | undefined {
  const digit = /^mi([2-4]?)$/.exec(name)?.[1];
  return digit === undefined ? undefined : Number(digit || 4);
}

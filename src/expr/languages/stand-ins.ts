/* The languages that are not built. Their expressions are read as C's, except where that would do harm. */
import { DebuggerError } from '../../support/errors.ts';
import type { Language } from './language.ts';

/** In Ada and Pascal `x = 1` only compares. Read as C, it would change the program. */
const SPELLINGS: Readonly<Record<string, string | undefined>> = {
  ':=': '=',
  '=': '==',
  '/=': '!=',
  '<>': '!=',
};
const PIECE = /"(?:[^"\\]|\\.)*"|'.'|[:/<>=!]=|<>|[^]/g;

function comparingWithEquals(c: Language): Language['parse'] {
  return (text, context, options) => {
    const pieces: string[] = text.match(PIECE) ?? [];
    const spelled = pieces.map((piece) => SPELLINGS[piece] ?? piece);
    const { expression, rest } = c.parse(spelled.join(''), context, options);
    let first = pieces.length;
    for (let length = 0; length < rest.length; length += spelled[first].length) first--;
    return { expression, rest: pieces.slice(first).join('') };
  };
}

function refuse(): never {
  throw new DebuggerError('expression parsing not implemented for language "Unknown"');
}

export function standInFor(name: string, c: Language): Language {
  if (name === 'unknown') return { ...c, name, parse: refuse };
  return name === 'ada' || name === 'pascal' ? { ...c, name, parse: comparingWithEquals(c) } : { ...c, name };
}

import { sameName } from '../../../symbols/names/canonical.ts';
import { withoutTemplateArguments } from '../../../symbols/names/parts.ts';
import type { Context } from '../../context.ts';

const OPERATOR =
  /\s*(?:\(\s*\)|\[\s*\]|->\*?|<=>|<<=?|>>=?|&&|\|\||\+\+|--|[-+*/%^&|!=<>]=?|[~,]|(?:new|delete)\b(?:\s*\[\s*\])?|[\w:][\w:\s<>*&]*?(?=\s*(?:[(),]|$)))/y;
const CASTS = /^(?:static|dynamic|reinterpret|const)_cast$/;

/** Where the template arguments that open at `start` close; undefined if what follows cannot be any. */
function argumentsEnd(text: string, start: number): number | undefined {
  for (let at = start, angles = 0, parentheses = 0; at < text.length; at++) {
    const character = text[at];
    if ('"{};?='.includes(character) || text.startsWith('||', at) || text.startsWith('->', at))
      return undefined;
    if (character === '(') parentheses++;
    else if (character === ')' && --parentheses < 0) return undefined;
    else if (character === '<') angles++;
    else if (character === '>' && --angles === 0) return at + 1;
  }
  return undefined;
}

/** For the lexer: an operator's sign, and a template's arguments, are part of its name. */
export function nameEnd({ env, scope }: Context, text: string, start: number, wordEnd: number): number {
  const word = text.slice(start, wordEnd);
  OPERATOR.lastIndex = wordEnd;
  const end = word === 'operator' && OPERATOR.test(text) ? OPERATOR.lastIndex : wordEnd;
  const opening = end + (/^\s*/.exec(text.slice(end))?.[0].length ?? 0);
  const closing = text[opening] === '<' && !CASTS.test(word) ? argumentsEnd(text, opening) : undefined;
  // In `a < b > c` an operand follows, as it never does a template.
  if (closing === undefined || /^\s*(?!const\b|volatile\b|if\b|thread\b)[\w$]/.test(text.slice(closing)))
    return end;
  const isMember = /(\.|->|::)\s*$/.test(text.slice(0, start));
  return !isMember && env.space.lookUp(word, scope)?.kind === 'variable' ? end : closing;
}

/** Whether a declared name is meant, perhaps without its template arguments. */
export function answersTo(declared: string | undefined, wanted: string): boolean {
  return (
    declared !== undefined && (sameName(declared, wanted) || withoutTemplateArguments(declared) === wanted)
  );
}

/** A token as C's preprocessor sees it. */
export interface MacroToken {
  readonly text: string;
  /** The white space before it. */
  readonly space: string;
  /** The macros that it came out of, and that it therefore does not call. */
  readonly hidden?: ReadonlySet<string>;
  /** Where its white space starts in the user's text, until a macro has handled it. */
  readonly offset?: number;
}

const SPACE = /(?:\s|\/\*.*?\*\/)*/;
const QUOTED = /(?:u8|[LuU])?(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')/;
const WORD = /[A-Za-z_$\u0080-\uffff][\w$\u0080-\uffff]*|\.?\d(?:[eEpP][-+]|[\w.])*/;
const PUNCTUATION = /<<=|>>=|\.\.\.|->|\+\+|--|<<|>>|&&|\|\||##|::|[-+*/%&|^<>=!]=|\S/;
const TOKEN = new RegExp(`(${SPACE.source})(${QUOTED.source}|${WORD.source}|${PUNCTUATION.source})`, 'gsy');

export function tokenize(text: string): MacroToken[] {
  return [...text.matchAll(TOKEN)].map((match) => ({
    text: match[2],
    space: match[1].includes('/') ? ' ' : match[1],
    offset: match.index,
  }));
}

/** Tokens as text, with a space wherever two would otherwise read as one. */
export function spell(tokens: readonly MacroToken[]): string {
  return tokens
    .map(({ text, space }, index) => {
      if (index === 0) return text;
      const previous = tokens[index - 1].text;
      return (space || (tokenize(previous + text)[0].text === previous ? '' : ' ')) + text;
    })
    .join('');
}

/** The string literal that `#` makes of an argument. */
export function stringify(tokens: readonly MacroToken[]): string {
  const quote = (escapes: (text: string) => boolean): string => {
    const parts = tokens.map(({ text, space }, index) => {
      const escaped = escapes(text) ? text.replace(/["\\]/g, '\\$&') : text;
      return index > 0 && space ? ` ${escaped}` : escaped;
    });
    return `"${parts.join('')}"`;
  };
  const standard = quote((text) => /["']$/.test(text));
  // C escapes only inside literals, and leaves it undefined if a stray backslash then spoils the string.
  return tokenize(standard)[0].text === standard ? standard : quote(() => true);
}

/** The tokens with other white space before the first. */
export function spaced(tokens: readonly MacroToken[], space: string): MacroToken[] {
  return tokens.map((token, index) => (index === 0 ? { ...token, space } : token));
}

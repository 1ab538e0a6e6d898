const ZERO_WIDTH = /[\p{Mn}\p{Me}\u200b-\u200f\u2060\ufeff]/u;
const WIDE =
  /[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;
const WORD = /[\p{L}\p{N}]/u;

/** How many columns a code point takes on a terminal. */
export function columnsOf(character: string): number {
  if (character < '\u0300') return 1;
  return ZERO_WIDTH.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
}

export function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += columnsOf(character);
  return width;
}

function isWordCharacter(character: string): boolean {
  return character < '\x80' ? /[a-z\d]/i.test(character) : WORD.test(character);
}

function codePointAt(text: string, at: number): string {
  return at < text.length ? String.fromCodePoint(text.codePointAt(at) ?? 0) : '';
}

/** The offset after the character at `at`, and after the accents that combine with it. */
export function after(text: string, at: number): number {
  do at += codePointAt(text, at).length;
  while (at < text.length && columnsOf(codePointAt(text, at)) === 0);
  return at;
}

export function before(text: string, at: number): number {
  while (at > 0) {
    at -= at > 1 && codePointAt(text, at - 2).length === 2 ? 2 : 1;
    if (columnsOf(codePointAt(text, at)) > 0) break;
  }
  return at;
}

type Test = (character: string) => boolean;

export function skipForward(text: string, at: number, test: Test): number {
  while (at < text.length && test(text.slice(at, after(text, at)))) at = after(text, at);
  return at;
}

export function skipBackward(text: string, at: number, test: Test): number {
  while (at > 0 && test(text.slice(before(text, at), at))) at = before(text, at);
  return at;
}

const isBetweenWords: Test = (character) => !isWordCharacter(character);

export function wordEnd(text: string, at: number): number {
  return skipForward(text, skipForward(text, at, isBetweenWords), isWordCharacter);
}

export function wordStart(text: string, at: number): number {
  return skipBackward(text, skipBackward(text, at, isBetweenWords), isWordCharacter);
}

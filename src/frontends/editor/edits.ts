/* Changes to a line that need nothing but the line. Each tells whether it could be made. */
import { after, before, skipBackward, skipForward, wordEnd, wordStart } from './characters.ts';
import type { Line } from './line.ts';

const isSpace = (character: string): boolean => /\s/.test(character);

/** Where the word before `at` starts, if only spaces part words. */
export function spacedWordStart(text: string, at: number): number {
  return skipBackward(text, skipBackward(text, at, isSpace), (character) => !isSpace(character));
}

export function deleteSpaces(line: Line): boolean {
  const { text, point } = line;
  line.replace(skipBackward(text, point, isSpace), skipForward(text, point, isSpace), '');
  return true;
}

export function transposeCharacters(line: Line): boolean {
  const { text, point } = line;
  const middle = point === text.length ? before(text, point) : point;
  if (middle === 0) return false;
  const [start, end] = [before(text, middle), after(text, middle)];
  line.replace(start, end, text.slice(middle, end) + text.slice(start, middle));
  return true;
}

export function transposeWords(line: Line): boolean {
  const { text, point } = line;
  const secondStart = wordStart(text, wordEnd(text, point));
  const secondEnd = wordEnd(text, secondStart);
  const firstStart = wordStart(text, secondStart);
  const firstEnd = wordEnd(text, firstStart);
  if (firstEnd > secondStart) return false;
  const between = text.slice(firstEnd, secondStart);
  line.replace(
    firstStart,
    secondEnd,
    text.slice(secondStart, secondEnd) + between + text.slice(firstStart, firstEnd),
  );
  return true;
}

export function changeCase(line: Line, change: (word: string) => string): boolean {
  const end = wordEnd(line.text, line.point);
  line.replace(line.point, end, change(line.text.slice(line.point, end)));
  return true;
}

export function capitalize(text: string): string {
  return text.toLowerCase().replace(/[\p{L}\p{N}]/u, (first) => first.toUpperCase());
}

export function swapPointAndMark(line: Line): boolean {
  [line.point, line.mark] = [Math.min(line.mark, line.text.length), line.point];
  return true;
}

export function revert(line: Line): boolean {
  while (line.undo());
  return true;
}

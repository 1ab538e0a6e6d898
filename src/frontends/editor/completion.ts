import { visible } from '../../support/text.ts';
import { widthOf } from './characters.ts';
import type { Line } from './line.ts';

/** Ways to go on from the text before the cursor: each candidate replaces it from `start` on. */
export interface Offer {
  readonly start: number;
  readonly candidates: readonly string[];
  /** What ends the word once only one is left. */
  readonly suffix: string;
  /** There may be more. */
  readonly truncated: boolean;
}

function commonPrefix([first, ...others]: readonly string[]): string {
  let prefix = '';
  for (const character of first) {
    if (!others.every((other) => other.startsWith(character, prefix.length))) break;
    prefix += character;
  }
  return prefix;
}

/** Inserts as much as all candidates share, and ends the word if only one is left. Tells whether the line changed. */
export function insertCompletion(line: Line, { start, candidates, suffix, truncated }: Offer): boolean {
  // Candidates that were left out may share less. A user who has asked for only one wants that one.
  if (candidates.length === 0 || (truncated && candidates.length > 1)) return false;
  let text = commonPrefix(candidates);
  if (candidates.length === 1 && line.point === line.text.length) text += suffix;
  const typed = line.text.slice(start, line.point);
  if (text === typed || text.length < typed.length) return false;
  line.replace(start, line.point, text);
  return true;
}

/** The rows of a table of candidates, which runs down and then across. Files lose the folder they share. */
export function tabulate(candidates: readonly string[], width: number): string[] {
  const folder = commonPrefix(candidates.map((each) => each.replace(/\/$/, ''))).lastIndexOf('/') + 1;
  const names = candidates.map((each) => visible(each.slice(folder)));
  const columnWidth = names.reduce((widest, name) => Math.max(widest, widthOf(name)), 0) + 2;
  const rowCount = Math.ceil(names.length / Math.max(1, Math.floor((width - 1) / columnWidth))) || 1;
  const rows = new Array<string>(rowCount).fill('');
  names.forEach((name, index) => (rows[index % rowCount] += name + ' '.repeat(columnWidth - widthOf(name))));
  return rows;
}

import { type DebuggerError, NotFoundError, orUndefined } from '../support/errors.ts';
import { visible } from '../support/text.ts';
import type { Session } from './session.ts';

/** The fewest insertions, deletions, changes and swaps of neighbours that turn one word into another. */
export function editDistance(left: string, right: string): number {
  const rows = [Array.from({ length: right.length + 1 }, (_, index) => index)];
  for (let i = 1; i <= left.length; i++) {
    const row = [i];
    for (let j = 1; j <= right.length; j++) {
      const swapped = i > 1 && j > 1 && left[i - 1] === right[j - 2] && left[i - 2] === right[j - 1];
      const changed = rows[i - 1][j - 1] + (left[i - 1] === right[j - 1] ? 0 : 1);
      row.push(
        Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, changed, swapped ? rows[i - 2][j - 2] + 1 : Infinity),
      );
    }
    rows.push(row);
  }
  return rows[left.length][right.length];
}

function nearest(name: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Math.min(Math.floor(name.length / 3), 2) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) >= least) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** After an unknown name, suggests the one that was probably meant. */
export function printHint({ ui, out }: Session, error: DebuggerError): void {
  const misspelt = error instanceof NotFoundError && ui.welcomesHints ? error.misspelt : undefined;
  const meant = misspelt && orUndefined(() => nearest(misspelt.name, misspelt.candidates()));
  if (meant) out.error(`Did you mean "${visible(meant)}"?\n`);
}

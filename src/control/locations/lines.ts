import type { LineEntry, SourceFile } from '../../symbols/model.ts';

/** The code of a line, in every unit that has the file; if it has none, that of the next line that has some. */
export function entriesForLine(files: readonly SourceFile[], line: number): LineEntry[] {
  let best = Infinity;
  let found: LineEntry[] = [];
  for (const file of files) {
    for (const entry of file.unit.lines) {
      if (entry.file !== file || !entry.isStatement || entry.line < line || entry.line > best) continue;
      if (entry.line < best) [best, found] = [entry.line, []];
      found.push(entry);
    }
  }
  return found;
}

import { countLeading } from '../../search.ts';
import type { DebugInfo } from '../debug-info.ts';
import type { LineHeader } from './header.ts';
import { IS_STATEMENT, PROLOGUE_END, runLineProgram } from './program.ts';
import { END_OF_SEQUENCE, LineRecorder, Rows } from './recorder.ts';

/** A row at its link-time addresses. */
export interface LineRow {
  readonly start: bigint;
  readonly end: bigint;
  /** A position in the unit's distinct files. */
  readonly file: number;
  readonly line: number;
  readonly isStatement: boolean;
  readonly prologueEnd: boolean;
}

/** Puts runs of rows in order. gcc writes a sequence or two for a unit, so whole runs are moved at once. */
function sortedByAddress(rows: Rows): Rows {
  const { offsets, lines, files, flags, count } = rows;
  const runs: { start: number; end: number }[] = [];
  for (let start = 0, end = 1; start < count; start = end++) {
    while (end < count && lines[end - 1] !== END_OF_SEQUENCE && offsets[end] >= offsets[end - 1]) end++;
    runs.push({ start, end });
  }
  runs.sort((a, b) => offsets[a.start] - offsets[b.start]);
  const sorted = new Rows(count);
  for (const { start, end } of runs) {
    // Where runs overlap, as folded identical functions do, the later one wins.
    sorted.count = countLeading(sorted.count, (index) => sorted.offsets[index] < offsets[start]);
    sorted.offsets.set(offsets.subarray(start, end), sorted.count);
    sorted.lines.set(lines.subarray(start, end), sorted.count);
    sorted.files.set(files.subarray(start, end), sorted.count);
    sorted.flags.set(flags.subarray(start, end), sorted.count);
    sorted.count += end - start;
  }
  return sorted;
}

/** A unit's line table, in address order. Rows go by their index. */
export class LineTable {
  private readonly rows: Rows;
  private readonly origin: bigint;

  constructor(header: LineHeader, info: DebugInfo) {
    const program = header.program();
    // A row takes at least a byte of the program.
    const rows = new Rows(program.end - program.offset);
    const recorder = new LineRecorder(rows, header.files.positions, info);
    runLineProgram(header, recorder);
    this.rows = recorder.inOrder ? rows : sortedByAddress(rows);
    this.origin = recorder.origin ?? 0n;
  }

  /** The rows that stand for lines. */
  indexes(): number[] {
    const { lines, count } = this.rows;
    return [...lines.subarray(0, count).keys()].filter((index) => lines[index] !== END_OF_SEQUENCE);
  }

  indexAt(address: bigint): number | undefined {
    const last = this.countUpTo(Number(address - this.origin)) - 1;
    return last < 0 || this.rows.lines[last] === END_OF_SEQUENCE ? undefined : this.preferred(last);
  }

  row(index: number): LineRow {
    const { offsets, lines, files, flags } = this.rows;
    const next = this.countUpTo(offsets[index]);
    const start = this.origin + BigInt(offsets[index]);
    const hasCode = next < this.rows.count && this.preferred(next - 1) === index;
    return {
      start,
      end: hasCode ? this.origin + BigInt(offsets[next]) : start,
      file: files[index],
      line: lines[index],
      isStatement: !!(flags[index] & IS_STATEMENT),
      prologueEnd: !!(flags[index] & PROLOGUE_END),
    };
  }

  private countUpTo(offset: number): number {
    const { offsets, count } = this.rows;
    return countLeading(count, (index) => offsets[index] <= offset);
  }

  /** Of the rows at one address, which end with `last`: the last statement, or else the last row. */
  private preferred(last: number): number {
    const { offsets, flags } = this.rows;
    for (let index = last; index >= 0 && offsets[index] === offsets[last]; index--)
      if (flags[index] & IS_STATEMENT) return index;
    return last;
  }
}

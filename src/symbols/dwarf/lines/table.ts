import { countLeading } from '../../search.ts';
import type { DebugInfo } from '../debug-info.ts';
import type { LineHeader } from './header.ts';
import { runLineProgram } from './program.ts';
import { END_OF_SEQUENCE, IS_STATEMENT, LineRecorder, PROLOGUE_END, Rows } from './recorder.ts';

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

/** The end of one sequence sorts before the start of the next at the same address. */
function sortedByAddress(rows: Rows): Rows {
  const { offsets, lines, files, flags } = rows;
  if (offsets.every((offset, index) => index === 0 || offsets[index - 1] <= offset)) return rows;
  const rank = (index: number): number => (lines[index] === END_OF_SEQUENCE ? 0 : 1);
  const order = offsets.map((_, index) => index).sort((a, b) => offsets[a] - offsets[b] || rank(a) - rank(b));
  const sorted = new Rows();
  for (const index of order) sorted.add(offsets[index], lines[index], files[index], flags[index]);
  return sorted;
}

/** A unit's line table, in address order. Rows go by their index. */
export class LineTable {
  private readonly rows: Rows;
  private readonly origin: bigint;

  constructor(header: LineHeader, info: DebugInfo) {
    const recorder = new LineRecorder(header.files.positions, info);
    runLineProgram(header, recorder);
    this.rows = sortedByAddress(recorder.rows);
    this.origin = recorder.origin ?? 0n;
  }

  /** The rows that stand for lines. */
  indexes(): number[] {
    return [...this.rows.lines.keys()].filter((index) => this.rows.lines[index] !== END_OF_SEQUENCE);
  }

  indexAt(address: bigint): number | undefined {
    const last = this.countUpTo(Number(address - this.origin)) - 1;
    return last < 0 || this.rows.lines[last] === END_OF_SEQUENCE ? undefined : this.preferred(last);
  }

  row(index: number): LineRow {
    const { offsets, lines, files, flags } = this.rows;
    const next = this.countUpTo(offsets[index]);
    const start = this.origin + BigInt(offsets[index]);
    const hasCode = next < offsets.length && this.preferred(next - 1) === index;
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
    const { offsets } = this.rows;
    return countLeading(offsets.length, (index) => offsets[index] <= offset);
  }

  /** Of the rows at one address, which end with `last`: the last statement, or else the last row. */
  private preferred(last: number): number {
    const { offsets, flags } = this.rows;
    for (let index = last; index >= 0 && offsets[index] === offsets[last]; index--)
      if (flags[index] & IS_STATEMENT) return index;
    return last;
  }
}

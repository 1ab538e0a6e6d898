import type { DebugInfo } from '../debug-info.ts';
import type { LineSink, LineState } from './program.ts';

export const IS_STATEMENT = 1;
export const PROLOGUE_END = 2;
/** The line of a row that only marks where a sequence ends. */
export const END_OF_SEQUENCE = 0;

/** Rows, as parallel columns. */
export class Rows {
  /** From `LineRecorder.origin`. */
  readonly offsets: number[] = [];
  readonly lines: number[] = [];
  /** Positions in the unit's distinct files. */
  readonly files: number[] = [];
  readonly flags: number[] = [];

  add(offset: number, line: number, file: number, flags: number): void {
    this.offsets.push(offset);
    this.lines.push(line);
    this.files.push(file);
    this.flags.push(flags);
  }

  pop(): void {
    this.offsets.pop();
    this.lines.pop();
    this.files.pop();
    this.flags.pop();
  }
}

/** Keeps the rows of a line program that gdb keeps, since they decide where stepping and breakpoints stop. */
export class LineRecorder implements LineSink {
  readonly rows = new Rows();
  origin?: bigint;
  /** The state's base as an offset from `origin`; undefined in code that the linker discarded. */
  private base?: number;
  private sequenceStart = 0;
  private keptFile = -1;
  private keptLine = 0;
  /** Of the row before, kept or not. */
  private seenFile = -1;
  private seenLine = 0;
  private statementOffset?: number;
  /** Some row of the present run of one line had a discriminator. */
  private discriminated = false;

  constructor(
    private readonly filePositions: readonly number[],
    private readonly info: DebugInfo,
  ) {}

  rebase({ base }: LineState): void {
    this.info.interrupt.poll();
    // Within a sequence an address may be the very end of its section.
    const live = this.info.isCode(base) || (this.base !== undefined && this.info.isCode(base - 1n));
    this.base = live ? Number(base - (this.origin ??= base)) : undefined;
  }

  row(state: LineState): void {
    const file = this.filePositions[state.file] ?? -1;
    if (this.base === undefined || file < 0) return;
    const { line, isStatement } = state;
    const offset = this.base + state.offset;
    const sameRun = line === this.seenLine && file === this.seenFile;
    const switches = file !== this.keptFile;
    // A row of another file must not hide a statement at the same address, unless it is one too.
    const hides = switches && !isStatement && this.statementOffset === offset;
    const returns = file !== this.seenFile;
    this.discriminated = (sameRun && this.discriminated) || state.discriminator !== 0;
    this.seenFile = file;
    this.seenLine = line;
    if (isStatement) this.statementOffset = offset;
    if (line <= 0 || hides) return;
    if (switches) this.dropRowsAt(offset);
    else if (line === this.keptLine && this.discriminated && !returns) return;
    this.rows.add(
      offset,
      line,
      file,
      (isStatement ? IS_STATEMENT : 0) | (state.prologueEnd ? PROLOGUE_END : 0),
    );
    this.keptFile = file;
    this.keptLine = line;
  }

  endSequence(state: LineState): void {
    const { rows } = this;
    if (rows.lines.length > this.sequenceStart) {
      const offset =
        this.base === undefined ? rows.offsets[rows.offsets.length - 1] : this.base + state.offset;
      this.dropRowsAt(offset);
      if (rows.lines.length > this.sequenceStart) rows.add(offset, END_OF_SEQUENCE, 0, 0);
    }
    this.sequenceStart = rows.lines.length;
    this.base = this.statementOffset = undefined;
    this.keptFile = this.seenFile = -1;
  }

  /** Rows that have no code when their file is left are forgotten. */
  private dropRowsAt(offset: number): void {
    const { offsets } = this.rows;
    while (offsets.length > this.sequenceStart && offsets[offsets.length - 1] === offset) this.rows.pop();
  }
}

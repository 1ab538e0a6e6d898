import type { DebugInfo } from '../debug-info.ts';
import { HAS_DISCRIMINATOR, IS_STATEMENT, type LineSink } from './program.ts';

/** The line of a row that only marks where a sequence ends. */
export const END_OF_SEQUENCE = 0;

/** Rows, as parallel columns. Pages of them that are never filled cost no memory. */
export class Rows {
  count = 0;
  /** From `LineRecorder.origin`. */
  readonly offsets: Float64Array;
  readonly lines: Uint32Array;
  /** Positions in the unit's distinct files. */
  readonly files: Uint32Array;
  readonly flags: Uint8Array;

  constructor(capacity: number) {
    this.offsets = new Float64Array(capacity);
    this.lines = new Uint32Array(capacity);
    this.files = new Uint32Array(capacity);
    this.flags = new Uint8Array(capacity);
  }

  add(offset: number, line: number, file: number, flags: number): void {
    const index = this.count++;
    this.offsets[index] = offset;
    this.lines[index] = line;
    this.files[index] = file;
    this.flags[index] = flags;
  }
}

/** Keeps the rows of a line program that gdb keeps, since they decide where stepping and breakpoints stop. */
export class LineRecorder implements LineSink {
  origin?: bigint;
  /** No row is before the one recorded before it. */
  inOrder = true;
  /** False in code that the linker discarded. */
  private live = false;
  /** The program's base as an offset from `origin`. */
  private base = 0;
  private sequenceStart = 0;
  private keptOffset = 0;
  private keptFile = -1;
  private keptLine = 0;
  /** Of the row before, kept or not. */
  private seenFile = -1;
  private seenLine = 0;
  private seenOffset = 0;
  /** Some row at `seenOffset` was a statement. */
  private atStatement = false;
  /** Some row of the present run of one line had a discriminator. */
  private discriminated = false;

  constructor(
    private readonly rows: Rows,
    private readonly filePositions: readonly number[],
    private readonly info: DebugInfo,
  ) {}

  rebase(address: bigint): void {
    this.info.interrupt.poll();
    // Within a sequence an address may be the very end of its section.
    this.live = this.info.isCode(address) || (this.live && this.info.isCode(address - 1n));
    if (this.live) this.base = Number(address - (this.origin ??= address));
  }

  row(fromBase: number, line: number, fileNumber: number, flags: number): void {
    const file = this.filePositions[fileNumber] ?? -1;
    if (!this.live || file < 0) return;
    const offset = this.base + fromBase;
    const isStatement = (flags & IS_STATEMENT) !== 0;
    const sameFile = file === this.seenFile;
    this.discriminated =
      (sameFile && line === this.seenLine && this.discriminated) || (flags & HAS_DISCRIMINATOR) !== 0;
    this.atStatement = isStatement || (this.atStatement && offset === this.seenOffset);
    this.seenFile = file;
    this.seenLine = line;
    this.seenOffset = offset;
    if (line <= 0) return;
    if (file !== this.keptFile) {
      // A row of another file must not hide a statement at the same address, unless it is one too.
      if (this.atStatement && !isStatement) return;
      this.dropRowsAt(offset);
    } else if (line === this.keptLine && this.discriminated && sameFile) return;
    this.keep(offset, line, file, flags);
  }

  endSequence(fromBase: number): void {
    const { rows } = this;
    const offset = this.live ? this.base + fromBase : this.keptOffset;
    this.dropRowsAt(offset);
    if (rows.count > this.sequenceStart) this.keep(offset, END_OF_SEQUENCE, 0, 0);
    this.sequenceStart = rows.count;
    this.live = this.atStatement = false;
    this.keptFile = this.seenFile = -1;
  }

  private keep(offset: number, line: number, file: number, flags: number): void {
    this.inOrder &&= offset >= this.keptOffset;
    this.rows.add(offset, line, file, flags);
    this.keptOffset = offset;
    this.keptFile = file;
    this.keptLine = line;
  }

  /** Rows that have no code when their file is left are forgotten. */
  private dropRowsAt(offset: number): void {
    const { rows } = this;
    while (rows.count > this.sequenceStart && rows.offsets[rows.count - 1] === offset) rows.count--;
  }
}

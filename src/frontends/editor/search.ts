import { before } from './characters.ts';

export interface Position {
  /** Which line of the history. */
  readonly index: number;
  readonly offset: number;
}

/** An incremental search through the history, as Ctrl-R and Ctrl-S begin. */
export class Search {
  wanted = '';
  failed = false;
  found: Position;

  constructor(
    private readonly lines: readonly string[],
    readonly origin: Position,
    private backward: boolean,
  ) {
    this.found = origin;
  }

  get prompt(): string {
    return `(${this.failed ? 'failed ' : ''}${this.backward ? 'reverse-' : ''}i-search)\`${this.wanted}': `;
  }

  extend(text: string): void {
    this.wanted += text;
    this.seek(this.found, 0);
  }

  shorten(): void {
    this.wanted = this.wanted.slice(0, before(this.wanted, this.wanted.length));
    this.seek((this.found = this.origin), 0);
  }

  /** Finds the next match. If nothing is typed yet, it looks for what the last search wanted. */
  again(backward: boolean, lastWanted: string): void {
    this.backward = backward;
    if (this.wanted === '') this.extend(lastWanted);
    else this.seek(this.found, backward ? -1 : 1);
  }

  private seek(from: Position, skip: number): void {
    const { lines, wanted, backward } = this;
    for (let index = from.index; index >= 0 && index < lines.length; index += backward ? -1 : 1) {
      const line = lines[index];
      const isFirst = index === from.index;
      const start = isFirst ? from.offset + skip : backward ? line.length : 0;
      const offset = backward ? line.lastIndexOf(wanted, start) : line.indexOf(wanted, start);
      // The same command once more would look as if the key had done nothing.
      if (start < 0 || offset < 0 || (!isFirst && line === lines[from.index])) continue;
      this.found = { index, offset };
      this.failed = false;
      return;
    }
    this.failed = true;
  }
}

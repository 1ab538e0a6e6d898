import { visible } from '../../support/text.ts';
import { columnsOf } from './characters.ts';
import type { View } from './editor.ts';

const CSI = '\x1b[';
/** What a prompt may hold that takes no room: colours, a window's title, and whatever readline's markers enclose. */
const PROMPT_PIECE = /\x01[^\x02]*\x02|\x1b\[[0-?]*[@-~]|\x1b\][^\x07]*\x07|[^]/gu;

interface Place {
  readonly row: number;
  readonly column: number;
}

/** What is written for one character, and where the cursor is before that. */
interface Cell extends Place {
  readonly text: string;
}

/** Cells set out in rows, as a terminal that wraps by itself will show them. */
class Layout {
  readonly cells: Cell[] = [];
  row = 0;
  column = 0;

  constructor(private readonly columns: number) {}

  add(text: string, width: number): void {
    const last = this.cells.at(-1);
    // An accent is drawn with its letter.
    if (width === 0 && last)
      return void (this.cells[this.cells.length - 1] = { ...last, text: last.text + text });
    if (this.column > 0 && this.column + width > this.columns) this.add(' ', 1);
    this.cells.push({ text, row: this.row, column: this.column });
    this.column += width;
    if (this.column >= this.columns) [this.row, this.column] = [this.row + 1, 0];
  }

  addTyped(text: string): void {
    for (const character of text) {
      if (character === '\n' && this.columns < Infinity) this.endRow();
      else if (character === '\t') this.addTyped(' '.repeat(8 - (this.column % 8)));
      else for (const shown of visible(character)) this.add(shown, columnsOf(shown));
    }
  }

  private endRow(): void {
    do this.add(' ', 1);
    while (this.column > 0);
  }
}

/** Gives the text that brings a terminal from the last view of the editor to the next. */
export class Renderer {
  private shown: Layout;
  private cursor: Place = { row: 0, column: 0 };

  /** A dumb terminal gets no escape sequences, and its line is taken to have no end. */
  constructor(
    private readonly isDumb: boolean,
    private columns: number,
  ) {
    if (isDumb) this.columns = Infinity;
    this.shown = new Layout(this.columns);
  }

  draw({ prompt, text, point }: View): string {
    const next = new Layout(this.columns);
    for (const piece of prompt.match(PROMPT_PIECE) ?? []) {
      if (piece === '\t') next.addTyped(piece);
      else next.add(piece.replace(/[\x01\x02]/g, ''), piece < ' ' ? 0 : columnsOf(piece));
    }
    const promptCells = next.cells.length;
    next.addTyped(text.slice(0, point));
    const wanted = { row: next.row, column: next.column };
    next.addTyped(text.slice(point));
    return this.change(next, promptCells) + this.moveTo(wanted);
  }

  /** Moves below the line. The next view is drawn afresh. */
  leave(): string {
    const { row, column, cells } = this.shown;
    const isOnFreshRow = column === 0 && cells.length > 0 && row > 0;
    return this.forget(this.moveTo({ row, column }) + (isOnFreshRow ? '' : '\n'));
  }

  /** Moves to the end of the line, where other text is to follow. */
  leaveAtEnd(): string {
    return this.forget(this.moveTo(this.shown));
  }

  /** Takes the line off the screen. */
  erase(): string {
    return this.isDumb ? this.leave() : this.forget(`${this.moveTo({ row: 0, column: 0 })}${CSI}J`);
  }

  clearScreen(): string {
    return this.isDumb ? this.leave() : this.forget(`${CSI}H${CSI}2J`);
  }

  resize(columns: number): string {
    if (this.isDumb || columns === this.columns) return '';
    // Terminals of today fold the rows anew, which moves the cursor.
    const { row, column } = this.cursor;
    const rowsDown = Math.floor((row === 0 ? column : row * this.columns + column) / columns);
    this.columns = columns;
    return this.forget(`\r${rowsDown > 0 ? `${CSI}${rowsDown}A` : ''}${CSI}J`);
  }

  private forget(text: string): string {
    this.shown = new Layout(this.columns);
    this.cursor = { row: 0, column: 0 };
    return text;
  }

  private change(next: Layout, promptCells: number): string {
    const { shown } = this;
    let same = 0;
    while (same < next.cells.length && next.cells[same].text === shown.cells[same]?.text) same++;
    const isAppending = same === shown.cells.length;
    if (isAppending && same === next.cells.length) return '';
    // A prompt is written whole, since its colours begin at its start.
    if (same < promptCells) same = 0;
    let text = this.moveTo(shown.cells[same] ?? shown);
    for (const cell of next.cells.slice(same)) text += cell.text;
    // After a row's last column the cursor only moves on with the next character.
    if (next.column === 0 && next.row > 0 && same < next.cells.length) text += ' \r';
    const leftOver = this.isDumb ? Math.max(shown.column - next.column, 0) : 0;
    this.shown = next;
    this.cursor = { row: next.row, column: next.column + leftOver };
    return text + (this.isDumb || isAppending ? ' '.repeat(leftOver) : `${CSI}J`);
  }

  private moveTo({ row, column }: Place): string {
    const from = this.cursor;
    this.cursor = { row, column };
    const [down, right] = [row - from.row, column - from.column];
    const vertical = down === 0 ? '' : `${CSI}${Math.abs(down)}${down < 0 ? 'A' : 'B'}`;
    if (right <= 0) return vertical + '\b'.repeat(-right);
    if (!this.isDumb) return `${vertical}${CSI}${right}C`;
    const passed = this.shown.cells.filter((cell) => cell.column >= from.column && cell.column < column);
    return passed.map(({ text }) => text).join('');
  }
}

import { columnsOf } from '../editor/characters.ts';

/** Text in which each character takes one column. */
const PLAIN = /^[ -~]+$/;

export interface PagerHost {
  readonly width: number;
  readonly pageRows: number;
}

/** Counts the rows and columns that are printed: it breaks long lines at their wrap points, and pauses at a full page. */
export class Pager {
  /** While this is set, the keyboard is not the debugger's to read. */
  isHeld = false;
  private rows = 0;
  private column = 0;
  private pauses = true;
  /** The last place where the line may break, and the text after it, which waits until it is known to fit. */
  private wrap: { readonly column: number; readonly indent: number; text: string } | undefined;

  /** `pause` asks the user. It tells whether to pause again during this command, or throws. */
  constructor(
    private readonly screen: PagerHost,
    private readonly deliver: (text: string) => void,
    private readonly pause: () => boolean,
  ) {}

  /** A command begins. */
  restart(): void {
    this.turnPage();
    this.pauses = true;
  }

  /** The user has seen all that is on the screen. */
  turnPage(): void {
    this.flush();
    this.rows = this.column = 0;
  }

  /** `paint` colours a piece of the text. A colour thus never spans a break or a pause. */
  write(text: string, paint: (piece: string) => string = String): void {
    const { width, pageRows } = this.screen;
    if (width === Infinity && pageRows === Infinity) this.emit(paint(text));
    else if (pageRows > this.rows && this.column + text.length < width && PLAIN.test(text)) {
      this.column += text.length;
      this.emit(paint(text));
    } else this.writeCounting(text, paint);
  }

  private writeCounting(text: string, paint: (piece: string) => string): void {
    const { width, pageRows } = this.screen;
    let piece = '';
    const emitPiece = (): void => {
      if (piece !== '') this.emit(paint(piece));
      piece = '';
    };
    // Escape sequences that the user prints take no room.
    for (const [character] of text.matchAll(/\x1b\[[0-?]*[@-~]|[^]/gu)) {
      if (this.rows >= pageRows) this.pauseIfAllowed();
      piece += character;
      this.advance(character);
      if (character !== '\n' && this.column < width) continue;
      emitPiece();
      this.endRow(character === '\n');
    }
    emitPiece();
  }

  wrapPoint(indent: number): void {
    this.flush();
    if (this.screen.width < Infinity && this.column > 0)
      this.wrap = { column: this.column, indent, text: '' };
  }

  flush(): void {
    const text = this.wrap?.text;
    this.wrap = undefined;
    if (text) this.deliver(text);
  }

  /** Passes text on in its turn, without counting it. */
  emit(text: string): void {
    if (this.wrap) this.wrap.text += text;
    else this.deliver(text);
  }

  private advance(character: string): void {
    if (character === '\t') this.column = (this.column | 7) + 1;
    else if (character === '\r') this.column = 0;
    else if (character >= ' ') this.column += columnsOf(character);
  }

  private endRow(isNewline: boolean): void {
    const { wrap, column } = this;
    this.rows++;
    this.column = 0;
    if (isNewline || !wrap) return this.flush();
    this.wrap = undefined;
    this.deliver('\n');
    if (this.rows >= this.screen.pageRows) this.pauseIfAllowed();
    this.deliver(' '.repeat(wrap.indent) + wrap.text);
    this.column = wrap.indent + column - wrap.column;
  }

  private pauseIfAllowed(): void {
    if (!this.pauses || this.isHeld || this.column > 0) return;
    this.turnPage();
    this.pauses = this.pause();
  }
}

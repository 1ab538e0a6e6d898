import xterm, { type IBufferCell, type IBufferLine } from '@xterm/headless';
import type { Span } from '../../console/highlight.ts';
import { columnsOf } from '../../editor/characters.ts';
import type { Key } from '../../editor/keys.ts';
import type { Size } from '../layout.ts';
import type { Direction } from '../protocol.ts';
import { clip } from './cells.ts';
import type { Pane } from './pane.ts';

const SCROLLBACK = 10_000;

function colourCodes(base: 30 | 40, isDefault: boolean, isRgb: boolean, colour: number): number[] {
  if (isDefault) return [];
  if (isRgb) return [base + 8, 2, colour >> 16, (colour >> 8) & 0xff, colour & 0xff];
  return colour < 8 ? [base + colour] : [base + 8, 5, colour];
}

function renditionOf(cell: IBufferCell): string {
  if (cell.isAttributeDefault()) return '';
  const flags = [
    cell.isBold() && 1,
    cell.isDim() && 2,
    cell.isItalic() && 3,
    cell.isUnderline() && 4,
    cell.isInverse() && 7,
  ];
  return [
    ...flags.filter(Boolean),
    ...colourCodes(30, cell.isFgDefault(), cell.isFgRGB(), cell.getFgColor()),
    ...colourCodes(40, cell.isBgDefault(), cell.isBgRGB(), cell.getBgColor()),
  ].join(';');
}

function spansOf(line: IBufferLine | undefined, scratch: IBufferCell): Span[] {
  const spans: Span[] = [];
  for (let column = 0; column < (line?.length ?? 0); column++) {
    const cell = line?.getCell(column, scratch);
    if (cell?.getWidth()) spans.push({ text: cell.getChars() || ' ', rendition: renditionOf(cell) });
  }
  return spans;
}

/** A window that is a terminal of its own. Whatever is written to it, only its cells reach the real one. */
export class TerminalPane implements Pane {
  readonly terminal: xterm.Terminal;

  /** With `convertEol`, a newline also returns to the left edge, as a terminal's driver would see to. */
  constructor(
    private readonly name: string,
    convertEol: boolean,
  ) {
    const options = { scrollback: SCROLLBACK, reflowCursorLine: true, allowProposedApi: true };
    this.terminal = new xterm.Terminal({ ...options, convertEol, logLevel: 'off' });
    // The line editor and the window must agree on every character's width.
    const wcwidth = (code: number): 0 | 1 | 2 => columnsOf(String.fromCodePoint(code)) as 0 | 1 | 2;
    const charProperties = (code: number, before: number): number =>
      wcwidth(code) === 0 && before & 6 ? (before & 6) | 1 : wcwidth(code) << 1;
    this.terminal.unicode.register({ version: 'editor', wcwidth, charProperties });
    this.terminal.unicode.activeVersion = 'editor';
  }

  get title(): string {
    const { baseY, viewportY } = this.terminal.buffer.active;
    return viewportY < baseY ? `${this.name}, ${baseY - viewportY} lines back` : this.name;
  }

  /** Undefined while it is scrolled back. */
  get cursor(): { row: number; column: number } | undefined {
    const { baseY, viewportY, cursorX, cursorY } = this.terminal.buffer.active;
    return viewportY < baseY
      ? undefined
      : { row: cursorY, column: Math.min(cursorX, this.terminal.cols - 1) };
  }

  /** What a key sends, in the modes that the program has asked for. */
  spelling({ name, text }: Key): string {
    const { applicationCursorKeysMode, bracketedPasteMode } = this.terminal.modes;
    if (name === 'paste') return bracketedPasteMode ? `\x1b[200~${text}\x1b[201~` : text;
    return applicationCursorKeysMode ? text.replace(/^\x1b\[([A-DHF])$/, '\x1bO$1') : text;
  }

  resize({ width, height }: Size): void {
    this.terminal.resize(Math.max(2, width), Math.max(1, height));
  }

  lines(): string[] {
    const { rows, cols, buffer } = this.terminal;
    const { active } = buffer;
    const scratch = active.getNullCell();
    return Array.from({ length: rows }, (_, row) =>
      clip(spansOf(active.getLine(active.viewportY + row), scratch), { width: cols }),
    );
  }

  scroll(way: Direction, count = Math.max(1, this.terminal.rows - 1)): undefined {
    if (way === 'up' || way === 'down') this.terminal.scrollLines(way === 'up' ? -count : count);
  }
}

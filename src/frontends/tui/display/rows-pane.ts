import { Highlighter, type Span } from '../../console/highlight.ts';
import type { Size } from '../layout.ts';
import type { Contents, Direction, ListContents, Looks, Row, SourceContents } from '../protocol.ts';
import { clip, plain, widthOfSpans } from './cells.ts';
import { ellipsisOf, type Pane, type PaneGesture } from './pane.ts';

/** Rows by number. A source file's are made only as they come into view. */
interface Rows {
  readonly count: number;
  at(index: number): Row;
  indexOf(key: string): number;
}

const REVERSE = '7';
const NOTHING: ListContents = { kind: 'list', title: '', rows: [] };

function listed(rows: readonly Row[]): Rows {
  return {
    count: rows.length,
    at: (index) => rows[index],
    indexOf: (key) => rows.findIndex((row) => row.key === key),
  };
}

/** Puts rows side by side. A long one takes as many columns as it needs. */
function inColumns(rows: readonly Row[], columnWidth: number, width: number): Row[] {
  const packed: { key: string; spans: Span[] }[] = [];
  let used = Infinity;
  for (const { key, spans } of rows) {
    const size = widthOfSpans(spans);
    const start = Math.ceil((used + 1) / columnWidth) * columnWidth;
    const joins = start + size <= width;
    if (joins) packed.at(-1)?.spans.push(...plain(' '.repeat(start - used)), ...spans);
    else packed.push({ key, spans: [...spans] });
    used = (joins ? start : 0) + size;
  }
  return packed;
}

function sourceRows(source: SourceContents, lines: readonly string[], highlighter: Highlighter): Rows {
  const { path, current, markers, numberWidth, isHighlighted } = source;
  const at = (index: number): Row => {
    const [line, text] = [index + 1, lines[index]];
    const number = String(line).padStart(numberWidth);
    const margin = plain(`${markers.get(line) ?? '  '}${line === current ? '>' : ' '}${number} `);
    if (line === current) return { key: String(line), margin, spans: plain(text, REVERSE) };
    const spans = isHighlighted ? highlighter.spans(text, { path, lines, line }) : plain(text);
    return { key: String(line), margin, spans };
  };
  return { count: lines.length, at, indexOf: (key) => Number(key) - 1 };
}

/** Shows what the engine sends, and keeps the place that the user has scrolled to. */
export class RowsPane implements Pane {
  private contents: Contents = NOTHING;
  private sourceLines: readonly string[] = [];
  private readonly highlighter = new Highlighter();
  private rows = listed([]);
  private size: Size = { width: 0, height: 0 };
  private top = 0;
  private left = 0;
  private picked = 0;
  private revealed: number | undefined;

  get title(): string {
    return this.contents.title;
  }

  private get list(): ListContents {
    return this.contents.kind === 'list' ? this.contents : NOTHING;
  }

  show(contents: Contents): void {
    const keys = [this.top, this.picked].map((index) => this.keyAt(index));
    const isSameSubject = contents.title === this.title;
    this.contents = contents;
    if (contents.kind === 'source') this.sourceLines = contents.lines ?? this.sourceLines;
    this.makeRows();
    [this.top, this.picked] = keys.map((key) => (isSameSubject && key ? this.rows.indexOf(key) : 0));
    if (!isSameSubject) this.left = 0;
    if (contents.reveal?.stamp !== this.revealed) this.reveal();
    this.keepInRange();
  }

  resize(size: Size): void {
    if (size.width === this.size.width && size.height === this.size.height) return;
    this.size = size;
    this.makeRows();
    this.reveal();
    this.keepInRange();
  }

  lines(looks: Looks, isFocused: boolean): string[] {
    const { width, height } = this.size;
    return Array.from({ length: height }, (_, offset) => {
      const index = this.top + offset;
      if (index >= this.rows.count) return clip(plain(this.noticeAt(offset)), { width });
      const { margin = [], spans } = this.rows.at(index);
      const fixed = Math.min(widthOfSpans(margin), width);
      const over = this.list.isTree && isFocused && index === this.picked ? REVERSE : undefined;
      const rest = { width: width - fixed, skip: this.left, tabWidth: looks.tabWidth, over };
      return clip(margin, { width: fixed }) + clip(spans, { ...rest, ellipsis: ellipsisOf(looks) });
    });
  }

  scroll(way: Direction, count?: number): PaneGesture | undefined {
    const { width, height } = this.size;
    const sign = way === 'up' || way === 'left' ? -1 : 1;
    if (way === 'left' || way === 'right') this.left = Math.max(0, this.left + sign * (count ?? width >> 1));
    else this.top += sign * (count ?? Math.max(1, height - 1));
    this.keepInRange();
    const remaining =
      way === 'up' ? this.top : way === 'down' ? this.rows.count - this.top - height : Infinity;
    return this.list.isPartial && remaining < height ? this.gesture('reach', this.top) : undefined;
  }

  arrow(way: Direction): PaneGesture | undefined {
    if (!this.list.isTree) return this.scroll(way, 1);
    if (way === 'left' || way === 'right')
      return this.gesture(way === 'left' ? 'fold' : 'unfold', this.picked);
    const { top, picked, size } = this;
    this.picked = between(0, picked + (way === 'up' ? -1 : 1), this.rows.count - 1);
    this.top = between(this.picked - size.height + 1, top, this.picked);
    return undefined;
  }

  click(row: number, column: number): PaneGesture | undefined {
    const index = this.top + row;
    if (index >= this.rows.count) return undefined;
    this.picked = index;
    return this.gesture(
      column < widthOfSpans(this.rows.at(index).margin ?? []) ? 'click-margin' : 'click',
      index,
    );
  }

  private gesture(action: PaneGesture['action'], index: number): PaneGesture | undefined {
    const key = this.keyAt(index);
    return key === undefined ? undefined : { action, key };
  }

  private keyAt(index: number): string | undefined {
    return index < this.rows.count ? this.rows.at(index).key : undefined;
  }

  private noticeAt(offset: number): string {
    const { notice } = this.list;
    if (!notice || this.rows.count > 0 || offset !== (this.size.height - 1) >> 1) return '';
    return `[ ${notice} ]`.padStart((this.size.width + notice.length + 4) >> 1);
  }

  private makeRows(): void {
    const { contents } = this;
    if (contents.kind === 'source') this.rows = sourceRows(contents, this.sourceLines, this.highlighter);
    else if (!contents.columnWidth) this.rows = listed(contents.rows);
    else this.rows = listed(inColumns(contents.rows, contents.columnWidth, this.size.width));
  }

  /** A row that is well inside the window stays where it is, so that the text does not jump at every step. */
  private reveal(): void {
    const { reveal } = this.contents;
    const { height } = this.size;
    this.revealed = reveal?.stamp;
    const index = reveal ? this.rows.indexOf(reveal.key) : -1;
    const slack = height >> 2;
    if (index >= 0 && (index < this.top + slack || index >= this.top + height - slack))
      this.top = index - ((height - 1) >> 1);
  }

  private keepInRange(): void {
    const { height } = this.size;
    this.top = between(0, this.top, this.rows.count - height);
    this.picked = between(this.top, this.picked, Math.min(this.top + height, this.rows.count) - 1);
  }
}

function between(least: number, value: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}

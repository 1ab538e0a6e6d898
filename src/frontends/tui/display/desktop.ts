import { widthOf } from '../../editor/characters.ts';
import {
  arrange,
  type Axis,
  fits,
  hasBorder,
  leastSize,
  parseLayout,
  type Placed,
  resized,
  type Size,
  type Split,
  type WindowName,
  windowsOf,
  withOutput,
} from '../layout.ts';
import type { Gesture, Looks, Scene } from '../protocol.ts';
import { clip, plain } from './cells.ts';
import type { Drawn, Picture } from './painter.tsx';
import { ellipsisOf, type Pane } from './pane.ts';
import { RowsPane } from './rows-pane.ts';
import { TerminalPane } from './terminal-pane.ts';

const FIRST_LOOKS: Looks = {
  borderKind: 'space',
  border: '',
  activeBorder: '',
  tabWidth: 8,
  usesMouse: false,
};

/** The windows: where they are, what they hold, and which has the focus. */
export class Desktop {
  readonly commands = new TerminalPane('', true);
  readonly output = new TerminalPane('output', false);
  windows: readonly Placed[] = [];
  focus: WindowName = 'cmd';
  looks = FIRST_LOOKS;
  private status: Scene['status'] = ['', ''];
  private layout = parseLayout('cmd 1');
  private size: Size = { width: 80, height: 24 };
  private wantsOutput = false;
  private readonly panes = new Map<WindowName, RowsPane>();

  /** `onArranged` runs whenever the windows may have moved. */
  constructor(private readonly onArranged: () => void) {}

  /** The size that the inside of the program's window has, or will have once it shows. */
  get outputSize(): Size {
    const windows = this.isTooSmall ? [] : arrange(withOutput(this.layout, this.size), this.area);
    const window = windows.find(({ name }) => name === 'output');
    const { width, height } = window ? this.inside(window, windows) : this.size;
    return { width, height };
  }

  paneNamed(name: WindowName): Pane {
    return name === 'cmd' ? this.commands : name === 'output' ? this.output : this.rowsPane(name);
  }

  show({ looks, status, contents }: Scene): void {
    [this.looks, this.status] = [looks, status];
    for (const [name, each] of Object.entries(contents)) this.rowsPane(name as WindowName).show(each);
  }

  setLayout(layout: Split): void {
    const hadOnlyCommands = windowsOf(this.layout).length === 1;
    this.layout = layout;
    const names = windowsOf(layout);
    if (hadOnlyCommands || !names.includes(this.focus))
      this.focus = names.find((name) => name === 'src' || name === 'asm') ?? 'cmd';
    this.place();
  }

  setSize(size: Size): void {
    this.size = size;
    this.place();
  }

  /** The program has written something. */
  needOutput(): void {
    if (this.wantsOutput) return;
    this.wantsOutput = true;
    this.place();
  }

  /** Tells whether there was room. */
  resize(name: WindowName, axis: Axis, size: number): boolean {
    const layout = this.isTooSmall ? undefined : resized(this.shownLayout, this.area, name, axis, size);
    if (layout) this.setLayout(layout);
    return layout !== undefined;
  }

  windowAt(row: number, column: number): Placed | undefined {
    return this.windows.find(
      ({ name, top, left, width, height }) =>
        name !== 'status' && row >= top && row < top + height && column >= left && column < left + width,
    );
  }

  click(window: Placed, row: number, column: number): Gesture | undefined {
    const { top, left, width, height } = this.inside(window);
    const [down, across] = [row - top, column - left];
    const isInside = down >= 0 && down < height && across >= 0 && across < width;
    this.focus = window.name;
    const gesture = isInside ? this.paneNamed(window.name).click?.(down, across) : undefined;
    return gesture && { ...gesture, window: window.name };
  }

  /** `news` takes the place of the status line's right end. The cursor is where keys go. */
  picture(news: string | undefined, typedTo: 'cmd' | 'output'): Picture {
    const window = this.windows.find(({ name }) => name === typedTo);
    const cursor = (typedTo === 'cmd' ? this.commands : this.output).cursor;
    const origin = window && this.inside(window);
    return {
      size: this.size,
      windows: this.windows.map((each) =>
        each.name === 'status' ? this.drawStatus(each, news) : this.draw(each),
      ),
      cursor: origin && cursor && { row: origin.top + cursor.row, column: origin.left + cursor.column },
    };
  }

  private get area(): Placed {
    return { name: 'cmd', top: 0, left: 0, ...this.size };
  }

  private get isTooSmall(): boolean {
    return !fits(this.layout, this.size);
  }

  private get shownLayout(): Split {
    return this.wantsOutput ? withOutput(this.layout, this.size) : this.layout;
  }

  private rowsPane(name: WindowName): RowsPane {
    const pane = this.panes.get(name) ?? new RowsPane();
    this.panes.set(name, pane);
    return pane;
  }

  private place(): void {
    const { area } = this;
    // Commands must still work, or there would be no way out.
    const cramped: Placed[] = [
      { ...area, name: 'status', height: 1 },
      { ...area, top: 1, height: Math.max(1, area.height - 1) },
    ];
    this.windows = this.isTooSmall ? cramped : arrange(this.shownLayout, area);
    for (const window of this.windows)
      if (window.name !== 'status') this.paneNamed(window.name).resize(this.inside(window));
    this.onArranged();
  }

  private joins(above: Placed, below: Placed): boolean {
    const isFlush = above.left === below.left && above.width === below.width;
    return (
      isFlush && above.top + above.height === below.top && hasBorder(above.name) && hasBorder(below.name)
    );
  }

  private inside(window: Placed, windows = this.windows): Placed {
    if (!hasBorder(window.name)) return window;
    const { name, top, left, width, height } = window;
    const floor = windows.some((below) => this.joins(window, below)) ? 0 : 1;
    return { name, top: top + 1, left: left + 1, width: width - 2, height: height - 1 - floor };
  }

  private draw(window: Placed): Drawn {
    const { looks, windows } = this;
    const pane = this.paneNamed(window.name);
    const isFocused = window.name === this.focus;
    const border = {
      kind: looks.borderKind,
      rendition: isFocused ? looks.activeBorder : looks.border,
      title: pane.title,
      joinsAbove: windows.some((above) => this.joins(above, window)),
      joinsBelow: windows.some((below) => this.joins(window, below)),
    };
    const lines = pane.lines(looks, isFocused);
    return {
      ...window,
      props: { width: window.width, lines, border: hasBorder(window.name) ? border : undefined },
    };
  }

  private drawStatus(window: Placed, news: string | undefined): Drawn {
    const { width } = window;
    const needed = `${leastSize(this.layout, 'width')}x${leastSize(this.layout, 'height')}`;
    const [left, right] = this.isTooSmall
      ? [`Terminal too small: ${needed} needed`, '']
      : [this.status[0], ` ${news ?? this.status[1]} `];
    const rightWidth = Math.min(widthOf(right), width);
    const line =
      clip(plain(left), { width: width - rightWidth, over: '7', ellipsis: ellipsisOf(this.looks) }) +
      clip(plain(right), { width: rightWidth, over: '7' });
    return { ...window, props: { width, lines: [line] } };
  }
}

import type { Key } from '../../editor/keys.ts';
import type { WindowName } from '../layout.ts';
import type { Direction, Gesture } from '../protocol.ts';
import type { Desktop } from './desktop.ts';
import type { PaneGesture } from './pane.ts';

const MOUSE_REPORT = /^\x1b\[<(\d+);(\d+);(\d+)([Mm])$/;
const WHEEL: Readonly<Record<string, Direction>> = { 64: 'up', 65: 'down', 66: 'left', 67: 'right' };
const WHEEL_STEP = 3;
const ARROWS: readonly Direction[] = ['up', 'down', 'left', 'right'];
const PAGES: Readonly<Record<string, Direction>> = { 'page-up': 'up', 'page-down': 'down' };

/** A key that moved something on the screen may also have news for the engine. */
export type Navigated = { readonly gesture?: Gesture } | undefined;

export function from(window: WindowName, gesture: PaneGesture | undefined): NonNullable<Navigated> {
  return { gesture: gesture && { ...gesture, window } };
}

export function followMouse(desktop: Desktop, { text }: Key): Navigated {
  const [report, button, x, y, end] = MOUSE_REPORT.exec(text) ?? [];
  if (!report) return undefined;
  const [row, column] = [Number(y) - 1, Number(x) - 1];
  const window = desktop.windowAt(row, column);
  if (!window || end === 'm') return {};
  if (WHEEL[button])
    return from(window.name, desktop.paneNamed(window.name).scroll(WHEEL[button], WHEEL_STEP));
  return button === '0' ? { gesture: desktop.click(window, row, column) } : {};
}

/** In the command window, the arrows belong to the line editor. */
export function followKey(desktop: Desktop, { name }: Key): Navigated {
  const { focus } = desktop;
  const pane = desktop.paneNamed(focus);
  if (Object.hasOwn(PAGES, name)) return from(focus, pane.scroll(PAGES[name]));
  const way = ARROWS.find((each) => each === name);
  if (!way || focus === 'cmd') return undefined;
  return from(focus, pane.arrow ? pane.arrow(way) : pane.scroll(way, 1));
}

/*
 * The engine says what the windows hold, and the display, on the main thread, shows it. The display keeps
 * the sizes, the focus and the scrolling, so that these work while the engine is busy.
 */
import type { Span } from '../console/highlight.ts';
import type { Axis, Placed, Split, WindowName } from './layout.ts';

export interface Row {
  /** Tells it from the others, from one scene to the next. */
  readonly key: string;
  /** What stays in place when the rest scrolls sideways. */
  readonly margin?: readonly Span[];
  readonly spans: readonly Span[];
}

/** A row to bring into view. That happens once for each stamp, so the user can scroll away. */
export interface Reveal {
  readonly key: string;
  readonly stamp: number;
}

export interface ListContents {
  readonly kind: 'list';
  readonly title: string;
  readonly rows: readonly Row[];
  /** What is said if there are no rows. */
  readonly notice?: string;
  readonly reveal?: Reveal;
  /** There are more rows before or after these. */
  readonly isPartial?: boolean;
  /** Rows lie side by side, in columns of this width. */
  readonly columnWidth?: number;
  /** The arrow keys pick a row, and fold and unfold it. */
  readonly isTree?: boolean;
}

/** The key of a line is its number. */
export interface SourceContents {
  readonly kind: 'source';
  readonly title: string;
  readonly path: string;
  /** Sent only when they are not those of the last scene. */
  readonly lines?: readonly string[];
  readonly current?: number;
  readonly markers: ReadonlyMap<number, string>;
  readonly reveal: Reveal;
  readonly numberWidth: number;
  readonly isHighlighted: boolean;
}

export type Contents = ListContents | SourceContents;

export interface Looks {
  readonly borderKind: 'space' | 'ascii' | 'acs';
  /** Renditions. */
  readonly border: string;
  readonly activeBorder: string;
  readonly tabWidth: number;
  readonly usesMouse: boolean;
}

export interface Scene {
  readonly looks: Looks;
  /** The two ends of the status line. */
  readonly status: readonly [left: string, right: string];
  readonly contents: Partial<Record<WindowName, Contents>>;
}

export interface Activity {
  readonly program: 'stopped' | 'foreground' | 'background';
  /** The program is on the display's pseudo-terminal. */
  readonly isOurs: boolean;
}

export type Call =
  | { readonly op: 'open' | 'arrange'; readonly layout: Split }
  | { readonly op: 'close' | 'repaint' | 'describe' | 'lend' }
  /** Ends a loan of the terminal, after a key if `pauses`. */
  | { readonly op: 'reclaim'; readonly pauses: boolean }
  | { readonly op: 'print'; readonly text: string }
  | { readonly op: 'show'; readonly scene: Scene }
  | { readonly op: 'activity'; readonly activity: Activity }
  /** What the engine's long work is, while it can say. */
  | { readonly op: 'task'; readonly task: string | undefined }
  | { readonly op: 'focus'; readonly name: WindowName }
  | { readonly op: 'resize'; readonly name: WindowName; readonly axis: Axis; readonly size: number }
  /** Without `count`, by a page. */
  | { readonly op: 'scroll'; readonly name: WindowName; readonly way: Direction; readonly count?: number }
  | { readonly op: 'make-terminal' };

export type Direction = 'up' | 'down' | 'left' | 'right';

/** The answer to every call that waits for one. */
export interface Arrangement {
  readonly windows: readonly Placed[];
  readonly focus: WindowName;
  /** The path of the program's pseudo-terminal, once there is one. */
  readonly terminal?: string;
  readonly error?: string;
}

/** What the user did to a row, that only the engine can act on. With 'reach', more rows are wanted around it. */
export interface Gesture {
  readonly window: WindowName;
  readonly action: 'click' | 'click-margin' | 'unfold' | 'fold' | 'reach';
  readonly key: string;
}

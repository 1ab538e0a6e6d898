import type { Size } from '../layout.ts';
import type { Direction, Gesture, Looks } from '../protocol.ts';

export type PaneGesture = Omit<Gesture, 'window'>;

/** The inside of a window. */
export interface Pane {
  readonly title: string;
  resize(size: Size): void;
  /** As many as it is high, each exactly as wide as it is. */
  lines(looks: Looks, isFocused: boolean): string[];
  /** Without `count`, by a page. */
  scroll(way: Direction, count?: number): PaneGesture | undefined;
  /** An arrow key, where that does more than scroll by one. */
  arrow?(way: Direction): PaneGesture | undefined;
  click?(row: number, column: number): PaneGesture | undefined;
}

export function ellipsisOf({ borderKind }: Looks): string {
  return borderKind === 'acs' ? '…' : '>';
}

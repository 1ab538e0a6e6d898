import { renderToString } from 'ink';
import type { Area, Size } from '../layout.ts';
import { Window, type WindowProps } from './components.tsx';

export interface Drawn extends Area {
  readonly props: WindowProps;
}

export interface Picture {
  readonly size: Size;
  readonly windows: readonly Drawn[];
  readonly cursor?: { readonly row: number; readonly column: number };
}

const CSI = '\x1b[';

function moveTo(row: number, column: number): string {
  return `${CSI}${row + 1};${column + 1}H`;
}

/**
 * Gives the text that brings the terminal from one picture to the next. ink's own output clears a full
 * screen for every frame, which flickers. So ink draws each window that has changed, and its changed lines are sent.
 */
export class Painter {
  private geometry = '';
  private shown: { readonly props: string; readonly lines: readonly string[] }[] = [];

  /** The terminal shows something else now. */
  forget(): void {
    this.geometry = '';
  }

  paint({ size, windows, cursor }: Picture): string {
    const geometry = JSON.stringify([
      size,
      windows.map(({ top, left, width, height }) => [top, left, width, height]),
    ]);
    const isFresh = geometry !== this.geometry;
    this.geometry = geometry;
    if (isFresh) this.shown = [];
    const changes = windows.map((window, index) => this.paintWindow(window, index)).join('');
    const placeCursor = cursor ? `${moveTo(cursor.row, cursor.column)}${CSI}?25h` : '';
    return `${CSI}?25l${isFresh ? `${CSI}0m${CSI}2J` : ''}${changes}${placeCursor}`;
  }

  private paintWindow({ top, left, width, height, props }: Drawn, index: number): string {
    const before = this.shown.at(index);
    const described = JSON.stringify(props);
    if (before?.props === described) return '';
    const drawn = renderToString(<Window {...props} />, { columns: width }).split('\n');
    const lines = Array.from({ length: height }, (_, row) => drawn[row] ?? '');
    this.shown[index] = { props: described, lines };
    return lines
      .map((line, row) =>
        line === before?.lines[row] ? '' : `${moveTo(top + row, left)}${CSI}${width}X${line}`,
      )
      .join('');
  }
}

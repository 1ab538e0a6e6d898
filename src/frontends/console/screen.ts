import { booleanSetting, limitSetting, type Setting, type Settings } from '../../support/settings.ts';
import type { MainThread } from '../threads/main-thread.ts';

const HEIGHT = limitSetting(
  'height',
  0,
  Infinity,
  "How many lines are printed before the pager asks whether to go on.\nIt follows the terminal's size until you set it.",
  'Number of lines gdb thinks are in a page is %s.',
);

const WIDTH = limitSetting(
  'width',
  0,
  Infinity,
  "How many columns a line has before it is broken at a readable place.\nIt follows the terminal's size until you set it.",
  'Number of characters gdb thinks are in a line is %s.',
);

const PAGINATION = booleanSetting(
  'pagination',
  true,
  'Whether long output pauses after each screenful.',
  'State of pagination is %s.',
);

export const SCREEN_SETTINGS: readonly Setting[] = [HEIGHT, WIDTH, PAGINATION];

const LARGEST_SIZE = 32767;
const USUAL = { columns: 80, rows: 24 };

export function isDumbTerminal(): boolean {
  return (process.env.TERM || 'dumb') === 'dumb';
}

/** The size of the screen: what the terminal says, unless the user has said otherwise. */
export class Screen {
  /** What scrolls off can be scrolled back to, so there is no need to pause. */
  hasScrollback = false;
  private measured = { columns: 0, rows: 0 };
  private readonly chosen = new Set<Setting>();

  /** Without `terminal`, the output goes elsewhere. In a batch run, and for MI, there is no screen at all. */
  constructor(
    private readonly settings: Settings,
    private readonly terminal: MainThread | undefined,
    private readonly isBatch: boolean,
  ) {
    for (const size of [HEIGHT, WIDTH]) {
      settings.onChange(size, () => {
        this.chosen.add(size);
        const value = settings.get(size);
        if (value > LARGEST_SIZE && value < Infinity) settings.set(size, Infinity);
      });
    }
    this.measure();
  }

  /** Where output is wrapped. */
  get width(): number {
    return this.isBatch ? Infinity : this.settings.get(WIDTH);
  }

  /** How many rows fit above the pager's question. */
  get pageRows(): number {
    const height = this.settings.get(HEIGHT);
    const pauses = !this.isBatch && !this.hasScrollback && height > 1 && this.settings.get(PAGINATION);
    return pauses ? height - 1 : Infinity;
  }

  /** Where the terminal itself wraps. */
  get columns(): number {
    return this.measured.columns || this.settings.get(WIDTH);
  }

  measure(): void {
    if (this.isBatch) return;
    const { COLUMNS, LINES, INSIDE_EMACS } = process.env;
    const { columns, rows } = (this.measured = this.terminal?.screenSize() ?? this.measured);
    // A dumb terminal cannot be trusted to wrap after its last column, so that one is left unused.
    this.follow(WIDTH, (columns || Number(COLUMNS) || USUAL.columns) - (isDumbTerminal() ? 1 : 0));
    if (this.terminal && !INSIDE_EMACS) this.follow(HEIGHT, rows || Number(LINES) || USUAL.rows);
  }

  private follow(size: Setting<number>, value: number): void {
    if (this.chosen.has(size) || value < 1 || this.settings.get(size) === value) return;
    this.settings.set(size, value);
    this.chosen.delete(size);
  }
}

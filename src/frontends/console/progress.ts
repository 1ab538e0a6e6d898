import { basename } from 'node:path';
import { visible } from '../../support/text.ts';
import type { Progress } from '../../symbols/options.ts';
import type { DisplayLink } from '../tui/link.ts';

const SAVE_CURSOR = '\x1b7';
const RESTORE_CURSOR = '\x1b8';
const ERASE_REST = '\x1b[K';
/** What does not fit on the line must not wrap, or the screen would scroll under the saved cursor. */
const NO_WRAP = '\x1b[?7l';
const WRAP = '\x1b[?7h';

/** Tells of long indexing: in the status line if the windows are up, and otherwise after the cursor, until it is over. */
export function showProgress(link: DisplayLink, progress: Progress | undefined): void {
  const task =
    progress && `indexing ${visible(basename(progress.path))} (${Math.floor(progress.share * 100)}%)`;
  if (link.isOpen) return link.post({ op: 'task', task });
  link.write(
    task
      ? `${SAVE_CURSOR}${NO_WRAP}[${task}; Ctrl-C stops it]${ERASE_REST}${WRAP}${RESTORE_CURSOR}`
      : ERASE_REST,
  );
  link.flush();
}

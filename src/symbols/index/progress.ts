import type { OpenOptions } from '../options.ts';

const QUIET_MS = 500;
const STEP_MS = 100;

/** Runs long work on a file. The work calls `advance` often, which heeds Ctrl-C and in time tells the user. */
export function withProgress<T>(
  path: string,
  { interrupt, progress }: OpenOptions,
  work: (advance: (share: number) => void) => T,
): T {
  let due = performance.now() + QUIET_MS;
  const shown = { ever: false };
  try {
    return work((share) => {
      interrupt.poll();
      if (performance.now() < due) return;
      due = performance.now() + STEP_MS;
      shown.ever = true;
      progress?.({ path, share });
    });
  } finally {
    if (shown.ever) progress?.(undefined);
  }
}

import { constants, fstatSync, openSync } from 'node:fs';

/**
 * Opens a pipe or terminal on standard input afresh, for reads that do not block. Setting that flag on
 * descriptor 0 would set it for the debugged program and for shell commands too. A socket cannot be opened so.
 */
export function reopenInput(): number | undefined {
  const stats = fstatSync(0);
  if (!stats.isFIFO() && !stats.isCharacterDevice()) return undefined;
  try {
    return openSync('/proc/self/fd/0', constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY);
  } catch {
    return undefined;
  }
}

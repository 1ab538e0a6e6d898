import { readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { decodeText, encodeText, splitLines } from '../../support/text.ts';

/** A history file is gdb's: one command a line, oldest first. */
export function readHistoryFile(path: string): string[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return [];
  return splitLines(decodeText(readFileSync(path))).filter((line) => line !== '');
}

/**
 * Adds to the file as it is now, so that sessions side by side keep each other's commands. The file is
 * replaced in one step, and a full disk leaves the old one whole.
 */
export function appendToHistoryFile(name: string, lines: readonly string[], most: number): void {
  const stats = statSync(name, { throwIfNoEntry: false });
  const kept = [...readHistoryFile(name), ...lines].slice(-most);
  const contents = encodeText(kept.map((line) => `${line}\n`).join(''));
  // Such as /dev/null, which must stay what it is.
  if (stats && !stats.isFile()) return writeFileSync(name, contents);
  const path = stats ? realpathSync(name) : name;
  const partial = `${path}.${process.pid}~`;
  try {
    writeFileSync(partial, contents, { mode: stats?.mode ?? 0o600, flag: 'wx' });
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
}

import { readFileSync, statSync } from 'node:fs';
import { decodeText, encodeText, splitLines } from '../../support/text.ts';
import { replaceFile } from '../../support/files.ts';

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
  const kept = [...readHistoryFile(name), ...lines].slice(-most);
  replaceFile(name, encodeText(kept.map((line) => `${line}\n`).join('')), 0o600);
}

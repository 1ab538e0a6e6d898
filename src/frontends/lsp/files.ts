import { readFileSync, statSync } from 'node:fs';
import { DebuggerError, withFileErrors } from '../../support/errors.ts';
import { decodeSavedFile } from '../../support/text.ts';
import type { CommandFile } from './questions.ts';

const MOST_BYTES = 16 << 20;

export function readCommandFile(path: string): CommandFile {
  const stats = withFileErrors(path, () => statSync(path));
  // Reading a pipe or a device might never end.
  if (!stats.isFile()) throw new DebuggerError(`${path}: Not a regular file.`);
  if (stats.size > MOST_BYTES) throw new DebuggerError(`${path}: A command file may take 16 MiB at most.`);
  const text = decodeSavedFile(withFileErrors(path, () => readFileSync(path)));
  if (text.includes('\0')) throw new DebuggerError(`${path}: Not a text file.`);
  return { path, text };
}

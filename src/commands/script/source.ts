import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { attempt, DebuggerError, withFileErrors } from '../../support/errors.ts';
import { expandTilde } from '../../support/paths.ts';
import { decodeSavedFile, splitLines } from '../../support/text.ts';
import type { Session } from '../session.ts';
import { nextLine } from './reader.ts';
import { warn } from '../../support/output.ts';

const MOST_SOURCE_NESTING = 100;

class Nesting {
  depth = 0;
}

/** Runs a command file. An error ends it, and names the file and line. */
export function sourceFile(session: Session, name: string, shownAs?: string): void {
  const path = expandTilde(name);
  const bytes = attempt(() =>
    withFileErrors(path, () => readFileSync(resolve(session.debug.directory, path))),
  );
  if (bytes instanceof DebuggerError && session.fromUser) throw bytes;
  // An init file that names one that is not there goes on, as it does in gdb.
  if (bytes instanceof DebuggerError) return warn(session.out, bytes.message.replace(/\.$/, ''));
  const lines = splitLines(decodeSavedFile(bytes));
  const nesting = session.state(Nesting);
  if (nesting.depth >= MOST_SOURCE_NESTING)
    throw new DebuggerError(`Command files are nested more than ${MOST_SOURCE_NESTING} deep.`);
  const outer = session.input;
  let count = 0;
  session.input = { isFile: true, next: () => (count < lines.length ? lines[count++] : undefined) };
  nesting.depth++;
  try {
    for (let line = nextLine(session.input, ''); line !== undefined; line = nextLine(session.input, '')) {
      session.execute(line, false);
      session.interpreter.runBreakpointCommands();
    }
  } catch (error) {
    if (!(error instanceof DebuggerError)) throw error;
    throw new DebuggerError(`${shownAs ?? path}:${count}: Error in sourced command file:\n${error.message}`);
  } finally {
    session.input = outer;
    nesting.depth--;
  }
}

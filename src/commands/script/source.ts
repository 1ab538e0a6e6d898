import { resolve } from 'node:path';
import { attempt, DebuggerError } from '../../support/errors.ts';
import { readTextFile } from '../../support/files.ts';
import { expandTilde } from '../../support/paths.ts';
import type { ScriptPlace } from '../../support/script.ts';
import { decodeSavedFile, splitLines } from '../../support/text.ts';
import { CheckFailed } from '../checks/results.ts';
import type { Session } from '../session.ts';
import { nextLine } from './reader.ts';
import { warn } from '../../support/output.ts';

const MOST_SOURCE_NESTING = 100;

class Nesting {
  depth = 0;
}

function sourceModule({ runModule }: Session, path: string): void {
  if (!runModule) throw new DebuggerError('This front end cannot run JavaScript.');
  runModule(path);
}

/** Runs a command file. An error ends it, and names the file and line. */
export function sourceFile(session: Session, name: string, shownAs?: string): void {
  const path = expandTilde(name);
  const bytes = attempt(() => readTextFile(resolve(session.debug.directory, path), path));
  if (bytes instanceof DebuggerError && session.fromUser) throw bytes;
  // An init file that names one that is not there goes on, as it does in gdb.
  if (bytes instanceof DebuggerError) return warn(session.out, bytes.message.replace(/\.$/, ''));
  if (path.endsWith('.mjs')) return sourceModule(session, resolve(session.debug.directory, path));
  const lines = splitLines(decodeSavedFile(bytes));
  const nesting = session.state(Nesting);
  if (nesting.depth >= MOST_SOURCE_NESTING)
    throw new DebuggerError(`Command files are nested more than ${MOST_SOURCE_NESTING} deep.`);
  const outer = session.input;
  let count = 0;
  const outerPlace = session.interpreter.place;
  const place = (): ScriptPlace => ({ file: shownAs ?? path, line: count });
  session.input = { isFile: true, next: () => (count < lines.length ? lines[count++] : undefined), place };
  nesting.depth++;
  try {
    for (let line = nextLine(session.input, ''); line !== undefined; line = nextLine(session.input, '')) {
      session.interpreter.place = place();
      session.execute(line, false);
      session.interpreter.runBreakpointCommands();
    }
  } catch (error) {
    if (!(error instanceof DebuggerError) || error instanceof CheckFailed) throw error;
    throw new DebuggerError(`${shownAs ?? path}:${count}: Error in sourced command file:\n${error.message}`);
  } finally {
    session.input = outer;
    session.interpreter.place = outerPlace;
    nesting.depth--;
  }
}

import { resolve } from 'node:path';
import { attempt, DebuggerError } from '../../support/errors.ts';
import { replaceFile } from '../../support/files.ts';
import { expandTilde } from '../../support/paths.ts';
import { encodeText, visible } from '../../support/text.ts';
import type { Session } from '../session.ts';

/** Prints lines, or writes them to a file if one is named. */
export function report(session: Session, lines: Iterable<string>, name?: string): void {
  const { debug } = session;
  let text = '';
  for (const line of lines) {
    debug.interrupt.poll();
    if (name) text += `${line}\n`;
    else session.print(`${visible(line)}\n`);
  }
  const fault =
    name && attempt(() => replaceFile(resolve(debug.directory, expandTilde(name)), encodeText(text)));
  if (fault instanceof DebuggerError) throw new DebuggerError(`${name}: ${fault.message}.`);
}

import { LISTSIZE } from '../../control/settings.ts';
import { DebuggerError } from '../../support/errors.ts';
import type { Declaration } from '../../symbols/model.ts';
import type { Session } from '../session.ts';
import { runShell } from '../support/basics.ts';
import type { Command } from '../table/command.ts';
import { completeLocation } from '../table/complete-location.ts';
import { describePosition, printAddressHeading, takePositions } from './list.ts';
import { Listing } from './source-lines.ts';

/** The line of the last stop, or else the middle of the last listing. */
function presentLine(session: Session): Declaration {
  const { sources } = session.debug;
  const { shown } = session.state(Listing);
  const { file, line } = sources.currentOrMain();
  if (shown) return { file, line: Math.ceil((shown.first + shown.last) / 2) };
  const size = sources.current ? 0 : session.settings.get(LISTSIZE);
  return { file, line: line + (Number.isFinite(size) ? Math.floor(size / 2) : 0) };
}

function namedLine(session: Session, args: string): Declaration | undefined {
  const { places, rest } = takePositions(session, args);
  if (rest) throw new DebuggerError('Junk at end of line specification.');
  if (places.length > 1) {
    session.print(`Specified line is ambiguous:\n${places.map(describePosition).join('')}`);
    return undefined;
  }
  const place = places.at(0);
  if (place && args[0] === '*') printAddressHeading(session, place);
  return place?.position;
}

function edit(session: Session, args: string): void {
  const position = args ? namedLine(session, args) : presentLine(session);
  if (!position) return;
  // EDITOR is the user's own shell text. The path comes from the program, and must stay one word.
  const path = session.debug.sources.fullName(position.file).replaceAll("'", "'\\''");
  runShell(
    session,
    `${process.env.EDITOR || '/bin/ex'} +${position.line} '${/^[-+]/.test(path) ? './' : ''}${path}'`,
    { isInteractive: true },
  );
}

export const EDIT_COMMAND: Command = {
  name: 'edit',
  helpClass: 'files',
  help: 'Open a source file in the editor that EDITOR names.\nUsage: edit [LOCATION]\nAlone, it opens the line of the last stop or listing. The editor is given "+LINE FILE".',
  repeat: false,
  complete: completeLocation,
  run: edit,
};

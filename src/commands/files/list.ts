import { parseLocation } from '../../control/locations/spec.ts';
import { LISTSIZE } from '../../control/settings.ts';
import { NO_SYMBOL_TABLE } from '../../expr/names.ts';
import { hex } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import { visible } from '../../support/text.ts';
import type { Declaration } from '../../symbols/model.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeLocation } from '../table/complete-location.ts';
import { findPositions, type SourcePosition } from './positions.ts';
import { Listing } from './source-lines.ts';

function printAround(session: Session, { file, line }: Declaration): void {
  const size = session.settings.get(LISTSIZE);
  const first = Math.max(1, line - Math.floor(size / 2));
  session.state(Listing).print(file, first, first + size - 1);
}

/** `list`, `list +` and `list -`. */
function listMore(session: Session, backward: boolean): void {
  const listing = session.state(Listing);
  const size = session.settings.get(LISTSIZE);
  const current = session.debug.sources.currentOrMain();
  const { file, line } = current;
  const { shown } = listing;
  // With room for one line, a backward listing must not show the current one again.
  if (!shown) return printAround(session, backward && size === 1 ? { file, line: line - 1 } : current);
  if (!backward) return listing.print(file, shown.last + 1, shown.last + size);
  if (shown.first === 1) throw new DebuggerError(`Already at the start of ${visible(file.name)}.`);
  listing.print(file, Math.max(1, shown.first - size), shown.first - 1);
}

export function describePosition({ position, name }: SourcePosition): string {
  return `file: "${visible(position?.file.name ?? '')}", line number: ${position?.line}, symbol: "${visible(name ?? '???')}"\n`;
}

/** The places that the start of some text names, and the rest of the text. */
export function takePositions(
  session: Session,
  text: string,
  origin?: Declaration,
): { places: SourcePosition[]; typed: string; rest: string } {
  const { spec, rest } = parseLocation(text, session.debug.context());
  const places = spec ? findPositions(session, spec, origin) : [];
  const [first] = places;
  if (first && places.every(({ position }) => !position)) {
    throw new DebuggerError(
      spec?.address === undefined
        ? `No line number known for ${spec?.text}.`
        : `No source file for address ${hex(first.address ?? 0n)}.`,
    );
  }
  return { places: places.filter(({ position }) => position), typed: spec?.text ?? '', rest };
}

export function printAddressHeading(session: Session, { address = 0n, position }: SourcePosition): void {
  const owner = session.debug.inferior.space.codeAt(address).function();
  const place = `${visible(position?.file.name ?? '')}:${position?.line}`;
  session.print(`${hex(address)} is ${owner ? `in ${visible(owner.name)} (${place})` : `at ${place}`}.\n`);
}

function listRange(session: Session, from: ReturnType<typeof takePositions>): void {
  const first = from.places[0]?.position;
  const ambiguous = ({ places, typed }: typeof from, which: string): boolean => {
    if (places.length > 1)
      session.print(
        `Specified ${which} line '${typed}' is ambiguous:\n${places.map(describePosition).join('')}`,
      );
    return places.length > 1;
  };
  if (ambiguous(from, 'first')) return;
  const to = takePositions(session, from.rest.slice(1), first);
  if (ambiguous(to, 'last')) return;
  if (to.rest) throw new DebuggerError('Junk at end of line specification.');
  const last = to.places[0]?.position;
  const file = (first ?? last)?.file;
  if (!file) throw new DebuggerError('Two empty args do not say what lines to list.');
  if (last && last.file.path !== file.path)
    throw new DebuggerError('Specified first and last lines are in different files.');
  const size = session.settings.get(LISTSIZE);
  const start = Math.max(1, first?.line ?? (last?.line ?? 1) - size + 1);
  session.state(Listing).print(file, start, last?.line ?? start + size - 1);
}

function list(session: Session, args: string): void {
  if (args === '' || args === '+' || args === '-') return listMore(session, args === '-');
  if (!session.debug.inferior.space.modules.some((module) => module.hasDebugInfo))
    throw new DebuggerError(NO_SYMBOL_TABLE);
  const from = takePositions(session, args);
  // Enter goes on from here, rather than showing the same lines again.
  if (session.fromUser) session.repeatLine = 'list';
  if (args[0] === '*' && from.places[0]) printAddressHeading(session, from.places[0]);
  if (from.rest[0] === ',') return listRange(session, from);
  if (from.rest) throw new DebuggerError('Junk at end of line specification.');
  for (const place of from.places) {
    if (from.places.length > 1) session.print(describePosition(place));
    if (place.position) printAround(session, place.position);
  }
}

export const LIST_COMMAND: Command = {
  name: 'list',
  aliases: ['l'],
  helpClass: 'files',
  help: `Show source lines.
Usage: list [+|-|LOCATION|FIRST,LAST|FIRST,|,LAST]
Alone it shows the lines around the last stop, or after the last listing; "-" shows those before.
A LOCATION, as "break" takes it or the name of a variable, shows the lines around it.
"set listsize" says how many.`,
  complete: completeLocation,
  run: list,
};

import { entriesForLine } from '../../control/locations/lines.ts';
import { parseLocation } from '../../control/locations/spec.ts';
import { printAddress } from '../../expr/print/address.ts';
import { DebuggerError, orUndefined } from '../../support/errors.ts';
import { visible } from '../../support/text.ts';
import type { Declaration } from '../../symbols/model.ts';
import { Examiner } from '../data/memory/examine.ts';
import type { Session } from '../session.ts';
import { markPosition } from '../stack/print-frame.ts';
import type { Command } from '../table/command.ts';
import { completeLocation } from '../table/complete-location.ts';
import { findPositions, type SourcePosition } from './positions.ts';
import { Listing } from './source-lines.ts';

/** The code of a line. It is empty if the line has none, and then lies where the next line's does. */
function codeRange(
  { debug }: Session,
  { file, line }: Declaration,
  address: bigint | undefined,
): { start: bigint; end: bigint } | undefined {
  const start = address ?? entriesForLine([file], line)[0]?.start;
  if (start === undefined) return undefined;
  const entry = debug.inferior.space.codeAt(start).line();
  return entry?.line === line ? entry : { start, end: start };
}

function describeLine(session: Session, { position, address }: SourcePosition): void {
  const { out, debug } = session;
  const show = (lead: string, at: bigint): void => {
    out.text(lead);
    printAddress(debug.inferior, at, out);
  };
  if (!position) {
    out.text('No line number information available');
    if (address !== undefined) show(' for address ', address);
    return out.text(address === undefined ? '.\n' : '\n');
  }
  const range = codeRange(session, position, address);
  const name = `"${visible(debug.sources.displayName(position.file))}"`;
  if (!range) return out.text(`Line number ${position.line} is out of range for ${name}.\n`);
  const empty = range.start === range.end;
  out.text(`Line ${position.line} of ${name}`);
  out.wrapPoint(2);
  show(empty ? ' is at address ' : ' starts at address ', range.start);
  out.wrapPoint(2);
  if (!empty) show(' and ends at ', range.end);
  out.text(empty ? ' but contains no code.\n' : '.\n');
  session.state(Examiner).pointAt(range.start);
  // Enter then describes the next line.
  debug.sources.current = { file: position.file, line: position.line + 1 };
  session.state(Listing).shown = { first: position.line, last: position.line };
  markPosition(session, position, range.start, false);
}

function infoLine(session: Session, args: string): void {
  const { debug } = session;
  const { spec, rest } = parseLocation(args, debug.context());
  if (rest) throw new DebuggerError(`Junk at end of line specification: ${rest}`);
  if (spec && session.fromUser) session.repeatLine = 'info line';
  for (const place of spec ? findPositions(session, spec) : [{ position: debug.sources.current }])
    describeLine(session, place);
}

function infoSource(session: Session): void {
  const { sources } = session.debug;
  const file = sources.current?.file;
  if (!file) return session.print('No current source file.\n');
  const { unit } = file;
  const count = orUndefined(() => sources.read(file))?.lines.length;
  const lines = [
    `Current source file is ${file.name}`,
    unit.directory && `Compilation directory is ${unit.directory}`,
    count !== undefined && `Located in ${sources.fullName(file)}`,
    count !== undefined && `Contains ${count} line${count === 1 ? '' : 's'}.`,
    `Source language is ${session.debug.languages.of(unit)}.`,
    `Producer is ${unit.producer ?? 'unknown'}.`,
    `Compiled with DWARF ${unit.dwarfVersion} debugging format.`,
    `${unit.macros ? 'Includes' : 'Does not include'} preprocessor macro info.`,
  ];
  for (const line of lines) if (line) session.print(`${visible(line)}\n`);
}

export const SOURCE_COMMANDS: readonly Command[] = [
  {
    name: 'info line',
    help: 'Show the addresses of the code for a source line.\nUsage: info line [LOCATION]\n"x" then looks at the first of them, and $_ holds it.',
    complete: completeLocation,
    run: infoLine,
  },
  {
    name: 'info source',
    help: 'Describe the current source file, and how it was compiled.',
    run: infoSource,
  },
];

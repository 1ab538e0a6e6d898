import type { Recognizer } from '../../expr/printers/printer.ts';
import { DebuggerError } from '../../support/errors.ts';
import { visible } from '../../support/text.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';

/** Every printer is global: none comes and goes with a library. */
const PLACE = 'global';
const USAGE = 'pretty-printer [PLACE [GROUP[;NAME]]]';
const DETAILS =
  'Each argument is a regular expression that must match at the start. The only place is "global".';

function startsLike(pattern: string): RegExp {
  try {
    return new RegExp(`^(?:${pattern})`);
  } catch {
    throw new DebuggerError(`Invalid regular expression: ${visible(pattern)}`);
  }
}

function selected({ debug }: Session, args: string): Recognizer[] {
  const [place = '', names = '', extra] = args.trim().split(/\s+/);
  if (extra !== undefined) throw new DebuggerError('Too many arguments.');
  const [group, name = /^/] = names.split(';').map(startsLike);
  if (!startsLike(place).test(PLACE)) return [];
  return debug.printers.all.filter((each) => group.test(each.group) && name.test(each.name));
}

function info(session: Session, args: string): void {
  const lines = new Map<string, string[]>();
  for (const each of selected(session, args)) {
    const line = `    ${visible(each.name)}${session.debug.printers.isEnabled(each) ? '' : ' [disabled]'}\n`;
    lines.set(each.group, [...(lines.get(each.group) ?? []), line]);
  }
  if (lines.size > 0) session.print(`${PLACE} pretty-printers:\n`);
  for (const [group, names] of lines) session.print(`  ${visible(group)}\n${names.sort().join('')}`);
}

function setEnabled(session: Session, args: string, enabled: boolean): void {
  const { printers } = session.debug;
  const changed = selected(session, args).filter((each) => printers.isEnabled(each) !== enabled);
  for (const each of changed) printers.setEnabled(each, enabled);
  const count = printers.all.filter((each) => printers.isEnabled(each)).length;
  session.print(
    `${changed.length} printer${changed.length === 1 ? '' : 's'} ${enabled ? 'en' : 'dis'}abled\n`,
  );
  session.print(`${count} of ${printers.all.length} printers enabled\n`);
}

export const PRINTER_COMMANDS: readonly Command[] = [
  {
    name: 'info pretty-printer',
    help: `List the printers for containers.\nUsage: info ${USAGE}\n${DETAILS}`,
    run: info,
  },
  {
    name: 'enable pretty-printer',
    help: `Use some printers again.\nUsage: enable ${USAGE}\n${DETAILS}`,
    run: (session, args) => setEnabled(session, args, true),
  },
  {
    name: 'disable pretty-printer',
    help: `Stop using some printers, so that their types show their members.\nUsage: disable ${USAGE}\n${DETAILS}`,
    run: (session, args) => setEnabled(session, args, false),
  },
];

import { DebuggerError, orUndefined } from '../../support/errors.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeCommandName } from '../table/completers.ts';
import type { Entry, Resolved } from '../table/table.ts';

export function warnIfDeprecated(session: Session, { entry, named }: Resolved): void {
  const isDue = ({ deprecation }: Entry): boolean => deprecation !== undefined && !deprecation.hasWarned;
  const due = isDue(entry) ? entry : isDue(named) ? named : undefined;
  if (!due) return;
  const [name, alias] = [entry, named].map(({ command }) => command.name);
  const subject =
    due === entry
      ? `command '${name}'${named === entry ? '' : ` (${alias})`}`
      : `'${alias}', an alias for the command '${name}',`;
  const replacement = due.deprecation?.replacement;
  session.print(
    `Warning: ${subject} is deprecated.\n${replacement ? `Use '${replacement}'.` : 'No alternative known.'}\n\n`,
  );
  for (const { deprecation } of [entry, named]) if (deprecation) deprecation.hasWarned = true;
}

function mark(session: Session, name: string, deprecation: Entry['deprecation']): void {
  const found = orUndefined(() => session.table.resolve(name));
  if (!found || found.entry === session.table.root)
    throw new DebuggerError(`Can't find command '${name}' to deprecate.`);
  found.named.deprecation = deprecation;
}

function requireName(args: string, verb: string): string {
  if (!args)
    throw new DebuggerError(`"maintenance ${verb}" takes an argument, \nthe command you want to ${verb}.`);
  return args;
}

export const DEPRECATION_COMMANDS: readonly Command[] = [
  {
    name: 'maintenance deprecate',
    help: 'Mark a command or an alias as out of date, so that its next use draws a warning.\nUsage: maintenance deprecate COMMAND ["REPLACEMENT"]',
    complete: completeCommandName,
    run(session, args) {
      const [name, replacement] = requireName(args, 'deprecate').split('"');
      mark(session, name.trim(), { replacement });
    },
  },
  {
    name: 'maintenance undeprecate',
    help: 'Take that mark away.\nUsage: maintenance undeprecate COMMAND',
    complete: completeCommandName,
    run: (session, args) => mark(session, requireName(args, 'undeprecate'), undefined),
  },
];

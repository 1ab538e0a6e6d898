import { checkOptions } from '../../commands/options.ts';
import { settingOf } from '../../commands/support/set-show.ts';
import { parseSettingValue } from '../../commands/support/setting-values.ts';
import type { Resolved } from '../../commands/table/table.ts';
import { attempt, DebuggerError } from '../../support/errors.ts';
import { type DrySession, Unknowable } from './dry-session.ts';
import type { Problem } from './questions.ts';

export interface Fault extends Omit<Problem, 'range'> {
  /** A command that the checker has not seen would put it right. */
  readonly isAboutName?: boolean;
}

/** From the first word that holds an argument of a user-defined command. */
const SUBSTITUTED = /(?<!\S)\S*\$arg(?:c|\d).*$/s;

/** What is wrong with one command, as far as can be told without a program. */
export function checkCommand(session: DrySession, line: string): Fault | undefined {
  const text = line.replace(SUBSTITUTED, '');
  const found = attempt(() => session.table.resolve(text));
  if (found instanceof DebuggerError) return { severity: 'error', message: found.message, isAboutName: true };
  const { unavailable, block, help } = found.entry.command;
  // A block of Python is skipped, and the file goes on.
  if (unavailable) return block && !found.args ? undefined : { severity: 'warning', message: help };
  if (text !== line) return undefined;
  try {
    return checkArguments(session, found);
  } catch (error) {
    if (error instanceof DebuggerError) return { severity: 'error', message: error.message };
    if (!(error instanceof Unknowable)) throw error;
    if (!/^[a-z]+$/.test(error.expression)) return undefined;
    const message = `"${error.expression}" is not a number, unless the program has a variable of that name.`;
    return { severity: 'warning', message };
  }
}

function checkArguments(session: DrySession, { entry, args }: Resolved): Fault | undefined {
  const { name, complete, helpClass } = entry.command;
  const setting = settingOf(entry);
  if (helpClass === 'user-defined') return undefined;
  if (setting && name.startsWith('set ')) parseSettingValue(session, setting, args);
  else if (name === 'set') return checkAssignment(args);
  else if (name === 'with') {
    const [, change, command] = /^(.*?)(?:\s--(?:\s+(.*))?)?$/s.exec(args) ?? [];
    return checkCommand(session, `set ${change}`) ?? checkCommand(session, command ?? '');
  } else checkOptions(session, args, complete);
  return undefined;
}

/** `set` takes what names no setting for an expression, which is then meant to change something. */
function checkAssignment(args: string): Fault | undefined {
  const [word] = /^[a-z][\w-]*/i.exec(args) ?? [];
  if (!word || /=|\+\+|--|\(/.test(args)) return undefined;
  const message = `There is no setting "${word}", and this is not an assignment.`;
  return { severity: 'error', message, isAboutName: true };
}

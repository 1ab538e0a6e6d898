import { DebuggerError } from '../../support/errors.ts';
import { completeOptions, type OptionTable, parseOptions } from '../options.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeCommand, shifted } from '../table/completion.ts';
import { type Entry, firstWord } from '../table/table.ts';

const OPTIONS: OptionTable = { a: 'flag' };

/** An alias of several words names a subcommand, and lives under the same prefix. */
function checkPrefix({ table }: Session, words: readonly string[], target: Entry): void {
  if (words.length === 1) return;
  if (target.command.name.split(' ').length !== words.length)
    throw new DebuggerError('Mismatched command length between ALIAS and COMMAND.');
  if (table.resolve(words.slice(0, -1).join(' ')).entry !== target.parent)
    throw new DebuggerError('ALIAS and COMMAND prefixes do not match.');
}

function alias(session: Session, args: string): void {
  const { table } = session;
  const [, left, right] = /^([^=]*?)\s*=\s*(.*)$/s.exec(parseOptions(session, args, OPTIONS).rest) ?? [];
  if (!left || !right) throw new DebuggerError('Usage: alias [-a] [--] ALIAS = COMMAND [DEFAULT-ARGS...]');
  const words = left.split(/\s+/);
  const invalid = words.find((word) => firstWord(word) !== word);
  if (invalid)
    throw new DebuggerError(`Invalid command ${words.length > 1 ? 'element ' : ''}name: ${invalid}`);
  const found = table.resolve(right);
  const named = table.named(right.split(/\s+/)[0]);
  if (named?.alias?.args) throw new DebuggerError('Cannot define an alias of an alias that has default args');
  checkPrefix(session, words, found.entry);
  const parent = words.length > 1 ? found.entry.parent : table.root;
  const old = parent?.children.get(words[words.length - 1]);
  if (old && !old.command.givesWay)
    throw new DebuggerError(
      old.alias ? `Alias already exists: ${left}` : `Alias ${left} is the name of an existing command`,
    );
  table.addAlias(`${parent?.command.name} ${words.at(-1)}`.trim(), found.entry, found.args, {
    helpClass: 'aliases',
  });
}

export const ALIAS_COMMAND: Command = {
  name: 'alias',
  helpClass: 'support',
  help: 'Give a command another name, perhaps with some of its arguments.\nUsage: alias [-a] [--] NAME = COMMAND [ARGUMENTS]\nThe arguments go before those that NAME is given.',
  complete: completeOptions(OPTIONS, (session, text) => {
    const start = text.indexOf('=') + 1;
    return shifted(completeCommand(session, text.slice(start), undefined, start === 0), start);
  }),
  run: alias,
};

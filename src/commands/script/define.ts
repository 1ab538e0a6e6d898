import { DebuggerError, orUndefined } from '../../support/errors.ts';
import { warn } from '../../support/output.ts';
import type { Script } from '../../support/script.ts';
import { requireArgument } from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeCommandName, completeExpression } from '../table/completers.ts';
import { type Entry, firstWord } from '../table/table.ts';
import { formatScript } from './reader.ts';

interface UserCommand extends Command {
  readonly body?: Script;
}

function isUserDefined({ command, alias }: Entry): boolean {
  return !alias && command.helpClass === 'user-defined';
}

/** Splits at spaces outside quotes. The quotes stay, since the words are put into commands as they are. */
function splitArguments(text: string): string[] {
  return text.match(/(?:\\.?|'(?:[^'\\]|\\.)*'?|"(?:[^"\\]|\\.)*"?|[^\s\\'"])+/gs) ?? [];
}

/** The full name that a new command would have, and the command that has it now. */
export function placeOfNewCommand(
  { table }: Session,
  typed: string,
): { name: string; parent: Entry; word: string; old?: Entry } {
  const words = requireArgument(typed, 'name of command to define').split(/\s+/);
  const word = words.pop() ?? '';
  const prefix = words.length > 0 ? table.resolve(words.join(' ')) : { entry: table.root, args: '' };
  if (!prefix.entry.isPrefix || prefix.args)
    throw new DebuggerError(`"${words.join(' ')}" is not a prefix command.`);
  const valid = /^[!|]/.test(word) ? '' : firstWord(word);
  if (valid !== word) throw new DebuggerError(`Junk in argument list: "${word.slice(valid.length)}"`);
  const parent = prefix.entry;
  return { name: `${parent.command.name} ${word}`.trim(), parent, word, old: parent.children.get(word) };
}

function mayReplace(session: Session, old: Entry, word: string): void {
  const { body, isPrefix, unavailable, givesWay } = old.command as UserCommand;
  if (unavailable || givesWay || (isUserDefined(old) && !body?.length)) return;
  if (!isUserDefined(old) && old.isPrefix)
    throw new DebuggerError(`Can't redefine built-in prefix command "${word}".`);
  const subject = isUserDefined(old)
    ? `Redefine command "${word}"? `
    : `Really redefine built-in command "${word}"? `;
  if (session.confirm(isPrefix ? `Keeping subcommands of prefix command "${word}".\n${subject}` : subject))
    return;
  throw new DebuggerError(`${isUserDefined(old) ? 'Command' : 'Built-in command'} "${word}" not redefined.`);
}

function checkHook(session: Session, parent: Entry, word: string, typed: string): void {
  const [, hooked] = /^hook(?:post)?-(.+)$/.exec(word) ?? [];
  if (!hooked) return;
  session.interpreter.hasHooks = true;
  if (parent.children.has(hooked)) return;
  warn(session.out, `Your new \`${typed}' command does not hook any existing command.`);
  if (!session.confirm('Proceed? ')) throw new DebuggerError('Not confirmed.');
}

function define(session: Session, args: string): void {
  const { name, parent, word, old } = placeOfNewCommand(session, args);
  if (old) mayReplace(session, old, word);
  checkHook(session, parent, word, args);
  const body = session.interpreter.takeBody('commands', `Type commands for definition of "${args}".`);
  const kept = old && isUserDefined(old) ? old.command : undefined;
  const command: UserCommand = {
    name,
    helpClass: 'user-defined',
    help: kept?.help ?? 'User-defined.',
    isPrefix: kept?.isPrefix,
    complete: completeExpression,
    body,
    run:
      body.length > 0 || !kept?.isPrefix
        ? (caller, text) => caller.interpreter.call(body, splitArguments(text))
        : undefined,
  };
  session.table.add(command);
}

function definePrefix(session: Session, args: string): void {
  const { name, word, old } = placeOfNewCommand(session, args);
  if (old && !isUserDefined(old) && !old.command.givesWay)
    throw new DebuggerError(`Command "${word}" is built-in.`);
  const run = (old?.command as UserCommand | undefined)?.body?.length ? old?.command.run : undefined;
  session.table.add({
    name,
    helpClass: 'user-defined',
    help: 'User-defined.',
    ...(old && isUserDefined(old) && old.command),
    isPrefix: true,
    run,
  });
}

function document(session: Session, args: string): void {
  const { old } = placeOfNewCommand(session, args);
  const entry = old ?? orUndefined(() => session.table.resolve(args))?.entry;
  if (!entry) throw new DebuggerError(`Undefined command: "${args}".`);
  if (!isUserDefined(entry) && entry.command.helpClass !== 'aliases') {
    throw new DebuggerError(`${entry.alias ? 'Alias' : 'Command'} "${args}" is built-in.`);
  }
  const lines = session.interpreter.takeBody('text', `Type documentation for "${args}".`);
  entry.command = { ...entry.command, help: lines.map(({ text }) => text).join('\n') };
}

function printDefinition(session: Session, entry: Entry): void {
  const { name, body, isPrefix } = entry.command as UserCommand;
  if (isUserDefined(entry))
    session.print(
      `User ${isPrefix ? 'prefix ' : ''}command "${name}":\n${body ? `${formatScript(body, '  ')}\n` : ''}`,
    );
  for (const child of entry.subcommands) printDefinition(session, child);
}

function showUser(session: Session, args: string): void {
  const entry = args ? session.table.resolve(args).entry : session.table.root;
  if (args && !isUserDefined(entry)) throw new DebuggerError('Not a user command.');
  printDefinition(session, entry);
}

export const DEFINE_COMMANDS: readonly Command[] = [
  {
    name: 'define',
    helpClass: 'support',
    help: `Define a command of your own.
Usage: define NAME
Its commands follow, one a line, and then "end". In them $arg0, $arg1 and so on stand for
the words that it is given, and $argc for their number.
A command named hook-NAME runs before the command NAME, hookpost-NAME after it, and
hook-stop whenever the program stops.`,
    block: 'commands',
    complete: completeCommandName,
    run: define,
  },
  {
    name: 'define-prefix',
    helpClass: 'support',
    help: 'Let a command of your own have subcommands.\nUsage: define-prefix NAME',
    run: definePrefix,
  },
  {
    name: 'document',
    helpClass: 'support',
    help: 'Write the help of a command or alias of your own.\nUsage: document NAME\nThe text follows, and then "end".',
    block: 'text',
    complete: completeCommandName,
    run: document,
  },
  {
    name: 'dont-repeat',
    helpClass: 'support',
    help: 'Keep Enter from running the present user-defined command again.',
    run: (session) => (session.repeatLine = undefined),
  },
  {
    name: 'show user',
    help: 'Show the definitions of your own commands.\nUsage: show user [NAME]',
    complete(session, text) {
      const { start, candidates } = completeCommandName(session, text);
      const hasOwn = (entry: Entry | undefined): boolean =>
        !!entry && (isUserDefined(entry) || entry.subcommands.some(hasOwn));
      return {
        start,
        candidates: candidates.filter((word) =>
          hasOwn(orUndefined(() => session.table.resolve(text.slice(0, start) + word))?.entry),
        ),
      };
    },
    run: showUser,
  },
  {
    name: 'stop',
    helpClass: 'obscure',
    help: 'Do nothing: this name is for hook-stop, which runs whenever the program stops.',
    run: () => undefined,
  },
];

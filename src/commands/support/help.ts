import { compareText } from '../../support/text.ts';
import type { Session } from '../session.ts';
import type { Command, HelpClass } from '../table/command.ts';
import { completeCommandName, completeWords } from '../table/completers.ts';
import type { Entry } from '../table/table.ts';
import { DebuggerError } from '../../support/errors.ts';
import { basicRegExp } from '../arguments.ts';
import { parseOptions } from '../options.ts';

export const HELP_CLASSES: Readonly<Record<HelpClass, string>> = {
  aliases: 'Other names that you have given to commands.',
  breakpoints: 'Choosing where the program stops.',
  data: 'Looking at values and changing them.',
  files: 'Programs, libraries and their source.',
  internals: 'Looking inside the debugger.',
  obscure: 'Things seldom needed.',
  running: 'Starting, stepping and ending the program.',
  stack: 'Frames, and their variables.',
  status: 'The state of the program and of the debugger.',
  support: 'Help, scripts and the shell.',
  'text-user-interface': 'Windows for the source, registers and more.',
  tracepoints: 'Collecting data without stopping the program.',
  'user-defined': 'Commands that you have defined.',
};

const HINTS = [
  'Type "apropos word" to search for commands related to "word".',
  'Type "apropos -v word" for full documentation of commands related to "word".',
  'Command name abbreviations are allowed if unambiguous.\n',
].join('\n');

function summaryOf({ help }: Command): string {
  return help.split('\n', 1)[0];
}

/** The aliases that the user has given a command. */
function userAliases({ table }: Session, target: Entry): Entry[] {
  return [...table.aliases()].filter(
    (entry) => entry.target === target && entry.command.helpClass === 'aliases' && !entry.deprecation,
  );
}

function printAliasDefinitions(session: Session, aliases: readonly Entry[]): void {
  for (const { command, alias } of aliases) {
    if (alias?.args) session.print(`  alias ${command.name} = ${alias.target.command.name} ${alias.args}\n`);
  }
}

function namesOf(session: Session, entry: Entry): string {
  const { name, aliases = [] } = entry.command;
  const own = entry.alias ? [] : userAliases(session, entry).filter(({ command }) => !command.help);
  return [name, ...own.map(({ command }) => command.name).reverse(), ...aliases].join(', ');
}

function listCommands(session: Session, entries: readonly Entry[]): void {
  for (const entry of entries) {
    session.out.field('name', namesOf(session, entry), 'title');
    session.print(` -- ${summaryOf(entry.command.help ? entry.command : entry.target.command)}\n`);
    printAliasDefinitions(session, entry.alias ? [entry] : userAliases(session, entry));
  }
}

/** For a prefix that has been given no subcommand. */
export function runPrefix(session: Session, entry: Entry): void {
  const { name, helpClass } = entry.command;
  if (helpClass === 'user-defined')
    session.print(`"${name}" must be followed by the name of a subcommand.\n`);
  listSubcommands(session, entry);
}

function listSubcommands(session: Session, entry: Entry): void {
  const { name } = entry.command;
  session.print(`List of ${name} subcommands:\n\n`);
  listCommands(session, entry.subcommands);
  session.print(
    `\nType "help ${name}" followed by ${name} subcommand name for full documentation.\n${HINTS}`,
  );
}

function commandsOfClass(session: Session, helpClass: string): Entry[] {
  const below = (parent: Entry): Entry[] =>
    [...parent.children.values()].flatMap((entry) => {
      const listed = entry.command.helpClass === helpClass && !entry.command.unavailable;
      return [...(listed ? [entry] : []), ...below(entry)];
    });
  return below(session.table.root).sort((left, right) => compareText(left.command.name, right.command.name));
}

function helpOverview(session: Session): void {
  const classes = Object.entries(HELP_CLASSES).map(([name, text]) => `${name} -- ${text}\n`);
  session.print(`List of classes of commands:\n\n${classes.join('')}\n`);
  session.print('Type "help" followed by a class name for a list of commands in that class.\n');
  session.print(
    `Type "help all" for the list of all commands.\nType "help" followed by command name for full documentation.\n${HINTS}`,
  );
}

function helpClass(session: Session, name: HelpClass): void {
  session.print(`${HELP_CLASSES[name]}\n\nList of commands:\n\n`);
  listCommands(session, commandsOfClass(session, name));
  session.print(`\nType "help" followed by command name for full documentation.\n${HINTS}`);
}

function help(session: Session, args: string): void {
  const { table } = session;
  if (args === '') return helpOverview(session);
  if (args === 'all') return listCommands(session, [...table.entries()]);
  const classes = Object.keys(HELP_CLASSES).filter((name) => name.startsWith(args)) as HelpClass[];
  const meansClass =
    classes.length === 1 && (classes[0] === args || table.matching(table.root, args).length === 0);
  if (meansClass) return helpClass(session, classes[0]);
  const documentedAlias = table.named(args)?.alias && table.named(args)?.command.help;
  if (documentedAlias) return session.print(`${documentedAlias}\n`);
  const { entry } = table.resolve(args);
  const names = namesOf(session, entry);
  if (names.includes(',')) session.print(`${names}\n`);
  printAliasDefinitions(session, userAliases(session, entry));
  session.print(`${entry.command.help}\n`);
  if (entry.subcommands.length === 0) return;
  session.print('\n');
  listSubcommands(session, entry);
}

function apropos(session: Session, args: string): void {
  const options = parseOptions(session, args, { v: 'flag' });
  if (options.rest === '') throw new DebuggerError('REGEXP string is empty');
  const pattern = basicRegExp(options.rest, 'i');
  const all = [
    ...session.table.entries(),
    ...[...session.table.aliases()].filter(({ command }) => command.help),
  ];
  const found = all.filter(
    (entry) => pattern.test(namesOf(session, entry)) || pattern.test(entry.command.help),
  );
  if (!options.has('v')) return listCommands(session, found);
  for (const entry of found) session.print(`\n${namesOf(session, entry)}\n${entry.command.help}\n`);
}

export const HELP_COMMANDS: readonly Command[] = [
  {
    name: 'apropos',
    helpClass: 'support',
    help: 'List the commands whose name or help matches a pattern.\nUsage: apropos [-v] REGEXP\nWith -v, the whole help of each is shown.',
    run: apropos,
  },
  {
    name: 'help',
    aliases: ['h'],
    helpClass: 'support',
    help: 'Explain a command, or list a class of commands.\nUsage: help [COMMAND|CLASS|all]',
    complete(session, text) {
      const names = completeCommandName(session, text);
      const classes = /\s/.test(text)
        ? []
        : completeWords(Object.keys(HELP_CLASSES))(session, text).candidates;
      return { start: names.start, candidates: [...names.candidates, ...classes] };
    },
    run: help,
  },
];

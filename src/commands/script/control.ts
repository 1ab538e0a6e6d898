import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { DIRECTORIES } from '../../control/settings.ts';
import { evaluate } from '../../expr/evaluate.ts';
import { parseExpression } from '../../expr/parse.ts';
import { DebuggerError } from '../../support/errors.ts';
import { parseOptions } from '../options.ts';
import type { Session } from '../session.ts';
import { settingOf } from '../support/set-show.ts';
import type { Command, Completer } from '../table/command.ts';
import { completeExpression, completeFile } from '../table/completers.ts';
import { completeCommand, shifted } from '../table/completion.ts';
import { sourceFile } from './source.ts';

function onSourcePath({ debug, settings }: Session, name: string): string {
  const directories = settings
    .get(DIRECTORIES)
    .split(':')
    .filter((each) => each[0] !== '$');
  return (
    directories
      .map((directory) => resolve(debug.directory, directory, name))
      .find((path) => existsSync(path)) ?? name
  );
}

function source(session: Session, args: string): void {
  const { interpreter } = session;
  const options = parseOptions(session, args, { s: 'flag', v: 'flag' });
  const name = options.rest;
  if (name === '') throw new DebuggerError('source command requires file name of file to source.');
  const searches =
    (options.has('s') || !name.includes('/')) && !existsSync(resolve(session.debug.directory, name));
  const { verbose } = interpreter;
  interpreter.verbose ||= options.has('v');
  try {
    sourceFile(session, searches ? onSourcePath(session, name) : name, options.has('s') ? undefined : name);
  } finally {
    interpreter.verbose = verbose;
  }
}

const DELIMITER = /(?:^|\s)--(?:\s+|$)/;

function withSetting(session: Session, args: string): void {
  if (args === '') throw new DebuggerError('Missing arguments.');
  const delimiter = DELIMITER.exec(args);
  if (delimiter?.index === 0) throw new DebuggerError("Missing setting before '--' delimiter");
  const { entry, args: value } = session.table.resolve(
    args.slice(0, delimiter?.index),
    session.table.named('set'),
  );
  const setting = settingOf(entry);
  if (!setting) throw new DebuggerError('Cannot use this setting with the "with" command');
  const command =
    (delimiter && args.slice(delimiter.index + delimiter[0].length)) || session.previousCommand();
  const old = session.settings.get(setting);
  entry.command.run?.(session, value);
  try {
    session.execute(command);
  } finally {
    session.settings.set(setting, old);
  }
}

const completeWith: Completer = (session, text) => {
  const delimiter = /\s--\s+/.exec(text);
  if (!delimiter) return completeCommand(session, text, session.table.named('set'));
  const start = delimiter.index + delimiter[0].length;
  return shifted(completeCommand(session, text.slice(start)), start);
};

function initIfUndefined({ debug }: Session, args: string): void {
  const context = debug.context();
  const expression = parseExpression(args, context);
  if (expression.op !== 'assign')
    throw new DebuggerError('Init-if-undefined requires an assignment expression.');
  if (expression.left.op !== 'convenience') {
    throw new DebuggerError('The first parameter to init-if-undefined should be a GDB variable.');
  }
  if (evaluate(expression.left, context).shape.kind === 'void') evaluate(expression, context);
}

const CONTROL = { helpClass: 'support', complete: completeExpression, block: 'commands' } as const;

export const CONTROL_COMMANDS: readonly Command[] = [
  {
    name: 'source',
    helpClass: 'support',
    help: 'Run the commands in a file.\nUsage: source [-s] [-v] FILE\nThe first error ends the file. A bare name is also looked for along the source path; with -s, any name is.\n-v prints each command as it runs.\nA FILE that ends in .mjs is a JavaScript module. Its default export is called with the debugger, and can add\ncommands, functions and printers. docs/scripting.md in the package tells how.',
    complete: completeFile,
    run: source,
  },
  {
    name: 'with',
    aliases: ['w'],
    helpClass: 'data',
    help: 'Run one command with a setting changed.\nUsage: with SETTING [VALUE] [-- COMMAND]\nWithout a command, the last one is run again.',
    complete: completeWith,
    run: withSetting,
  },
  {
    name: 'init-if-undefined',
    helpClass: 'data',
    help: 'Give a convenience variable a value, unless it has one.\nUsage: init-if-undefined $NAME = EXPRESSION',
    run: initIfUndefined,
  },
  // The interpreter runs these four itself.
  {
    ...CONTROL,
    name: 'if',
    help: 'Run commands if a condition holds.\nUsage: if CONDITION\nThe commands follow, one a line, then perhaps "else" and others, and then "end".',
  },
  {
    ...CONTROL,
    name: 'while',
    help: 'Run commands for as long as a condition holds.\nUsage: while CONDITION\nThe commands follow, one a line, and then "end".',
  },
  {
    name: 'end',
    helpClass: 'support',
    help: 'End a block of commands.',
    run() {
      throw new DebuggerError('This command cannot be used at the top level.');
    },
  },
  { name: 'loop_break', helpClass: 'support', help: 'Leave the innermost "while" loop.' },
  {
    name: 'loop_continue',
    helpClass: 'support',
    help: 'Go back to the condition of the innermost "while" loop.',
  },
];

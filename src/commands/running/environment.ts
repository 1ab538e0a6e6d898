import { accessSync, constants, opendirSync } from 'node:fs';
import { resolve } from 'node:path';
import { EXEC_WRAPPER, INFERIOR_TTY } from '../../control/settings.ts';
import { DebuggerError, withFileErrors } from '../../support/errors.ts';
import { expandTilde } from '../../support/paths.ts';
import { requireArgument } from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeFile, completeWords } from '../table/completers.ts';

function setEnvironment(session: Session, args: string): void {
  const [, name, value] =
    /^([^\s=]*)\s*=?\s*(.*)$/s.exec(requireArgument(args, 'environment variable and value')) ?? [];
  requireArgument(name, 'environment variable to set');
  if (value === '') session.print(`Setting environment variable "${name}" to null value.\n`);
  session.debug.inferior.environment.set(name, value);
}

function showEnvironment(session: Session, name: string): void {
  const { environment } = session.debug.inferior;
  if (!name) return environment.forEach((value, each) => session.print(`${each}=${value}\n`));
  session.print(
    environment.has(name)
      ? `${name} = ${environment.get(name)}\n`
      : `Environment variable "${name}" not defined.\n`,
  );
}

function unsetEnvironment(session: Session, name: string): void {
  const { environment } = session.debug.inferior;
  if (name) environment.delete(name);
  else if (!session.fromUser || session.confirm('Delete all environment variables? ')) environment.clear();
}

/** A list with colons, with some directories moved to its front. $cwd and $cdir stay as they are. */
export function prependDirectories({ debug }: Session, list: string, typed: readonly string[]): string {
  const names = typed.flatMap((word) => word.split(':')).filter(Boolean);
  const added = names.map((name) => (name[0] === '$' ? name : resolve(debug.directory, expandTilde(name))));
  return [...new Set([...added, ...list.split(':').filter(Boolean)])].join(':');
}

function showPaths(session: Session): void {
  session.print(`Executable and object file path: ${session.debug.inferior.environment.get('PATH') ?? ''}\n`);
}

function path(session: Session, args: string): void {
  const { environment } = session.debug.inferior;
  environment.set('PATH', prependDirectories(session, environment.get('PATH') ?? '', args.split(/\s+/)));
  if (session.fromUser) showPaths(session);
}

function pwd(session: Session, args = ''): void {
  if (args) throw new DebuggerError(`The "pwd" command does not take an argument: ${args}`);
  session.print('Working directory ');
  session.out.field('cwd', session.debug.directory, 'filename');
  session.print('.\n');
}

export function changeDirectory(session: Session, args: string): void {
  const name = expandTilde(args || '~');
  const directory = resolve(session.debug.directory, name);
  withFileErrors(name, () => {
    opendirSync(directory).closeSync();
    accessSync(directory, constants.X_OK);
  });
  session.debug.directory = directory;
  if (session.fromUser) pwd(session);
}

const completeVariable = completeWords(({ debug }) => [...debug.inferior.environment.keys()]);

export const ENVIRONMENT_COMMANDS: readonly Command[] = [
  {
    name: 'set environment',
    help: "Set a variable of the next run's environment.\nUsage: set environment NAME [=] [VALUE]",
    complete: completeVariable,
    run: setEnvironment,
  },
  {
    name: 'show environment',
    help: "Show the next run's environment, or one variable of it.\nUsage: show environment [NAME]",
    complete: completeVariable,
    run: showEnvironment,
  },
  {
    name: 'unset environment',
    help: "Remove a variable from the next run's environment, or all of them.\nUsage: unset environment [NAME]",
    complete: completeVariable,
    run: unsetEnvironment,
  },
  {
    name: 'unset exec-wrapper',
    help: 'Start the program directly again.',
    run: ({ settings }) => settings.set(EXEC_WRAPPER, ''),
  },
  {
    name: 'path',
    helpClass: 'files',
    help: "Add directories to the front of the program's PATH.\nUsage: path DIRECTORY...",
    repeat: false,
    complete: completeFile,
    run: path,
  },
  { name: 'show paths', help: "Show the program's PATH.", run: showPaths },
  {
    name: 'cd',
    helpClass: 'files',
    help: 'Change the working directory, which the next run starts in too.\nUsage: cd [DIRECTORY]',
    repeat: false,
    complete: completeFile,
    run: changeDirectory,
  },
  { name: 'pwd', helpClass: 'files', help: 'Show the working directory.', run: pwd },
  {
    name: 'tty',
    helpClass: 'running',
    help: 'Give the next run a terminal of its own.\nUsage: tty [DEVICE]\nThis is short for "set inferior-tty".',
    complete: completeFile,
    run: ({ settings }, args) => settings.set(INFERIOR_TTY, expandTilde(args)),
  },
];

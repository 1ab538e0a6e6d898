import { basename, dirname } from 'node:path';
import { DIRECTORIES } from '../../control/settings.ts';
import { isUnder } from '../../control/sources.ts';
import { NO_SYMBOL_TABLE } from '../../expr/names.ts';
import { DebuggerError } from '../../support/errors.ts';
import { visible } from '../../support/text.ts';
import { basicRegExp, splitWords } from '../arguments.ts';
import { completeOptions, type OptionTable, parseOptions } from '../options.ts';
import { prependDirectories } from '../running/environment.ts';
import type { Session } from '../session.ts';
import { showSetting } from '../support/set-show.ts';
import type { Command } from '../table/command.ts';
import { completeFile } from '../table/completers.ts';
import { Listing } from './source-lines.ts';

const SOURCES_OPTIONS: OptionTable = { dirname: 'flag', basename: 'flag' };

function directory(session: Session, args: string): void {
  const { settings } = session;
  if (args)
    settings.set(DIRECTORIES, prependDirectories(session, settings.get(DIRECTORIES), splitWords(args)));
  else if (!session.fromUser || session.confirm('Reinitialize source path to empty? '))
    settings.set(DIRECTORIES, DIRECTORIES.initial);
  session.debug.events.settingChanged.emit({ name: DIRECTORIES.name, text: settings.get(DIRECTORIES) });
  if (session.fromUser) showSetting(session, DIRECTORIES);
}

/** Keeps the source path absolute, and $cdir and $cwd on it. */
export function wireSourcePath(session: Session): void {
  const { settings } = session;
  settings.onChange(DIRECTORIES, () => {
    const typed = settings.get(DIRECTORIES);
    const whole = prependDirectories(session, DIRECTORIES.initial, [typed]);
    if (whole !== typed) settings.set(DIRECTORIES, whole);
    session.state(Listing).forgetMissing();
  });
}

function paths(args: string, most: number, complaint: string): string[] {
  const words = splitWords(args);
  if (words.length > most) throw new DebuggerError(complaint);
  return words.map((word) => word.replace(/(?<=.)\/$/, ''));
}

function setSubstitution(session: Session, args: string): void {
  const { sources } = session.debug;
  const words = paths(args, 2, 'Incorrect usage, too many arguments in command');
  if (words.length < 2) throw new DebuggerError('Incorrect usage, too few arguments in command');
  const [from, to] = words;
  if (from === '') throw new DebuggerError('First argument must be at least one character long');
  sources.substitutions = [...sources.substitutions.filter((rule) => rule.from !== from), { from, to }];
  session.state(Listing).forgetMissing();
}

function unsetSubstitution(session: Session, args: string): void {
  const { sources } = session.debug;
  const from = paths(args, 1, 'Incorrect usage, too many arguments in command').at(0);
  if (from === undefined && !session.confirm('Delete all source path substitution rules? '))
    throw new DebuggerError('Canceled');
  if (from !== undefined && !sources.substitutions.some((rule) => rule.from === from))
    throw new DebuggerError(`No substitution rule defined for \`${from}'`);
  sources.substitutions = sources.substitutions.filter((rule) => from !== undefined && rule.from !== from);
  session.state(Listing).forgetMissing();
}

function showSubstitutions(session: Session, args: string): void {
  const path = paths(args, 1, 'Too many arguments in command').at(0);
  session.print(
    path === undefined
      ? 'List of all source path substitution rules:\n'
      : `Source path substitution rule matching \`${path}':\n`,
  );
  for (const { from, to } of session.debug.sources.substitutions)
    if (path === undefined || isUnder(path, from)) session.print(`  \`${from}' -> \`${to}'.\n`);
}

function infoSources(session: Session, args: string): void {
  const { out, debug } = session;
  const { modules } = debug.inferior.space;
  if (!modules.some((module) => module.hasDebugInfo)) throw new DebuggerError(NO_SYMBOL_TABLE);
  const options = parseOptions(session, args, SOURCES_OPTIONS);
  const [byDirectory, byBase] = [options.has('dirname'), options.has('basename')];
  if (byDirectory && byBase)
    throw new DebuggerError("You cannot give both -basename and -dirname to 'info sources'.");
  if ((byDirectory || byBase) && !options.rest) throw new DebuggerError("Missing REGEXP for 'info sources'.");
  const pattern = basicRegExp(options.rest);
  for (const module of modules) {
    const files = new Map(
      module.units().flatMap((unit) => unit.files.map((file) => [file.path, file] as const)),
    );
    const names = [...new Set([...files.values()].map((file) => debug.sources.fullName(file)))].filter(
      (name) => pattern.test(byDirectory ? dirname(name) : byBase ? basename(name) : name),
    );
    out.field('objfile', visible(module.path), 'filename');
    out.text(module.hasDebugInfo ? ':\n\n' : ':\n(Objfile has no debug information.)\n\n');
    names.forEach((name, index) => {
      out.wrapPoint(0);
      out.field('file', visible(name), 'filename');
      out.text(index < names.length - 1 ? ', ' : '\n\n');
    });
  }
}

export const SOURCE_PATH_COMMANDS: readonly Command[] = [
  {
    name: 'directory',
    helpClass: 'files',
    help: 'Add directories to the front of the path that source files are looked for in.\nUsage: directory [DIRECTORY]...\nAlone, it puts the path back to "$cdir:$cwd".',
    repeat: false,
    complete: completeFile,
    run: directory,
  },
  {
    name: 'set substitute-path',
    help: 'Look for source files under TO when the program says that they are under FROM.\nUsage: set substitute-path FROM TO\nThe first rule that fits a path is used.',
    complete: completeFile,
    run: setSubstitution,
  },
  {
    name: 'unset substitute-path',
    help: 'Remove a rule for source paths, or all of them.\nUsage: unset substitute-path [FROM]',
    repeat: false,
    run: unsetSubstitution,
  },
  {
    name: 'show substitute-path',
    help: 'Show the rules for source paths, or those that fit a path.\nUsage: show substitute-path [PATH]',
    run: showSubstitutions,
  },
  {
    name: 'info sources',
    help: 'List the source files of the program and its libraries.\nUsage: info sources [-dirname|-basename] [--] [REGEXP]\nThe options say which part of a path must match.',
    complete: completeOptions(SOURCES_OPTIONS),
    run: infoSources,
  },
];

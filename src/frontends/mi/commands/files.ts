import { basicRegExp } from '../../../commands/arguments.ts';
import { changeDirectory } from '../../../commands/running/environment.ts';
import { DIRECTORIES, INFERIOR_TTY } from '../../../control/settings.ts';
import { paddedAddress } from '../../../expr/print/address.ts';
import type { SourceFile } from '../../../symbols/model.ts';
import { quoteFileName } from '../../../support/quoting.ts';
import { type Call, type MiCommands, sameWithWords } from '../command.ts';
import { positionFields } from '../frames.ts';
import { libraryTuple } from '../notifications.ts';
import type { Tuple } from '../records.ts';

function currentSource(call: Call): Tuple {
  call.expect('');
  const position = call.debug.sources.currentOrMain();
  const { file, fullname } = positionFields(call.session, position);
  return {
    line: position.line,
    file,
    fullname,
    'macro-info': Number(position.file.unit.macros !== undefined),
  };
}

function sourceFiles(call: Call): Tuple {
  const { sources, inferior } = call.debug;
  const { given, rest } = call.options('--group-by-objfile --basename --dirname');
  const pattern = rest.length > 0 ? basicRegExp(rest[0]) : undefined;
  const part = (path: string): string =>
    given.has('--basename')
      ? path.replace(/.*\//, '')
      : given.has('--dirname')
        ? path.replace(/\/[^/]*$/, '')
        : path;
  const tuples = (files: readonly SourceFile[]): Tuple[] =>
    [...new Map(files.map((file) => [file.path, file])).values()]
      .map((file) => ({
        file: sources.displayName(file),
        fullname: sources.fullName(file),
        'debug-fully-read': 'true',
      }))
      .filter(({ fullname }) => pattern?.test(part(fullname)) ?? true);
  const modules = inferior.space.modules.map((module) => ({
    module,
    files: module.units().flatMap((unit) => unit.files),
  }));
  if (!given.has('--group-by-objfile')) return { files: tuples(modules.flatMap(({ files }) => files)) };
  return {
    files: modules.map(({ module, files }) => ({
      filename: module.path,
      'debug-info': module.hasDebugInfo ? 'fully-read' : 'none',
      sources: tuples(files),
    })),
  };
}

function listLines(call: Call): Tuple {
  const { inferior } = call.debug;
  const file = inferior.space.sourceFilesNamed(call.expect('SOURCE_FILENAME')[0]).at(0);
  if (!file) throw call.fault('Unknown source file name.');
  const lines = file.unit.lines.filter((entry) => entry.file === file);
  // Line 0 marks the end of each stretch of code.
  const rows = lines.flatMap(({ start, end, line }, at) => [
    { pc: paddedAddress(inferior, start), line },
    ...(lines.at(at + 1)?.start === end ? [] : [{ pc: paddedAddress(inferior, end), line: 0 }]),
  ]);
  return { lines: rows };
}

/** `-r` starts the list afresh. */
function addDirectories(call: Call): Tuple {
  const { given, rest } = call.options('-r');
  if (given.has('-r')) call.debug.settings.set(DIRECTORIES, DIRECTORIES.initial);
  for (const each of rest.toReversed().filter(Boolean)) call.console(`directory ${quoteFileName(each)}`);
  return { 'source-path': call.debug.settings.get(DIRECTORIES) };
}

export const FILE_COMMANDS: MiCommands = {
  'file-exec-and-symbols': sameWithWords('file', quoteFileName),
  'file-exec-file': sameWithWords('exec-file', quoteFileName),
  'file-symbol-file': sameWithWords('symbol-file', quoteFileName),
  'file-list-exec-source-file': currentSource,
  'file-list-exec-source-files': sourceFiles,
  'file-list-shared-libraries': ({ debug: { inferior }, words }) => ({
    'shared-libraries': inferior.libraries.list
      .filter(({ name }) => basicRegExp(words.at(0) ?? '').test(name))
      .map((each) => libraryTuple(inferior, each)),
  }),
  'symbol-list-lines': listLines,
  'environment-cd': (call) => changeDirectory(call.session, call.expect('DIRECTORY')[0]),
  'environment-pwd': ({ debug }) => ({ cwd: debug.directory }),
  'environment-directory': addDirectories,
  'environment-path': (call) => {
    const { environment } = call.debug.inferior;
    const { given, rest } = call.options('-r');
    const old = (given.has('-r') ? process.env.PATH : environment.get('PATH')) ?? '';
    environment.set('PATH', [...new Set([...rest, ...old.split(':').filter(Boolean)])].join(':'));
    return { path: environment.get('PATH') };
  },
  'inferior-tty-set': ({ debug, words }) => debug.settings.set(INFERIOR_TTY, words.at(0) ?? ''),
  'inferior-tty-show': ({ debug }) => ({
    inferior_tty_terminal: debug.settings.get(INFERIOR_TTY) || undefined,
  }),
};

import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { sourceFile } from '../../commands/script/source.ts';
import type { Session } from '../../commands/session.ts';
import { parseBoolean } from '../../commands/support/setting-values.ts';
import type { Command } from '../../commands/table/command.ts';
import { completeFile } from '../../commands/table/completers.ts';
import { DEBUG_FILE_DIRECTORY } from '../../control/settings.ts';
import { DebuggerError } from '../../support/errors.ts';
import { warn } from '../../support/output.ts';
import { expandTilde } from '../../support/paths.ts';
import { booleanSetting, type Setting, setting, type Settings } from '../../support/settings.ts';
import { visible } from '../../support/text.ts';
import { configFolder, homeInitFile, isFile, isSameFile } from './init-files.ts';

const LOCAL_GDBINIT = booleanSetting(
  'auto-load local-gdbinit',
  true,
  'Whether a .gdbinit in the working directory runs at start-up.\nIt must also be on "auto-load safe-path".',
  'Auto-loading of .gdbinit script from current directory is %s.',
);

const SAFE_PATH = setting(
  'auto-load safe-path',
  { kind: 'filename', optional: true },
  '$debugdir:$datadir/auto-load',
  'The files and directories whose commands may run without your asking.\nColons separate them, and wildcards work. "/" trusts everything; an empty value restores the default.',
  (text) =>
    /^[/:]+$/.test(text)
      ? 'Auto-load files are safe to load from any directory.'
      : `List of directories from which it is safe to auto-load files is ${text}.`,
);

export const DATA_DIRECTORY = setting(
  'data-directory',
  { kind: 'filename' },
  '/usr/share/gdb',
  'The directory that $datadir stands for in "auto-load safe-path".',
  'GDB\'s data directory is "%s".',
);

/** Init files written for gdb switch these off. That is how gander behaves, so only "on" is refused. */
const SCRIPT_KINDS = [
  ['python-scripts', 'Python scripts'],
  ['gdb-scripts', 'canned sequences of commands scripts'],
  ['libthread-db', 'inferior specific libthread_db'],
];
const NEVER_LOADED = SCRIPT_KINDS.map(([name, what]) =>
  booleanSetting(
    `auto-load ${name}`,
    false,
    `Whether a program's own ${name} would be loaded with it.\ngander loads none, so this is always off.`,
    `Auto-loading of ${what} is %s.`,
  ),
);

export const AUTO_LOAD_SETTINGS: readonly Setting[] = [
  LOCAL_GDBINIT,
  SAFE_PATH,
  DATA_DIRECTORY,
  ...NEVER_LOADED,
];

export function wireAutoLoad(settings: Settings): void {
  settings.onChange(SAFE_PATH, () => {
    if (settings.get(SAFE_PATH) === '') settings.set(SAFE_PATH, SAFE_PATH.initial);
  });
  for (const each of NEVER_LOADED) {
    settings.onChange(each, () => {
      if (settings.get(each)) throw new DebuggerError(`"${each.name}" is not supported in gander.`);
    });
  }
}

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

function safePatterns(settings: Settings): RegExp[] {
  const entries = settings
    .get(SAFE_PATH)
    .replaceAll('$datadir', () => settings.get(DATA_DIRECTORY))
    .replaceAll('$debugdir', () => settings.get(DEBUG_FILE_DIRECTORY))
    .split(':')
    .filter(Boolean)
    .map(expandTilde);
  return [...entries, ...entries.map(realPath)].map((entry) => {
    const literal = entry.replace(/\/+$/, '').replace(/[.+^${}()|[\]\\]/g, '\\$&');
    return new RegExp(`^${literal.replaceAll('?', '[^/]').replaceAll('*', '[^/]*')}(/|$)`);
  });
}

function isSafe(settings: Settings, path: string): boolean {
  return safePatterns(settings).some((pattern) => pattern.test(path) || pattern.test(realPath(path)));
}

class LocalInitFile {
  path: string | undefined;
  isLoaded = false;
}

/** Runs the working directory's .gdbinit, if there is one and the user trusts it. */
export function loadLocalInitFile(session: Session): void {
  const { settings, out } = session;
  const path = join(realPath(session.debug.directory), '.gdbinit');
  if (!isFile(path) || isSameFile(path, homeInitFile('gdbinit'))) return;
  const local = Object.assign(session.state(LocalInitFile), { path });
  if (!settings.get(LOCAL_GDBINIT)) return;
  local.isLoaded = isSafe(settings, path);
  if (local.isLoaded) return sourceFile(session, path);
  warn(
    out,
    `File "${visible(path)}" auto-loading has been declined by your \`auto-load safe-path' set to "${settings.get(SAFE_PATH)}".`,
  );
  const initFile = homeInitFile('gdbinit') ?? join(configFolder(), 'gdbinit');
  out.text(`If you trust it, put this line in ${initFile}:\n\tadd-auto-load-safe-path ${visible(path)}\n`);
}

function describeLocalInitFile(session: Session): string {
  const { path, isLoaded } = session.state(LocalInitFile);
  if (path === undefined) return 'Local .gdbinit file was not found.\n';
  return `Local .gdbinit file "${visible(path)}" has ${isLoaded ? '' : 'not '}been loaded.\n`;
}

export const AUTO_LOAD_COMMANDS: readonly Command[] = [
  {
    name: 'set auto-load',
    help: 'Change which files run without your asking.\nUsage: set auto-load off\n       set auto-load SETTING VALUE',
    run({ settings }, args) {
      if (parseBoolean(args) !== false) {
        throw new DebuggerError(
          "Valid is only global 'set auto-load no'; otherwise check the auto-load sub-commands.",
        );
      }
      settings.set(LOCAL_GDBINIT, false);
    },
  },
  {
    name: 'add-auto-load-safe-path',
    helpClass: 'support',
    help: 'Trust one more file or directory to run without your asking.\nUsage: add-auto-load-safe-path PATH',
    complete: completeFile,
    run({ settings }, args) {
      if (args === '') throw new DebuggerError('Directory argument required.');
      settings.set(SAFE_PATH, `${settings.get(SAFE_PATH)}:${args}`);
    },
  },
  {
    name: 'info auto-load',
    help: 'Show which files ran without your asking.',
    onlyAlone: true,
    run: (session) => session.print(`local-gdbinit:  ${describeLocalInitFile(session)}`),
  },
  {
    name: 'info auto-load local-gdbinit',
    help: "Show whether the working directory's .gdbinit ran.",
    run: (session) => session.print(describeLocalInitFile(session)),
  },
  ...SCRIPT_KINDS.map(([name, what]): Command => ({
    name: `info auto-load ${name}`,
    help: `Show that no program's own ${what} ran.`,
    run: (session) =>
      session.print(`No ${name === 'libthread-db' ? 'auto-loaded libthread-db' : 'auto-load scripts'}.\n`),
  })),
];

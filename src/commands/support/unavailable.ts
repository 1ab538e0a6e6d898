import { DebuggerError } from '../../support/errors.ts';
import type { Command } from '../table/command.ts';
import {
  COMMANDS_REFUSED,
  COMMANDS_SKIPPED,
  RETIRED,
  SETTINGS_REFUSED,
  SETTINGS_SKIPPED,
} from './unavailable-names.ts';

/*
 * gdb's commands that gander lacks keep their names, so that using one gives a clear answer, and
 * so that an abbreviation that works today does not become ambiguous when one of them is built.
 */

function retired(name: string): Command {
  const message = `"${name}" was for a host or board that gander does not support. Boards are reached by "target remote".`;
  return { ...refusing(name, message), givesWay: true };
}

function unsupported(name: string): Command {
  return refusing(name, `"${name}" is not supported in gander.`);
}

function skipped(name: string): Command {
  const command = unsupported(name);
  return {
    ...command,
    run(session, args) {
      // Nothing is ever downloaded.
      if (name === 'set debuginfod' && /^enabled\s+off$/.test(args)) return;
      if (session.fromUser) throw new DebuggerError(command.help);
      session.debug.events.warning.emit(`${command.help} The line is skipped.`);
    },
  };
}

/** The `set` and `show` of a setting that init files may have, for a front end whose own prefix it stands under. */
export function skippedSetting(name: string): Command[] {
  return [skipped(`set ${name}`), unsupported(`show ${name}`)];
}

function refusing(name: string, message: string): Command {
  return {
    name,
    help: message,
    unavailable: true,
    run() {
      throw new DebuggerError(message);
    },
  };
}

function scripting(name: string, aliases: readonly string[], language: string): Command {
  const message = `${language} scripting is not supported in gander, which runs JavaScript: see "help source".`;
  return {
    ...refusing(name, message),
    aliases,
    block: 'text',
    run(session, args) {
      if (args) throw new DebuggerError(message);
      // An init file written for gdb must go on to its other commands.
      session.interpreter.takeBody('text');
      if (session.fromUser) throw new DebuggerError(message);
      session.debug.events.warning.emit(`${message} The block is skipped.`);
    },
  };
}

export const UNAVAILABLE_COMMANDS: readonly Command[] = [
  ...COMMANDS_REFUSED.map(unsupported),
  ...COMMANDS_SKIPPED.map(skipped),
  ...RETIRED.map(retired),
  ...SETTINGS_REFUSED.map((name) => unsupported(`set ${name}`)),
  ...SETTINGS_SKIPPED.flatMap(skippedSetting),
  ...SETTINGS_REFUSED.map((name) => unsupported(`show ${name}`)),
  ...['set', 'show'].flatMap((verb) => [
    refusing(
      `${verb} symbol-reloading`,
      '"symbol-reloading" was for VxWorks. A rebuilt program is always read again.',
    ),
    refusing(
      `${verb} auto-solib-limit`,
      '"auto-solib-limit" was for HP-UX. Symbols are read on demand, and need no limit.',
    ),
  ]),
  refusing(
    'add-shared-symbol-file',
    '"add-shared-symbol-file" was for the Motorola 88k. Use "sharedlibrary".',
  ),
  refusing('info catch', '"info catch" needed HP-UX\'s compiler. Use "catch catch".'),
  refusing('info methods', '"info methods" was never finished in gdb. Use "info functions" or "ptype".'),
  scripting('python', ['py'], 'Python'),
  scripting('guile', ['gu'], 'Guile'),
];

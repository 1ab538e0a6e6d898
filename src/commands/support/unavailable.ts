import { DebuggerError } from '../../support/errors.ts';
import type { Command } from '../table/command.ts';

/*
 * gdb's commands that gander lacks. They keep their names, so that using one gives a clear answer, and
 * so that an abbreviation that works today does not become ambiguous when one of them is built.
 */
const SETTINGS_NOT_BUILT = ['debug varobj'].flatMap((name) => [`set ${name}`, `show ${name}`]);
const NO_PLANS =
  'checkpoint compile ftrace strace record restart reverse-continue reverse-finish reverse-next reverse-nexti reverse-step reverse-stepi';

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
  ...SETTINGS_NOT_BUILT.map((name) => refusing(name, `"${name}" is not built yet.`)),
  ...NO_PLANS.split(' ').map((name) => refusing(name, `"${name}" is not supported in gander.`)),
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

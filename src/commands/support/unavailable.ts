import { DebuggerError } from '../../support/errors.ts';
import type { Command } from '../table/command.ts';

/*
 * gdb's commands that gander lacks. They keep their names, so that using one gives a clear answer, and
 * so that an abbreviation that works today does not become ambiguous when one of them is built.
 */
const NO_PLANS =
  `bookmark break-range checkpoint compile explore ftrace goto-bookmark jit-reader-load memory-tag
  python-interactive rc record restart reverse-continue reverse-finish reverse-next reverse-nexti reverse-step
  reverse-stepi rni rsi strace task`.split(/\s+/);

/** To go on without one of these could do what the user has tried to prevent. */
const SETTINGS_REFUSED = ['observer', 'may-insert-breakpoints', 'may-interrupt', 'exec-direction'];

/** These do not change what a program does, so an init file that has one goes on to its other commands. */
const SETTINGS_SKIPPED = [
  ...`ada dcache debuginfod extended-prompt frame-filter guile libthread-db-search-path python record remotecache
  script-extension`.split(/\s+/),
  'debug varobj',
];

/** The manual's commands for hosts and boards that are long gone. */
const RETIRED = [
  ...'dll-symbols htrace hwatch or1ksim sim spr st2000 vxworks-timeout'.split(' '),
  ...['dos', 'or1k', 'w32'].map((name) => `info ${name}`),
  ...`abug array cpu32bug dbug ddb dink32 e7000 es1800 est hms jtag lsi m32r mips mon960 nindy nrom op50n pmon ppcbug
  ppcbug1 r3900 rdi rdp rom68k rombug sds sh3 sh3e sim sparclite st2000 vxworks w89k`
    .split(/\s+/)
    .map((name) => `target ${name}`),
  ...`debugevents debugexceptions debugexec debugmemory heuristic-fence-post mipsfpu new-console new-group
  retransmit-timeout rstack_high_address`
    .split(/\s+/)
    .flatMap((name) => [`set ${name}`, `show ${name}`]),
];

function retired(name: string): Command {
  const message = `"${name}" was for a host or board that gander does not support. Boards are reached by "target remote".`;
  return { ...refusing(name, message), givesWay: true };
}

function unsupported(name: string): Command {
  return refusing(name, `"${name}" is not supported in gander.`);
}

function skipped(setting: string): Command {
  const command = unsupported(`set ${setting}`);
  return {
    ...command,
    run(session, args) {
      // Nothing is ever downloaded.
      if (setting === 'debuginfod' && /^enabled\s+off$/.test(args)) return;
      if (session.fromUser) throw new DebuggerError(command.help);
      session.debug.events.warning.emit(`${command.help} The line is skipped.`);
    },
  };
}

/** The `set` and `show` of a setting that init files may have, for a front end whose own prefix it stands under. */
export function skippedSetting(name: string): Command[] {
  return [skipped(name), unsupported(`show ${name}`)];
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
  ...[...NO_PLANS, 'info tasks', 'info type-printers'].map(unsupported),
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

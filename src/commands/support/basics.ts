import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { Value } from '../../expr/value.ts';
import { constants } from 'node:os';
import { DebuggerError, describeSystemError } from '../../support/errors.ts';
import { VERSION_TEXT } from '../../support/version.ts';
import { processName } from '../../target/target.ts';
import { decodeEscapes } from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeFile } from '../table/completers.ts';
import { completeCommand, completeLine, NO_COMPLETIONS } from '../table/completion.ts';
import { Exit } from '../user-interface.ts';
import { plainOutput } from '../../support/output.ts';
import { encodeText } from '../../support/text.ts';
import { completeOptions, type OptionTable, parseOptions } from '../options.ts';
import { MAX_COMPLETIONS } from '../settings.ts';

/** Runs a command in the user's shell, on the debugger's terminal. An interactive one leaves nothing to read. */
export function runShell(
  session: Session,
  command: string,
  { input, isInteractive = command === '' }: { input?: Uint8Array; isInteractive?: boolean } = {},
): void {
  const { debug, viewer } = session;
  const shell = process.env.SHELL || '/bin/sh';
  session.out.flush();
  const run = (): SpawnSyncReturns<Buffer> =>
    spawnSync(shell, command ? ['-c', command] : [], {
      cwd: debug.directory,
      input,
      stdio: [input ? 'pipe' : debug.shellStreams[0], ...debug.shellStreams.slice(1)],
    });
  const { status, signal, error } = viewer ? viewer.lendTerminal(run, !isInteractive) : run();
  // A Ctrl-C meanwhile was meant for the shell.
  debug.interrupt.take();
  if (error && status === null && !signal)
    throw new DebuggerError(`Cannot execute '${shell}': ${describeSystemError(error)}`);
  debug.variables.set(signal ? '_shell_exitcode' : '_shell_exitsignal', Value.void(debug.inferior));
  debug.setIntegerVariable(
    signal ? '_shell_exitsignal' : '_shell_exitcode',
    signal ? constants.signals[signal] : (status ?? 0),
  );
}

const PIPE_OPTIONS: OptionTable = { d: 'text' };

function pipe(session: Session, args: string): void {
  const options = parseOptions(session, args, PIPE_OPTIONS);
  const delimiter = options.text('d') ?? '|';
  const at = options.rest.indexOf(delimiter);
  if (options.rest === '') throw new DebuggerError('Missing COMMAND');
  if (at < 0) throw new DebuggerError('Missing delimiter before SHELL_COMMAND');
  const command = options.rest.slice(0, at).trim() || session.previousCommand();
  const shellCommand = options.rest.slice(at + delimiter.length).trim();
  if (shellCommand === '') throw new DebuggerError('Missing SHELL_COMMAND');
  let captured = '';
  session.redirect(
    plainOutput((text) => (captured += text)),
    () => session.execute(command),
  );
  runShell(session, shellCommand, { input: encodeText(captured) });
}

const COPYING =
  'gander is free software under the MIT License. The file LICENSE that comes with it has the terms.\n';
const WARRANTY =
  'gander comes with no warranty of any kind. The file LICENSE that comes with it has the terms.\n';

function quit(session: Session, args: string): void {
  const status = args ? session.evaluateNumber(args) : undefined;
  const live = session.debug.inferiors.filter(({ target }) => target?.execution);
  const fates = live.map(
    ({ number, pid, target }) =>
      `\tInferior ${number} [${processName(pid)}] will be ${target?.process?.attached ? 'detached' : 'killed'}.\n`,
  );
  if (
    live.length > 0 &&
    !session.confirm(`A debugging session is active.\n\n${fates.join('')}\nQuit anyway? `)
  ) {
    throw new DebuggerError('Not confirmed.');
  }
  throw new Exit(status);
}

function complete(session: Session, args: string): void {
  if (session.settings.get(MAX_COMPLETIONS) === 0)
    return session.print('max-completions is zero, completion is disabled.\n');
  const { start, candidates, quote, truncated } = completeLine(session, args);
  for (const candidate of candidates)
    session.print(`${args.slice(0, start)}${candidate}${candidate.endsWith('/') ? '' : quote}\n`);
  if (truncated) session.print(`${args} *** List may be truncated, max-completions reached. ***\n`);
}

export const BASIC_COMMANDS: readonly Command[] = [
  {
    name: 'quit',
    aliases: ['exit', 'q'],
    helpClass: 'support',
    help: 'Leave the debugger.\nUsage: quit [STATUS]\nA program that was started from here is killed. STATUS is an expression for the exit status.',
    run: quit,
  },
  {
    name: 'shell',
    aliases: ['!'],
    helpClass: 'support',
    help: 'Run a shell command, or with none a shell.\nUsage: shell [COMMAND]\n$_shell_exitcode or $_shell_exitsignal then tells how it ended.',
    complete: completeFile,
    run: (session, args) => runShell(session, args),
  },
  {
    name: 'make',
    helpClass: 'support',
    help: 'Run make.\nUsage: make [ARGUMENTS]',
    complete: completeFile,
    run: (session, args) => runShell(session, `make ${args}`),
  },
  {
    name: 'pipe',
    aliases: ['|'],
    helpClass: 'support',
    help: 'Send what a command prints to a shell command.\nUsage: pipe [-d DELIMITER] [COMMAND] | SHELL-COMMAND\nWith -d, DELIMITER takes the place of "|", for a command that has one in it.\nWithout a command, the last one is run again.',
    complete: completeOptions(PIPE_OPTIONS, (session, text) =>
      text.includes('|') ? NO_COMPLETIONS : completeCommand(session, text),
    ),
    run: pipe,
  },
  {
    name: 'show copying',
    aliases: ['info copying'],
    help: 'Show the terms on which gander may be copied.',
    run: (session) => session.print(COPYING),
  },
  {
    name: 'show warranty',
    aliases: ['info warranty'],
    help: 'Show that gander has no warranty.',
    run: (session) => session.print(WARRANTY),
  },
  {
    name: 'echo',
    helpClass: 'support',
    help: "Print some text, with no newline of its own.\nUsage: echo TEXT\nC's backslash escapes work. A backslash keeps spaces at the start or the end.",
    // A newline that `eval` put at the end is text.
    keepsSpaces: true,
    run: (session, args) => session.out.field('echo', decodeEscapes(args.replace(/[ \t\r]+$/, ''))),
  },
  {
    name: 'complete',
    helpClass: 'obscure',
    help: 'List the ways to complete a line, as Tab would.\nUsage: complete LINE',
    keepsSpaces: true,
    repeat: false,
    complete: (session, text) => completeCommand(session, text),
    run: complete,
  },
  {
    name: 'show version',
    help: 'Show which version of gander this is.',
    run: (session) => session.print(VERSION_TEXT),
  },
];

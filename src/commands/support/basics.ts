import { spawnSync } from 'node:child_process';
import { Value } from '../../expr/value.ts';
import { constants } from 'node:os';
import { DebuggerError, describeSystemError } from '../../support/errors.ts';
import { VERSION_TEXT } from '../../support/version.ts';
import { decodeEscapes } from '../arguments.ts';
import { sourceFile } from '../script/source.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeExpression, completeFile } from '../table/completers.ts';
import { completeCommand, completeLine } from '../table/completion.ts';
import { Exit } from '../user-interface.ts';

/** Runs a command in the user's shell, on the debugger's terminal unless it is given input. */
export function runShell(session: Session, command: string, input?: Uint8Array): void {
  const { debug } = session;
  const shell = process.env.SHELL || '/bin/sh';
  session.out.flush();
  const { status, signal, error } = spawnSync(shell, command ? ['-c', command] : [], {
    cwd: debug.directory,
    input,
    stdio: [input ? 'pipe' : 'inherit', 'inherit', 'inherit'],
  });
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

function quit(session: Session, args: string): void {
  const status = args ? session.evaluateNumber(args) : undefined;
  const live = session.debug.inferiors.filter(({ target }) => target?.execution);
  const fates = live.map(
    ({ number, pid, target }) =>
      `\tInferior ${number} [process ${pid}] will be ${target?.process?.attached ? 'detached' : 'killed'}.\n`,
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
  const { start, candidates, truncated } = completeLine(session, args);
  for (const candidate of candidates) session.print(`${args.slice(0, start)}${candidate}\n`);
  if (truncated) session.print(`${args} *** List may be truncated, max-completions reached. ***\n`);
}

function source(session: Session, args: string): void {
  if (args === '') throw new DebuggerError('source command requires file name of file to source.');
  sourceFile(session, args);
}

const CONTROL = { helpClass: 'support', complete: completeExpression, block: 'commands' } as const;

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
    name: 'echo',
    helpClass: 'support',
    help: "Print some text, with no newline of its own.\nUsage: echo TEXT\nC's backslash escapes work. A backslash keeps spaces at the start or the end.",
    run: (session, args) => session.print(decodeEscapes(args)),
  },
  {
    name: 'source',
    helpClass: 'support',
    help: 'Run the commands in a file.\nUsage: source FILE\nThe first error ends the file.',
    complete: completeFile,
    run: source,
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
  { name: 'loop_break', helpClass: 'support', help: 'Leave the innermost "while" loop.' },
  {
    name: 'loop_continue',
    helpClass: 'support',
    help: 'Go back to the condition of the innermost "while" loop.',
  },
];

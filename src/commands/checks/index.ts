import { DebuggerError } from '../../support/errors.ts';
import { requireArgument } from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeExpression } from '../table/completers.ts';
import { checkCondition, checkError, checkOutput } from './assertions.ts';
import { CheckFailed, located, Results } from './results.ts';

function complaintAbout(session: Session, args: string): readonly string[] | undefined {
  const [, kind, rest] = /^-(error|output)(\s.*|)$/s.exec(args) ?? [];
  if (!kind) return checkCondition(session, requireArgument(args, 'condition to check'));
  const [, pattern, command] = /^(.*?)\s--\s+(\S.*)$/s.exec(rest) ?? [];
  if (!command) throw new DebuggerError(`-${kind} requires "--" and then a command.`);
  return (kind === 'error' ? checkError : checkOutput)(session, pattern.trim(), command);
}

function assert(session: Session, args: string): void {
  const results = session.state(Results);
  const { place } = session.interpreter;
  const check = (): void => {
    const lines = complaintAbout(session, args);
    if (lines) throw new CheckFailed([located(place, `Assertion failed: ${args}`), ...lines].join('\n  '));
  };
  if (results.isInTest) check();
  else results.run(args, check);
}

function test(session: Session, args: string): void {
  const { interpreter } = session;
  // The body is read first, or a test without a name would run as loose commands.
  const body = interpreter.takeBody('commands', `Type commands for test "${args}".`);
  const name = requireArgument(args, 'name of the test').replace(/^"(.*)"$/s, '$1');
  session.state(Results).run(name, () => interpreter.runScript(body));
}

export const CHECK_COMMANDS: readonly Command[] = [
  {
    name: 'assert',
    helpClass: 'support',
    help: `Check a condition, or what a command does.
Usage: assert CONDITION
       assert -error [REGEXP] -- COMMAND
       assert -output REGEXP -- COMMAND
A failure ends the test that it is in, and makes the exit status 1. Outside a test, it is a test of its own.
REGEXP is in JavaScript's syntax, and may match anywhere in the error or the output.`,
    givesWay: true,
    repeat: false,
    complete: completeExpression,
    run: assert,
  },
  {
    name: 'test',
    helpClass: 'support',
    help: `Run commands as a named test.
Usage: test NAME
The commands follow, one a line, and then "end". Tests may be nested.
A failed "assert" or an error ends the test, and the script goes on after it.`,
    givesWay: true,
    block: 'commands',
    run: test,
  },
];

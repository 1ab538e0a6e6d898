import { canDereference } from '../../expr/operators/kinds.ts';
import { printOptions } from '../../expr/print/options.ts';
import { PRINT } from '../../expr/settings.ts';
import type { Value } from '../../expr/value.ts';
import { requireArgument } from '../arguments.ts';
import { completeOptions, type OptionTable, parseOptions } from '../options.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeExpression } from '../table/completers.ts';
import { Examiner } from './memory/examine.ts';
import { parseFormat, valueFormat } from './format.ts';

const OPTIONS: OptionTable = Object.fromEntries(
  Object.values(PRINT).map((setting) => [setting.name.replace('print ', ''), setting]),
);

export function printValue(session: Session, value: Value, format: string | undefined, raw = false): void {
  const { address, size } = value;
  // As in gdb, a bare `x` then looks at what follows the value.
  if (address !== undefined) session.state(Examiner).next = address + BigInt(size);
  session.debug
    .context()
    .language.printResult(
      value,
      printOptions(session.settings, raw ? { format, rawValues: true } : { format }),
      session.out,
    );
}

function print(session: Session, args: string, command: 'print' | 'call'): void {
  const { debug, out } = session;
  const options = parseOptions(session, args, OPTIONS, true);
  const { format, rest } = parseFormat(options.rest);
  const letter = valueFormat(format, command);
  if (letter) session.state(Examiner).letter = letter;
  const value = rest ? session.evaluate(rest) : debug.history.get(0);
  if (value.shape.kind === 'void' && command === 'call') return;
  const number = debug.history.record(value);
  out.structure?.open({
    kind: 'result',
    historyNumber: number,
    isPointer: canDereference(value.env, value.type),
  });
  out.field('history-number', `$${number}`);
  out.text(' = ');
  out.structure?.mark({ kind: 'value' });
  options.apply(() => printValue(session, debug.history.get(number), letter, format.raw));
  out.text('\n');
  out.structure?.close('result');
}

function output(session: Session, args: string): void {
  const { format, rest } = parseFormat(args);
  const letter = valueFormat(format, 'output');
  const value = session.evaluate(requireArgument(rest, 'expression to compute'));
  session.out.structure?.open({ kind: 'result', isPointer: canDereference(value.env, value.type) });
  printValue(session, value, letter, format.raw);
  session.out.structure?.close('result');
}

const complete = completeOptions(OPTIONS, completeExpression);

export const PRINT_COMMANDS: readonly Command[] = [
  {
    name: 'print',
    aliases: ['inspect', 'p'],
    helpClass: 'data',
    help: `Show the value of an expression, and keep it in the history.
Usage: print [OPTION... --] [/FORMAT] [EXPRESSION]
FORMAT is x (hex), z (padded hex), d, u, o, t (binary), a (address), c (character), f or s.
Each option overrides the "set print" setting of its name, as in "print -pretty -- *node".
Besides the language's own operators there are FIRST@COUNT for an array in memory,
FUNCTION::NAME and 'FILE'::NAME for a variable elsewhere, and {TYPE} ADDRESS.
$ is the last value, $$N the one N before it and $N number N. $NAME is a register or a
variable of your own.`,
    complete,
    run: (session, args) => print(session, args, 'print'),
  },
  {
    name: 'call',
    helpClass: 'data',
    help: 'Call one of the program\'s functions.\nUsage: call EXPRESSION\nThis is "print", except that it says nothing if there is no value.',
    complete,
    run: (session, args) => print(session, args, 'call'),
  },
  {
    name: 'output',
    helpClass: 'data',
    help: 'Show the value of an expression and nothing else: no number, no newline.\nUsage: output [/FORMAT] EXPRESSION',
    complete: completeExpression,
    run: output,
  },
];

import { evaluate } from '../../expr/evaluate.ts';
import { isAggregate } from '../../expr/operators/kinds.ts';
import { type FormatPiece, parsePrintfFormat, printValues } from '../../expr/print/printf.ts';
import type { Value } from '../../expr/value.ts';
import { DebuggerError } from '../../support/errors.ts';
import { type Output, textOf } from '../../support/output.ts';
import { decodeEscapes, requireArgument } from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeExpression } from '../table/completers.ts';

/** The pieces of `"FORMAT", VALUE...`, and the text of its values. */
export function parsePrintf(args: string): { pieces: FormatPiece[]; list: string } {
  if (requireArgument(args, 'format-control string and values to print')[0] !== '"')
    throw new DebuggerError(`Bad format string, missing '"'.`);
  const [, quoted, rest] = /^"((?:[^"\\]|\\.)*)"\s*(.*)$/s.exec(args) ?? [];
  if (quoted === undefined) throw new DebuggerError("Bad format string, non-terminated '\"'.");
  const [, unknown] = /^(?:[^\\]|\\[\\"abefnrtv0-7])*\\(.)/s.exec(`${quoted}\\\0`) ?? [];
  if (unknown !== '\0' && !/[\\"abefnrtv0-7]/.test(unknown))
    throw new DebuggerError(`Unrecognized escape character \\${unknown} in format string.`);
  const pieces = parsePrintfFormat(decodeEscapes(quoted));
  if (rest !== '' && rest[0] !== ',') throw new DebuggerError('Invalid argument syntax');
  return { pieces, list: rest.slice(1) };
}

/** A literal or a convenience variable, such as one that holds a colour's escape sequence. */
function isUsers({ address, shape }: Value): boolean {
  return address === undefined && shape.kind !== 'pointer';
}

function printf(session: Session, args: string, out: Output): void {
  const { pieces, list } = parsePrintf(args);
  const context = session.debug.context();
  const values: Value[] = [];
  for (const expression of session.expressions.parseList(list, context)) {
    const value = evaluate(expression, context);
    // It is read now, since a later argument may change it.
    values.push(isAggregate(value.shape) ? value : value.movedTo(value.home));
  }
  printValues(out, pieces, values, context, isUsers);
}

export const PRINTF_COMMANDS: readonly Command[] = [
  {
    name: 'printf',
    helpClass: 'data',
    help: 'Print values by a format, as C\'s printf does.\nUsage: printf "FORMAT", EXPRESSION...\n%n and widths given as * are not taken.',
    complete: completeExpression,
    run: (session, args) => printf(session, args, session.out),
  },
  {
    name: 'eval',
    helpClass: 'support',
    help: 'Make a command with "printf", and run it.\nUsage: eval "FORMAT", EXPRESSION...',
    complete: completeExpression,
    run: (session, args) => session.execute(textOf((out) => printf(session, args, out))),
  },
];

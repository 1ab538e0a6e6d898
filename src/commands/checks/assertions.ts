/* Each check gives the lines that explain its failure, or undefined if it holds. */
import { evaluate } from '../../expr/evaluate.ts';
import type { Expression } from '../../expr/expression.ts';
import { isTrue } from '../../expr/operators/kinds.ts';
import { printOptions } from '../../expr/print/options.ts';
import type { Value } from '../../expr/value.ts';
import { attempt, DebuggerError, orUndefined } from '../../support/errors.ts';
import { textOf, TextOutput } from '../../support/output.ts';
import { splitLines } from '../../support/text.ts';
import type { Session } from '../session.ts';

type Complaint = readonly string[] | undefined;

const COMPARISONS = ['==', '!=', '<', '>', '<=', '>='];

/** The part of a false condition that made it so. */
function culprit(node: Expression, seen: ReadonlyMap<Expression, Value>): Expression {
  if (node.op !== 'binary' || node.operator !== '&&') return node;
  return culprit(seen.has(node.right) ? node.right : node.left, seen);
}

export function checkCondition(session: Session, text: string): Complaint {
  const context = session.debug.context();
  const expression = session.expressions.parse(text, context);
  // The sides are noted on the way, since evaluating them again would repeat their effects.
  const seen = new Map<Expression, Value>();
  const result = evaluate(expression, { ...context, observe: (node, value) => seen.set(node, value) });
  if (result.shape.kind === 'void') throw new DebuggerError('The condition has no value.');
  if (isTrue(result)) return undefined;
  const shown = (node: Expression): string =>
    orUndefined(() =>
      textOf((out) =>
        context.language.printResult(seen.get(node) ?? result, printOptions(session.settings), out),
      ),
    ) ?? '<unreadable>';
  const node = culprit(expression, seen);
  return node.op === 'binary' && COMPARISONS.includes(node.operator)
    ? [`left:  ${shown(node.left)}`, `right: ${shown(node.right)}`]
    : [`value: ${shown(node)}`];
}

function compile(pattern: string): RegExp {
  try {
    return new RegExp(/^"(.*)"$/s.exec(pattern)?.[1] ?? pattern, 'm');
  } catch (error) {
    throw new DebuggerError((error as Error).message);
  }
}

function capture(session: Session, command: string): string {
  const out = new TextOutput();
  session.redirect(out, () => {
    session.execute(command, false);
    session.interpreter.runBreakpointCommands();
  });
  return out.contents;
}

function quoted(label: string, text: string): string[] {
  return text === '' ? [`${label}: none`] : [`${label}:`, ...splitLines(text).map((line) => `  ${line}`)];
}

export function checkError(session: Session, pattern: string, command: string): Complaint {
  const wanted = compile(pattern);
  // A misspelt command fails too, but that is not the error that was meant.
  if (pattern === '') session.table.resolve(command);
  const outcome = attempt(() => capture(session, command));
  if (typeof outcome === 'string') return ['The command succeeded.', ...quoted('output', outcome)];
  session.interpreter.dropBreakpointCommands();
  return wanted.test(outcome.message) ? undefined : quoted('error', outcome.message);
}

export function checkOutput(session: Session, pattern: string, command: string): Complaint {
  if (pattern === '') throw new DebuggerError('-output requires a regular expression.');
  const wanted = compile(pattern);
  const text = capture(session, command);
  return wanted.test(text) ? undefined : quoted('output', text);
}

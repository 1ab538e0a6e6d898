import { popFrame } from '../../control/run/popping.ts';
import { resultWriter } from '../../control/run/results.ts';
import { evaluate } from '../../expr/evaluate.ts';
import { cast } from '../../expr/operators/cast.ts';
import { parseExpression } from '../../expr/parse.ts';
import type { Value } from '../../expr/value.ts';
import type { Frame } from '../../stack/frame.ts';
import { DebuggerError } from '../../support/errors.ts';
import { warn } from '../../support/output.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeExpression } from '../table/completers.ts';
import { printFrame } from './print-frame.ts';

function valueToReturn({ debug }: Session, frame: Frame, text: string): Value | undefined {
  const context = debug.context();
  const expression = parseExpression(text, context);
  const type = frame.function?.type.returns ?? (expression.op === 'cast' ? expression.type : undefined);
  if (!type) {
    throw new DebuggerError(
      'Return value type not available for selected stack frame.\nPlease use an explicit cast of the value to return.',
    );
  }
  const value = cast(evaluate(expression, context), type, context);
  return value.shape.kind === 'void' ? undefined : value.movedTo(undefined);
}

const LOST_VALUE =
  "The location at which to store the function's return value is unknown.\nIf you continue, the return value that you specified will be ignored.\n";

function returnEarly(session: Session, args: string): void {
  const { debug } = session;
  const frame = debug.requireFrame();
  const thread = debug.requireLiveThread();
  if (frame.kind === 'inline') throw new DebuggerError('Can not force return from an inlined function.');
  const value = args ? valueToReturn(session, frame, args) : undefined;
  const writeResult = value && resultWriter(thread, frame, value);
  const lost = value && !writeResult;
  if (frame.function?.type.noReturn)
    warn(session.out, `Function ${frame.functionName} does not return normally to the caller.`);
  const question = `${lost ? LOST_VALUE : ''}Make ${frame.function ? frame.functionName : 'selected stack frame'} return now? `;
  if (session.fromUser && !session.confirm(question)) throw new DebuggerError('Not confirmed');
  if (lost && !session.fromUser) warn(session.out, LOST_VALUE.trimEnd());
  popFrame(thread, frame, writeResult);
  if (session.fromUser) printFrame(session, thread.selectedFrame, 'source-and-location', { numbered: true });
}

export const RETURN_COMMAND: Command = {
  name: 'return',
  helpClass: 'stack',
  help: 'Make the selected frame return at once, without running the rest of it.\nUsage: return [EXPRESSION]\nThe program stays stopped, in the caller.',
  complete: completeExpression,
  run: returnEarly,
};

import { ExceptionCatchpoint, type ExceptionEvent } from '../../control/breakpoints/exceptions.ts';
import { basicRegExp } from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { NewestBreakpoints } from './create.ts';

const VERBS: Readonly<Record<ExceptionEvent, string>> = {
  throw: 'throws',
  rethrow: 'throws again',
  catch: 'catches',
};
export const EXCEPTION_PARTICIPLES: Readonly<Record<ExceptionEvent, string>> = {
  throw: 'thrown',
  rethrow: 'rethrown',
  catch: 'caught',
};

function catchException(session: Session, event: ExceptionEvent, args: string, temporary: boolean): void {
  const [, text, condition] = /^(.*?)(?:(?:^|\s+)if\b\s*(.*))?$/s.exec(args) ?? [];
  const catchpoint = new ExceptionCatchpoint(
    session.debug,
    event,
    text ? { text, regExp: basicRegExp(text) } : undefined,
  );
  catchpoint.disposition = temporary ? 'del' : 'keep';
  catchpoint.setCondition(condition);
  session.debug.breakpoints.add(catchpoint);
  session.state(NewestBreakpoints).list = [catchpoint];
  session.print(`${temporary ? 'Temporary catchpoint' : 'Catchpoint'} ${catchpoint.number} (${event})\n`);
}

export function exceptionCommands(name: string): Command[] {
  return (Object.keys(VERBS) as ExceptionEvent[]).map((event) => ({
    name: `${name} ${event}`,
    help: `Stop when the program ${VERBS[event]} a C++ exception${name === 'tcatch' ? ', once' : ''}.
Usage: ${name} ${event} [REGEXP] [if CONDITION]
REGEXP is matched against the exception's type. $_exception is the exception itself.`,
    run: (session, args) => catchException(session, event, args, name === 'tcatch'),
  }));
}

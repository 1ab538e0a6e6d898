import type { Thread } from '../../control/thread.ts';
import { DebuggerError } from '../../support/errors.ts';
import { numberIn, numbersIn } from '../arguments.ts';
import type { Session } from '../session.ts';

/** A thread as the user numbers it, whether or not there is one. Without a number it is all of an inferior's. */
export interface ThreadNumber {
  readonly inferior: number;
  readonly number?: number;
  readonly isQualified: boolean;
}

/** The numbers in a list such as "1 3-5 2.1 2.*". */
export function* threadNumbersIn(session: Session, list: string): Generator<ThreadNumber> {
  for (const word of list.split(/\s+/).filter(Boolean)) {
    const invalid = (): DebuggerError =>
      new DebuggerError(`Invalid thread ID: ${list.slice(list.indexOf(word))}`);
    const [, owner, range] = /^(?:([^.]*)\.)?([^.]+)$/.exec(word) ?? [];
    const inferior = owner === undefined ? session.debug.inferior.number : numberIn(session, owner);
    if (inferior !== undefined && inferior < 0) throw new DebuggerError('negative value');
    if (!inferior || range === undefined) throw invalid();
    const isQualified = owner !== undefined;
    if (range === '*') yield { inferior, isQualified };
    for (const { number } of range === '*' ? [] : numbersIn(session, range)) {
      if (number === 0) throw invalid();
      yield { inferior, number, isQualified };
    }
  }
}

export function threadsNumbered({ debug }: Session, { inferior, number }: ThreadNumber): Thread[] {
  const threads = debug.inferiors.find((each) => each.number === inferior)?.threads ?? [];
  return threads.filter((thread) => number === undefined || thread.number === number);
}

export function formatThreadNumber(
  { debug }: Session,
  { inferior, number, isQualified }: ThreadNumber,
): string {
  return `${isQualified || debug.qualifiesThreads ? `${inferior}.` : ''}${number ?? '*'}`;
}

/** The one thread that a word names. */
export function threadNamed(session: Session, word: string): Thread {
  const [wanted, other] = /^-|\*/.test(word) ? [] : threadNumbersIn(session, word);
  if (!wanted || other)
    throw new DebuggerError(word[0] === '-' ? 'negative value' : `Invalid thread ID: ${word}`);
  if (!session.debug.inferiors.some(({ number }) => number === wanted.inferior))
    throw new DebuggerError(`No inferior number '${wanted.inferior}'`);
  const [thread] = threadsNumbered(session, wanted);
  if (!thread) throw new DebuggerError(`Unknown thread ${formatThreadNumber(session, wanted)}.`);
  return thread;
}

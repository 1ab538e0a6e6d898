import type { Hit } from '../../control/breakpoints/breakpoint.ts';
import { ExceptionCatchpoint } from '../../control/breakpoints/exceptions.ts';
import type { Returned, Stop, ThreadStop } from '../../control/events.ts';
import type { Thread } from '../../control/thread.ts';
import { Watchpoint } from '../../control/watch/watchpoint.ts';
import { printOptions } from '../../expr/print/options.ts';
import { booleanSetting, type Setting } from '../../support/settings.ts';
import { visible } from '../../support/text.ts';
import { signalNumbered } from '../../target/signals.ts';
import { processName } from '../../target/target.ts';
import { EXCEPTION_PARTICIPLES } from '../breakpoints/exceptions.ts';
import { printTrigger } from '../breakpoints/watch.ts';
import { Displays } from '../data/display.ts';
import { Listing } from '../files/source-lines.ts';
import type { Session } from '../session.ts';
import { printFrame } from '../stack/print-frame.ts';
import { attempt, DebuggerError } from '../../support/errors.ts';
import type { Library, LibraryChanges } from '../../control/process/libraries.ts';
import { describeOccurrence } from '../breakpoints/catch.ts';

export const INFERIOR_EVENTS = booleanSetting(
  'print inferior-events',
  true,
  'Whether the start and end of processes are announced.',
  'Printing of inferior events is %s.',
);

const THREAD_EVENTS = booleanSetting(
  'print thread-events',
  true,
  'Whether the start and end of threads are announced.',
  'Printing of thread events is %s.',
);

const PRINT_FINISH = booleanSetting(
  'print finish',
  true,
  'Whether "finish" shows the returned value. It goes into the history either way.',
  "Printing of return value after `finish' is %s.",
);

const EXEC_DONE_DISPLAY = booleanSetting(
  'exec-done-display',
  false,
  'Whether "completed." is printed when a command that ran in the background has ended.',
  'Notification of completion for asynchronous execution commands is %s.',
);

export const REPORT_SETTINGS: readonly Setting[] = [
  EXEC_DONE_DISPLAY,
  INFERIOR_EVENTS,
  THREAD_EVENTS,
  PRINT_FINISH,
];

export function describeSignal(signal: number): string {
  const { name, description } = signalNumbered(signal);
  return `${name}, ${description}`;
}

/** `Thread 2 "worker"`, once the program has had more than one. */
function threadTitle({ debug }: Session, thread: Thread): string | undefined {
  if (debug.threadsCreated <= 1) return undefined;
  const { name } = thread;
  return `Thread ${thread.label}${name === undefined ? '' : ` "${visible(name)}"`}`;
}

function printSignalNews({ out }: Session, lead: string, signal: number, isFatal: boolean): void {
  const { name, description } = signalNumbered(signal);
  out.structure?.open({ kind: 'signal', isFatal });
  out.text(`\n${lead}`);
  if (signal !== 0) {
    out.field('signal-name', name);
    out.text(', ');
    out.field('signal-meaning', description);
  }
  out.text('.\n');
  out.structure?.close('signal');
}

function printSignal(session: Session, thread: Thread, signal: number): void {
  const who = threadTitle(session, thread) ?? 'Program';
  printSignalNews(session, `${who} ${signal === 0 ? 'stopped' : 'received signal '}`, signal, false);
}

function printHit(session: Session, thread: Thread, { breakpoint, locationNumber, occurrence }: Hit): void {
  const title = threadTitle(session, thread);
  const exception =
    breakpoint instanceof ExceptionCatchpoint && `exception ${EXCEPTION_PARTICIPLES[breakpoint.event]}`;
  const noun = occurrence || exception ? 'catchpoint' : 'breakpoint';
  const name = breakpoint.disposition === 'del' ? `Temporary ${noun}` : noun[0].toUpperCase() + noun.slice(1);
  session.out.structure?.mark({ kind: 'hit', of: noun, number: breakpoint.number });
  session.print(`\n${title ? `${title} hit ` : ''}${name} `);
  session.out.field('bkptno', `${breakpoint.number}${locationNumber ? `.${locationNumber}` : ''}`);
  const detail = occurrence && describeOccurrence(session, occurrence);
  session.print(exception ? ` (${exception}), ` : !occurrence ? ', ' : detail ? ` (${detail}), ` : '\n');
}

/** Every watchpoint has its own news. Of the breakpoints at one place, the first speaks for all. */
function printHits(session: Session, thread: Thread, hits: readonly Hit[]): void {
  for (const hit of hits) {
    const { breakpoint, trigger } = hit;
    if (!trigger || !(breakpoint instanceof Watchpoint)) return printHit(session, thread, hit);
    const title = threadTitle(session, thread);
    printTrigger(session, breakpoint, trigger, title ? `${title} hit ` : '');
  }
}

function printLibraryChanges(session: Session, { added, removed }: LibraryChanges, caught: boolean): void {
  const list = (verb: string, libraries: readonly Library[]): string =>
    libraries
      .map(({ name }, index) => `${index === 0 ? `  Inferior ${verb} ` : '    '}${visible(name)}\n`)
      .join('');
  const lines = list('unloaded', removed) + list('loaded', added);
  if (!caught)
    session.print(`Stopped due to shared library event${lines ? ':' : ' (no libraries added or removed)'}\n`);
  session.print(lines);
}

function printReturned(session: Session, { type, value, historyNumber }: Returned): void {
  const { out, settings } = session;
  const { language, env } = session.debug.context();
  if (!value)
    return out.text(`Value returned has type: ${language.typeName(type, env)}. Cannot determine contents\n`);
  out.text(`Value returned is $${historyNumber} = `);
  if (settings.get(PRINT_FINISH)) language.printResult(value, printOptions(settings), out);
  else out.field('return-value', '<not displayed>', 'metadata');
  out.text('\n');
}

/** Runs the user's `hook-stop`, and tells whether the program is still at the same stop. */
function runStopHook(session: Session): boolean {
  const { debug, interpreter, table } = session;
  const stop = debug.lastStop;
  const entry = table.named('stop');
  const fault = entry && attempt(() => interpreter.runHook(entry, 'hook'));
  if (fault instanceof DebuggerError) session.out.error(`Error while running hook_stop:\n${fault.message}\n`);
  return debug.lastStop === stop && (stop?.kind !== 'stopped' || !stop.thread.exited);
}

function printThreadStop(
  session: Session,
  { thread, switched, hits, signal, arrival, libraries }: ThreadStop,
): void {
  if (signal !== undefined) printSignal(session, thread, signal);
  if (switched) {
    session.print(`[Switching to ${thread.targetId}]\n`);
    session.out.structure?.mark({ kind: 'thread-switched' });
  }
  if (!runStopHook(session)) return;
  const spoken = hits.filter(({ breakpoint }) => !breakpoint.silent);
  const announced = spoken.length > 0;
  if (arrival?.reason === 'call-returned' || (hits.length > 0 && !announced && !arrival)) return;
  printHits(session, thread, spoken);
  if (libraries) printLibraryChanges(session, libraries, hits.length > 0);
  if (libraries && hits.length === 0) return;
  if (arrival?.reason === 'started') printSignal(session, thread, 0);
  const lineIsEnough = !announced && arrival?.reason === 'end-stepping-range' && arrival.sameFunction;
  const isTold = session.tellsArrivals || hits.length > 0 || !arrival || arrival.reason === 'attached';
  if (isTold) printFrame(session, thread.selectedFrame, lineIsEnough ? 'source-line' : 'source-and-location');
  else if (thread.selectedFrame.position) session.state(Listing).centreOn(thread.selectedFrame.position);
  session.state(Displays).showAll();
  if (isTold && arrival?.reason === 'function-finished' && arrival.returned)
    printReturned(session, arrival.returned);
}

function printStop(session: Session, stop: Stop): void {
  switch (stop.kind) {
    case 'stopped':
      return printThreadStop(session, stop);
    case 'exited': {
      const how = stop.code === 0 ? 'normally' : `with code 0${stop.code.toString(8)}`;
      session.out.structure?.mark({ kind: 'exit', code: stop.code });
      return session.print(`[Inferior ${stop.inferior.number} (${processName(stop.pid)}) exited ${how}]\n`);
    }
    case 'killed':
      printSignalNews(session, 'Program terminated with signal ', stop.signal, true);
      return session.print('The program no longer exists.\n');
    case 'no-resumed':
      return session.print('No unwaited-for children left.\n');
  }
}

/** For a console other than the one that ran the program. The end of a step is no news there. */
export function repeatStop(session: Session, stop: Stop): void {
  if (stop.kind !== 'stopped') return printStop(session, stop);
  const { thread, signal } = stop;
  const spoken = stop.hits.filter(({ breakpoint }) => !breakpoint.silent);
  if (thread.exited || thread.isRunning || (signal === undefined && spoken.length === 0)) return;
  if (signal !== undefined) printSignal(session, thread, signal);
  printHits(session, thread, spoken);
  printFrame(session, thread.selectedFrame, 'source-and-location');
}

/** Tells the user what the running program does. */
export function wireReports(session: Session): void {
  const { events } = session.debug;
  const news = (setting: Setting<boolean>, text: string): void => {
    if (session.settings.get(setting)) session.print(`[${text}]\n`);
    session.out.flush();
  };
  events.resuming.on(() => session.out.flush());
  events.stopped.on((stop) => {
    printStop(session, stop);
    if (stop.kind !== 'stopped') runStopHook(session);
    if (session.debug.lastStop === stop)
      session.interpreter.stoppedAt(stop.kind === 'stopped' ? stop.hits : []);
  });
  events.backgroundEnded.on(() => session.settings.get(EXEC_DONE_DISPLAY) && session.print('completed.\n'));
  events.signalPassed.on(({ thread, signal }) => printSignal(session, thread, signal));
  events.threadCreated.on(
    (thread) =>
      (thread.number > 1 || thread.inferior.target?.kind === 'core') &&
      news(THREAD_EVENTS, `New ${thread.targetId}`),
  );
  events.threadExited.on(
    (thread) =>
      thread.inferior.target &&
      thread.inferior.target.kind !== 'tfile' &&
      news(THREAD_EVENTS, `${thread.targetId} exited`),
  );
  events.processNews.on((text) => news(INFERIOR_EVENTS, text));
  events.inferiorAdded.on(({ number, pid }) =>
    news(INFERIOR_EVENTS, `New inferior ${number}${pid ? ` (process ${pid})` : ''}`),
  );
  events.detached.on(({ inferior, pid }) =>
    news(INFERIOR_EVENTS, `Inferior ${inferior.number} (${processName(pid)}) detached`),
  );
  events.programFound.on(
    ({ path }) => session.fromUser && session.print(`Reading symbols from ${visible(path)}...\n`),
  );
  events.executed.on(({ pid, path }) =>
    session.print(`process ${pid} is executing new program: ${visible(path)}\n`),
  );
}

import { ExceptionCatchpoint, thrownIn } from '../../control/breakpoints/exceptions.ts';
import type { Hit } from '../../control/breakpoints/breakpoint.ts';
import { coreOf } from '../../control/cores/open.ts';
import type { Stop, ThreadStop } from '../../control/events.ts';
import { finish } from '../../control/run/finishing.ts';
import { runFreely } from '../../control/run/plan.ts';
import { proceed } from '../../control/run/proceed.ts';
import { type Calls, stepInstructions, stepLines } from '../../control/run/stepping.ts';
import type { Thread } from '../../control/thread.ts';
import { DebuggerError, orUndefined } from '../../support/errors.ts';
import { signalNumbered, signalToHost } from '../../target/signals.ts';
import type { Adapter, Handlers } from './adapter.ts';
import { ClientBreakpoints } from './breakpoint-table.ts';

/** As a shell gives the status of a program that a signal has ended. */
const SIGNALLED = 128;

interface Reason {
  readonly reason: string;
  readonly text?: string;
  readonly description?: string;
  readonly hitBreakpointIds?: number[];
}

function signalReason(signal: number): Reason {
  const { name, description } = signalNumbered(signal);
  // It is how a pause arrives, and the program has no keyboard from which to get one.
  return name === 'SIGINT' ? { reason: 'pause' } : { reason: 'exception', text: name, description };
}

function hitReason({ session }: Adapter, thread: Thread, hits: readonly Hit[]): Reason {
  const entries = hits.flatMap(
    ({ breakpoint }) => session.state(ClientBreakpoints).entryOf(breakpoint) ?? [],
  );
  const hitBreakpointIds = entries.map(({ id }) => id);
  const [{ breakpoint, trigger }] = hits;
  if (!(breakpoint instanceof ExceptionCatchpoint))
    return {
      reason: trigger ? 'data breakpoint' : (entries.at(0)?.reason ?? 'breakpoint'),
      hitBreakpointIds,
    };
  const text = orUndefined(() => thrownIn(thread).typeName) ?? 'exception';
  return { reason: 'exception', text, description: `C++ ${breakpoint.event}`, hitBreakpointIds };
}

function reasonOf(adapter: Adapter, { thread, hits, signal, arrival }: ThreadStop): Reason {
  if (arrival?.reason === 'started' || arrival?.reason === 'attached') return { reason: 'entry' };
  if (signal) return signalReason(signal);
  if (hits.length > 0) return hitReason(adapter, thread, hits);
  return { reason: arrival ? 'step' : 'pause' };
}

/** Why the program is where it is. A core has no stop, only the signal that it died of. */
function presentReason(adapter: Adapter): Reason {
  const { inferior, lastStop } = adapter.debug;
  const signal = coreOf(inferior)?.process.signal;
  if (signal) return signalReason(signal);
  return lastStop?.kind === 'stopped' && !lastStop.thread.exited
    ? reasonOf(adapter, lastStop)
    : { reason: 'entry' };
}

export function reportPresentStop(adapter: Adapter): void {
  const threadId = adapter.debug.thread?.globalNumber;
  adapter.client.notify('stopped', { ...presentReason(adapter), threadId, allThreadsStopped: true });
}

function reportStop(adapter: Adapter, stop: Stop): void {
  const { client, debug } = adapter;
  // A hook may have run the program on, and that stop has been told.
  if (debug.lastStop !== stop) return;
  if (stop.kind === 'stopped' || stop.kind === 'no-resumed' || debug.threads.length > 0) {
    if (!debug.thread && debug.threads.length > 0) debug.selectThread(debug.threads[0]);
    return reportPresentStop(adapter);
  }
  const exitCode =
    stop.kind === 'exited' ? stop.code : SIGNALLED + (signalToHost(stop.signal) ?? stop.signal);
  client.notify('exited', { exitCode });
}

/** Tells the client what the program does, from the time that it is ready to hear. */
export function reportEvents(adapter: Adapter): void {
  const { debug, client, session } = adapter;
  const { events } = debug;
  const notify = (name: string, body: object): void => void (adapter.hasBegun && client.notify(name, body));
  events.running.on((threads) => {
    client.stopCapturing();
    notify('continued', { threadId: debug.thread?.globalNumber, allThreadsContinued: threads === 'all' });
  });
  events.stopped.on((stop) => {
    session.out.flush();
    if (adapter.hasBegun) reportStop(adapter, stop);
  });
  events.threadCreated.on((thread) => notify('thread', { reason: 'started', threadId: thread.globalNumber }));
  events.threadExited.on((thread) => notify('thread', { reason: 'exited', threadId: thread.globalNumber }));
}

function selectInnermost(adapter: Adapter, threadId: number): void {
  const thread = adapter.stoppedThread(threadId);
  adapter.debug.selectThread(thread);
  thread.selectedLevel = 0;
}

function stepper(calls: Calls): Handlers<'next'>['next'] {
  return (adapter, { threadId, granularity }) => {
    selectInnermost(adapter, threadId);
    const plan = granularity === 'instruction' ? stepInstructions : stepLines;
    proceed(adapter.debug, (thread) => plan(thread, calls, 1), { stepping: true, background: true });
  };
}

export const RUNNING_HANDLERS: Handlers<
  'continue' | 'next' | 'stepIn' | 'stepOut' | 'pause' | 'exceptionInfo'
> = {
  continue({ debug }, { threadId }) {
    const thread = debug.threads.find(({ globalNumber }) => globalNumber === threadId);
    if (thread) debug.selectThread(thread);
    if (!debug.background) proceed(debug, runFreely, { background: true });
    return { allThreadsContinued: debug.threads.every(({ isRunning }) => isRunning) };
  },
  next: stepper('over'),
  stepIn: stepper('into'),
  stepOut(adapter, { threadId }) {
    selectInnermost(adapter, threadId);
    const frame = adapter.debug.requireFrame();
    // Main has no caller to show, and is left by running on.
    proceed(adapter.debug, frame.caller ? (thread) => finish(thread, frame) : runFreely, {
      background: true,
    });
  },
  pause: ({ debug }) => debug.background?.run.course.execution.interrupt(),
  exceptionInfo(adapter) {
    const { reason, text, description } = presentReason(adapter);
    if (reason !== 'exception' || !text)
      throw new DebuggerError('The program has not stopped for an exception.');
    return { exceptionId: text, description, breakMode: 'always' };
  },
};

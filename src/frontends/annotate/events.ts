import type { Debugger } from '../../control/debugger.ts';
import type { AnnotatedOutput } from './output.ts';

/** Annotates what the engine does. This listens after the session, so each annotation follows the words about it. */
export function annotateEvents(debug: Debugger, out: AnnotatedOutput): void {
  const { events } = debug;
  let isRunning = false;
  let isCalling = false;
  /** A run may change breakpoints a million times, and the client can look only when it is over. */
  let hasInvalidated = false;
  /** Of threads that ended with their process, which is reported first. */
  let lastWords: string[] = [];

  function invalidateBreakpoints(): void {
    if (!isRunning) out.defer('breakpoints-invalid');
    else if (!hasInvalidated) out.annotate('breakpoints-invalid');
    hasInvalidated = true;
  }

  function invalidateFrames(): void {
    if (!isRunning && out.last !== 'frames-invalid') out.annotate('frames-invalid');
  }

  function start(): void {
    isRunning = true;
    hasInvalidated = false;
    out.annotate('starting');
    out.annotate('frames-invalid');
    if (out.level > 1) out.flush();
  }

  function stop(): void {
    isRunning = isCalling = false;
    for (const annotation of [...lastWords, 'stopped']) out.annotate(annotation);
    lastWords = [];
  }

  // An error, such as a breakpoint that cannot be inserted, ends a run with no stop.
  out.failed.on(() => {
    if (!debug.background) isRunning = isCalling = false;
  });
  events.running.on(start);
  events.stopped.on(stop);
  events.calling.on(() => {
    // A call that a condition makes is part of the run around it.
    if (isRunning) return;
    isCalling = true;
    start();
  });
  events.called.on(() => {
    if (isCalling) isRunning = isCalling = false;
  });
  events.threadCreated.on(({ number }) => number > 1 && out.annotate('new-thread'));
  events.threadExited.on(({ number, inferior }) => {
    const annotation = `thread-exited,id="${number}",group-id="i${inferior.number}"`;
    if (isRunning && !inferior.target) lastWords.push(annotation);
    else out.annotate(annotation);
  });
  events.breakpointCreated.on(invalidateBreakpoints);
  events.breakpointChanged.on(invalidateBreakpoints);
  events.breakpointDeleted.on(invalidateBreakpoints);
  events.memoryWritten.on(invalidateFrames);
  events.registerWritten.on(invalidateFrames);
  events.processEnded.on(invalidateFrames);
}

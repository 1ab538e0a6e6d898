import { DebuggerError } from '../../support/errors.ts';
import { visible } from '../../support/text.ts';
import type { TraceStatus } from '../../target/trace/source.ts';
import { wrongTarget } from '../remote/connect.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';

function stateOf({ running, reason, detail }: TraceStatus, tracepoint: number): string {
  if (running) return 'Trace is running on the target.';
  return {
    tnotrun: 'No trace has been run on the target.',
    tstop: `Trace stopped by a tstop command (${visible(detail)}).`,
    tfull: 'Trace stopped because the buffer was full.',
    tdisconnected: 'Trace stopped because of disconnection.',
    tpasscount: `Trace stopped by tracepoint ${tracepoint}.`,
    terror: `Trace stopped by an error (${visible(detail)}${tracepoint ? `, tracepoint ${tracepoint}` : ''}).`,
    unknown: 'Trace stopped for an unknown reason.',
  }[reason ?? 'unknown'];
}

function seconds(microseconds: number): string {
  return `${Math.floor(microseconds / 1e6)}.${String(microseconds % 1e6).padStart(6, '0')} secs`;
}

function timesOf({ startTime, stopTime }: TraceStatus): string {
  if (!startTime) return stopTime ? `Trace stopped at ${seconds(stopTime)}.` : '';
  const end = stopTime && stopTime >= startTime ? `, stopped ${seconds(stopTime - startTime)} later` : '';
  return `Trace started at ${seconds(startTime)}${end}.`;
}

function tstatus(session: Session): void {
  const { tracing, inferior } = session.debug;
  const status = tracing.status();
  if (!status) return session.print('Trace can not be run on this target.\n');
  const { frames, created, free, size, user, notes } = status;
  const numberOf = (onTarget: number): number => tracing.tracepointFor(onTarget)?.number ?? onTarget;
  const frame = inferior.traceView?.frame;
  const fullness =
    size && free !== undefined
      ? ` of ${size} bytes free (${Math.floor(((size - free) * 100) / size)}% full)`
      : ' free';
  const lines = [
    tracing.isFromFile && 'Using a trace file.',
    stateOf(status, numberOf(status.tracepoint)),
    frames !== undefined &&
      ((created ?? frames) === frames
        ? `Collected ${frames} trace frames.`
        : `Buffer contains ${frames} trace frames (of ${created} created total).`),
    free !== undefined && `Trace buffer has ${free} bytes${fullness}.`,
    `Trace will ${status.outlivesConnection ? 'continue' : 'stop'} if GDB disconnects.`,
    status.circular && 'Trace buffer is circular.',
    user && `Trace user is ${visible(user)}.`,
    notes && `Trace notes: ${visible(notes)}.`,
    frame
      ? `Looking at trace frame ${frame.number}, tracepoint ${numberOf(frame.tracepoint)}.`
      : 'Not looking at any trace frame.',
    timesOf(status),
  ];
  session.print(`${lines.filter(Boolean).join('\n')}\n`);
}

function tstart(session: Session, notes: string): void {
  const { tracing, inferior } = session.debug;
  if (tracing.tracepoints.length > 0 && !inferior.target?.agent)
    throw new DebuggerError(wrongTarget(session));
  if (
    session.fromUser &&
    tracing.isRunning &&
    !session.confirm('A trace is running already.  Start a new run? ')
  )
    throw new DebuggerError('New trace run not started.');
  tracing.start(notes);
}

export const EXPERIMENT_COMMANDS: readonly Command[] = [
  {
    name: 'tstart',
    helpClass: 'tracepoints',
    repeat: false,
    help: 'Start collecting at the tracepoints, and drop the last trace.\nUsage: tstart [NOTES]',
    run: tstart,
  },
  {
    name: 'tstop',
    helpClass: 'tracepoints',
    repeat: false,
    help: 'Stop collecting.\nUsage: tstop [REASON]',
    run: ({ debug }, note) => debug.tracing.stop(note),
  },
  {
    name: 'tstatus',
    helpClass: 'tracepoints',
    help: 'Show whether a trace is running, and how much it has collected.',
    run: tstatus,
  },
];

import { basename } from 'node:path';
import type { Session } from '../../../commands/session.ts';
import { selectFrame } from '../../../commands/stack/select.ts';
import { Listing } from '../../../commands/files/source-lines.ts';
import type { Thread } from '../../../control/thread.ts';
import type { Frame } from '../../../stack/frame.ts';
import { orUndefined } from '../../../support/errors.ts';
import type { Span } from '../../console/highlight.ts';
import type { Contents, Gesture, Row } from '../protocol.ts';
import { absentFrame, type Moment, notice, styled, type View } from './view.ts';

/** How many rows are made beyond the furthest that the user has looked at. */
const AHEAD = 60;

/** A function and its line, which is what a narrow window has room for. */
function placeOf(session: Session, frame: Frame): Span[] {
  const { kind, functionName, position } = frame;
  const name = kind === 'signal' ? '<signal handler>' : kind === 'dummy' ? '<called from gdb>' : functionName;
  const spans = [styled(session, name ?? `0x${frame.pc.toString(16)}`, 'function')];
  if (!position) return spans;
  return [
    ...spans,
    styled(session, ` ${basename(position.file.name)}`, 'filename'),
    styled(session, `:${position.line}`),
  ];
}

/** `list` and bare line numbers follow the frame, as they do after `frame` and `thread`. */
function followSelection(session: Session): void {
  const position = session.debug.frame?.position;
  if (position) session.state(Listing).centreOn(position);
}

export class BacktraceWindow implements View {
  private furthest = 0;

  constructor(private readonly session: Session) {
    session.debug.events.stopped.on(() => (this.furthest = 0));
  }

  contents({ frame: selected, moves }: Moment): Contents {
    const { session } = this;
    if (!selected) return notice('backtrace', absentFrame(session));
    const limit = Math.max(this.furthest, selected.level) + AHEAD;
    const rows: Row[] = [];
    for (const frame of selected.stack) {
      const margin = [styled(session, `${frame === selected ? '>' : ' '}${`#${frame.level}`.padEnd(3)} `)];
      if (rows.push({ key: String(frame.level), margin, spans: placeOf(session, frame) }) > limit) break;
    }
    const reveal = { key: String(selected.level), stamp: moves };
    return { kind: 'list', title: 'backtrace', rows, reveal, isPartial: rows.length > limit };
  }

  act({ action, key }: Gesture): void {
    if (action === 'reach') return void (this.furthest = Math.max(this.furthest, Number(key) + AHEAD));
    const frame = this.session.debug.frame?.stack.anyFrameAt(Number(key));
    if (frame) selectFrame(this.session, frame);
    followSelection(this.session);
  }
}

export class ThreadsWindow implements View {
  /** The rows around this one say where their threads are. To unwind every thread at every step would be slow. */
  private anchor = 0;
  private moves = -1;

  constructor(private readonly session: Session) {}

  contents({ moves }: Moment): Contents {
    const { threads, thread: selected } = this.session.debug;
    if (!selected) return notice('threads', 'No threads');
    if (moves !== this.moves) [this.anchor, this.moves] = [threads.indexOf(selected), moves];
    const near = threads.slice(Math.max(0, this.anchor - AHEAD), this.anchor + AHEAD);
    const rows = near.map((thread) => this.row(thread, thread === selected));
    const reveal = { key: selected.label, stamp: moves };
    return { kind: 'list', title: 'threads', rows, reveal, isPartial: near.length < threads.length };
  }

  act({ action, key }: Gesture): void {
    const { debug } = this.session;
    const at = debug.threads.findIndex(({ label }) => label === key);
    if (at < 0) return;
    if (action === 'reach') return void (this.anchor = at);
    debug.selectThread(debug.threads[at]);
    followSelection(this.session);
  }

  private row(thread: Thread, isSelected: boolean): Row {
    const { session } = this;
    const place = thread.isRunning ? undefined : orUndefined(() => placeOf(session, thread.selectedFrame));
    return {
      key: thread.label,
      margin: [styled(session, `${isSelected ? '>' : ' '}${thread.label.padEnd(3)} `)],
      spans: [
        styled(session, thread.name === undefined ? '' : `"${thread.name}" `),
        ...(place ?? [styled(session, thread.isRunning ? '(running)' : '(unknown)', 'metadata')]),
      ],
    };
  }
}

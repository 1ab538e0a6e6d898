import type { Session } from '../../commands/session.ts';
import type { Debugger } from '../../control/debugger.ts';
import type { Thread } from '../../control/thread.ts';
import { DebuggerError } from '../../support/errors.ts';
import type { Client } from './client.ts';
import { Handles } from './handles.ts';
import type { ArgumentsOf, BodyOf, RequestName } from './messages.ts';
import type { Branch } from './tree.ts';

/** A frame, in a form that outlasts the writes after which a stack is unwound anew. */
export interface FramePlace {
  readonly thread: Thread;
  readonly level: number;
}

export type Handlers<Names extends RequestName> = {
  readonly [Name in Names]: (adapter: Adapter, args: ArgumentsOf<Name>) => BodyOf<Name>;
};

/** What the handlers of requests share. */
export class Adapter {
  readonly debug: Debugger;
  readonly frames = new Handles<FramePlace>('frame');
  readonly branches = new Handles<Branch>('variable');
  /** How the session began, once the client has said. */
  origin: 'launch' | 'attach' | undefined;
  /** The client has finished its configuration, and is told what the program does. */
  hasBegun = false;
  /** The client has asked to run without debugging. */
  ignoresBreakpoints = false;
  isLeaving = false;

  constructor(
    readonly session: Session,
    readonly client: Client,
  ) {
    this.debug = session.debug;
    for (const event of [this.debug.events.running, this.debug.events.processEnded])
      event.on(() => {
        this.frames.clear();
        this.branches.clear();
      });
  }

  stoppedThread(id: number): Thread {
    const thread = this.debug.threads.find(({ globalNumber }) => globalNumber === id);
    if (!thread) throw new DebuggerError(`There is no thread ${id}.`);
    if (thread.isRunning) throw new DebuggerError(`Thread ${id} is running.`);
    return thread;
  }

  placeOf(frameId: number | undefined): FramePlace | undefined {
    return frameId === undefined ? undefined : this.frames.get(frameId);
  }

  /** Runs something with a frame selected, if one is given, and leaves the console's selection as it was. */
  inFrame<T>(place: FramePlace | undefined, action: () => T): T {
    if (!place) return action();
    const { debug } = this;
    const { thread, level } = place;
    const [{ selectedLevel }, { lastStop }] = [thread, debug];
    thread.selectedLevel = level;
    try {
      return debug.inThread(thread, action);
    } finally {
      if (debug.lastStop === lastStop) thread.selectedLevel = selectedLevel;
    }
  }
}

import type { Debugger } from '../debugger.ts';
import type { Stop } from '../events.ts';
import { announce } from './proceed.ts';
import type { Run } from './run.ts';

/** A run that goes on while the user has the prompt. A front end polls it whenever it waits for input. */
export class BackgroundRun {
  private readonly subscriptions: (() => void)[];
  /** Breakpoints have changed since the program was last told. */
  private stale = false;

  constructor(
    private readonly debug: Debugger,
    readonly run: Run,
  ) {
    const { breakpointCreated, breakpointChanged, breakpointDeleted } = debug.events;
    this.subscriptions = [breakpointCreated, breakpointChanged, breakpointDeleted].map((event) =>
      event.on(() => (this.stale = true)),
    );
  }

  /** Deals with what the program has done, and tells whether there was anything. A stop is announced. */
  poll(): boolean {
    const outcome = this.whileStopped(() => {
      if (this.stale) this.run.course.arm();
      const result = this.run.poll();
      this.stale = false;
      return result;
    });
    if (typeof outcome !== 'object') return outcome === 'busy';
    announce(this.debug, outcome);
    this.debug.events.backgroundEnded.emit();
    return true;
  }

  /** The run is over, or its program is about to be killed or let go. */
  end(): void {
    for (const unsubscribe of this.subscriptions) unsubscribe();
    this.debug.background = undefined;
    this.run.finish();
  }

  /** While an event is dealt with, threads are stopped and their frames can be looked at. */
  private whileStopped<T extends Stop | 'busy' | undefined>(action: () => T): T {
    const { debug } = this;
    let goesOn = false;
    debug.background = undefined;
    try {
      const outcome = action();
      goesOn = typeof outcome !== 'object';
      return outcome;
    } finally {
      if (goesOn) debug.background = this;
      else this.end();
    }
  }
}

import type { Session } from '../commands/session.ts';
import type { Entry } from '../commands/table/table.ts';
import { Exit } from '../commands/user-interface.ts';
import type { Debugger } from '../control/debugger.ts';
import { DebuggerError as EngineError, Interrupted } from '../support/errors.ts';
import { Deadline } from './deadline.ts';
import { DebuggerError, forEngine, synchronous } from './errors.ts';
import type { Limit } from './gander.d.ts';

const HARMLESS = /^(?:thread|handle|info|show|set|unset)\b/;
const DISRUPTIVE = /^(?:quit|return|load|file|(?:core|exec|symbol)-file|target|kill|detach)\b/;

/** The engine is in the middle of a run or an expression, which expects to find the program as it left it. */
function refuseToMove({ helpClass, command: { name } }: Entry): void {
  if (DISRUPTIVE.test(name) || (helpClass === 'running' && !HARMLESS.test(name)))
    throw new EngineError(`"${name}" cannot be used in a condition, an action, a function or a printer.`);
}

/** The border between a session and a user's code, which every call in either direction crosses. */
export class Host {
  readonly debug: Debugger;
  readonly deadline: Deadline;
  /** Grows whenever the program runs on, which ends the frames that were handed out. */
  epoch = 0;
  /** The session is the library's own, and no front end's. */
  isOwned = false;
  isDisposed = false;
  /** The time ran out in a breakpoint's callback, which has stopped the program. */
  wasInterrupted = false;
  private depth = 0;
  /** What a callback threw while the program was running, kept until that has stopped. */
  private held: { thrown: unknown } | undefined;
  private waitingCalls = 0;

  constructor(readonly session: Session) {
    this.debug = session.debug;
    this.deadline = new Deadline(this.debug.interrupt);
    for (const event of [this.debug.events.running, this.debug.events.processEnded])
      event.on(() => this.epoch++);
  }

  /** The engine is at work further up the stack. */
  get isBusy(): boolean {
    return this.depth > 0;
  }

  /** Does something for the user's code. */
  call<T>(action: () => T): T {
    if (this.isDisposed) throw new DebuggerError('The debugger has been disposed of.');
    this.depth++;
    try {
      return action();
    } catch (error) {
      if (error instanceof EngineError) throw new DebuggerError(error.message);
      if (error instanceof Exit && this.isOwned && this.depth === 1)
        throw new DebuggerError('"quit" has no meaning in the library. Call dispose().');
      throw error;
    } finally {
      if (--this.depth === 0 && this.isOwned) this.debug.forgetLostProcesses();
    }
  }

  /** Does something that may run the program, and then the commands of the breakpoints that it stopped at. */
  perform<T>(action: () => T, limit?: Limit): T {
    return this.call(() =>
      this.deadline.within(limit?.timeout, () => {
        this.waitingCalls++;
        try {
          const result = action();
          this.throwHeld();
          return result;
        } catch (error) {
          this.session.interpreter.dropBreakpointCommands();
          this.throwHeld();
          const isLate = error instanceof Interrupted && this.deadline.hasPassed;
          throw isLate ? new EngineError('The time ran out.') : error;
        } finally {
          this.waitingCalls--;
        }
      }),
    );
  }

  /** Runs a command as a line of a script. */
  command(line: string): void {
    const { interpreter } = this.session;
    this.session.execute(line, false);
    if (!interpreter.veto && !this.held) interpreter.runBreakpointCommands();
    else if (this.held) interpreter.dropBreakpointCommands();
  }

  /** Refuses what the command of that name would be refused for. */
  requireAllowed(name: string): void {
    const entry = this.session.table.named(name);
    if (entry) this.session.interpreter.veto?.(entry);
  }

  /** Calls the user's code for the engine. */
  callBack<T>(callback: () => T): T {
    try {
      return synchronous(callback());
    } catch (thrown) {
      throw forEngine(thrown);
    }
  }

  /** Calls the user's code in the middle of an expression, or of printing a value. */
  consult<T>(callback: () => T): T {
    return this.callBack(() => this.pinned(callback));
  }

  /** Asks whether to stop at a breakpoint. An exception stops the program there, and is reported afterwards. */
  decide(number: number, callback: () => boolean): boolean | 'failed' {
    try {
      return this.pinned(callback);
    } catch (thrown) {
      if (thrown instanceof Interrupted && this.deadline.hasPassed) this.wasInterrupted = true;
      else if (this.waitingCalls > 0) this.held ??= { thrown };
      else
        this.debug.events.failure.emit(
          `Error in the script of breakpoint ${number}:\n${forEngine(thrown).message}`,
        );
      return 'failed';
    } finally {
      this.epoch++;
    }
  }

  /** Calls the user's code where the engine cannot take an exception. */
  notify(callback: () => void): void {
    try {
      this.pinned(callback);
    } catch (thrown) {
      this.held ??= { thrown };
    }
  }

  private throwHeld(): void {
    const { held } = this;
    if (!held || this.session.interpreter.veto) return;
    this.held = undefined;
    throw held.thrown;
  }

  private pinned<T>(callback: () => T): T {
    const { interpreter } = this.session;
    const { veto } = interpreter;
    interpreter.veto = refuseToMove;
    try {
      return callback();
    } finally {
      interpreter.veto = veto;
    }
  }
}

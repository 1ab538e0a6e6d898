import { SIGNALS, signalNumbered } from '../target/signals.ts';

export interface SignalHandling {
  readonly stop: boolean;
  readonly print: boolean;
  readonly pass: boolean;
}

/** Signals that are part of a healthy program's life. */
const ROUTINE = new Set(
  'SIGALRM SIGURG SIGIO SIGPOLL SIGVTALRM SIGPROF SIGCHLD SIGWINCH SIGPRIO SIGWAITING SIGLWP SIGCANCEL SIGLIBRT SIG32 SIG33'.split(
    ' ',
  ),
);
/** Signals that the debugger itself stops the program with. */
const OWN = new Set(['SIGINT', 'SIGTRAP']);

/** What to do when the program gets each signal. */
export class SignalTable {
  private readonly changed = new Map<number, SignalHandling>();
  private knownQuiet: ReadonlySet<number> | undefined;

  get(signal: number): SignalHandling {
    const { name } = signalNumbered(signal);
    return (
      this.changed.get(signal) ?? {
        stop: !ROUTINE.has(name),
        print: !ROUTINE.has(name),
        pass: !OWN.has(name),
      }
    );
  }

  isOwn(signal: number): boolean {
    return OWN.has(signalNumbered(signal).name);
  }

  set(signal: number, handling: SignalHandling): void {
    this.changed.set(signal, handling);
    this.knownQuiet = undefined;
  }

  /** The signals that the debugger need not even hear of. It is the same set until the table changes. */
  get quiet(): ReadonlySet<number> {
    const isQuiet = ({ stop, print, pass }: SignalHandling): boolean => pass && !stop && !print;
    return (this.knownQuiet ??= new Set(
      SIGNALS.map(({ number }) => number).filter((each) => isQuiet(this.get(each))),
    ));
  }
}

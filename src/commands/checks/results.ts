import { DebuggerError } from '../../support/errors.ts';
import type { ScriptPlace } from '../../support/script.ts';
import { visible, visibleLines } from '../../support/text.ts';
import type { Session } from '../session.ts';

/** A check was made, and did not hold. Any other error means that it could not be made. */
export class CheckFailed extends DebuggerError {}

/** From best to worst. The position is also the exit status. */
const VERDICTS = ['PASS', 'FAIL', 'ERROR'] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface Result {
  readonly name: string;
  readonly verdict: Verdict;
  /** How many tests it is inside. */
  readonly depth: number;
  /** Counted from 1 within the test around it. */
  readonly number: number;
  /** How many tests it had inside it. */
  readonly inner: number;
  readonly reason?: string;
}

export interface Reporter {
  result(result: Result): void;
  /** An error outside every test. A reporter that takes note of it makes it count against the run. */
  stray?(message: string): void;
  /** Given the verdicts of the outermost tests. */
  end(verdicts: readonly Verdict[]): void;
}

export function located(place: ScriptPlace | undefined, message: string): string {
  return place ? `${visible(place.file)}:${place.line}: ${message}` : message;
}

function worst(verdicts: readonly Verdict[]): Verdict {
  return VERDICTS.findLast((each) => verdicts.includes(each)) ?? 'PASS';
}

function plainReporter(session: Session): Reporter {
  return {
    result({ name, verdict, depth, reason }) {
      if (reason) session.out.error(`${visibleLines(reason)}\n`);
      session.print(`${'  '.repeat(depth)}${verdict}: ${visible(name)}\n`);
    },
    end(verdicts) {
      const [passed, failed, faulty] = VERDICTS.map(
        (kind) => verdicts.filter((each) => each === kind).length,
      );
      if (verdicts.length > 0)
        session.print(`Tests: ${passed} passed, ${failed} failed, ${faulty} could not be run.\n`);
    },
  };
}

/** A session's tests: those that are open, and how the others went. */
export class Results {
  reporter: Reporter;
  private readonly outermost: Verdict[] = [];
  /** For each open test, the verdicts of those inside it. */
  private readonly open: Verdict[][] = [];
  private hadStrayError = false;

  constructor(private readonly session: Session) {
    this.reporter = plainReporter(session);
  }

  get isInTest(): boolean {
    return this.open.length > 0;
  }

  /** Runs a test, which its first error ends. Only what ends the whole script gets out. */
  run(name: string, body: () => void): void {
    const { interpreter } = this.session;
    const inner: Verdict[] = [];
    this.open.push(inner);
    try {
      body();
    } catch (error) {
      interpreter.dropBreakpointCommands();
      if (error instanceof CheckFailed) return this.close(name, inner, 'FAIL', error.message);
      const cause =
        error instanceof DebuggerError
          ? error.message
          : `The test was cut short (${(error as Error).message}).`;
      this.close(name, inner, 'ERROR', located(interpreter.place, cause));
      if (error instanceof DebuggerError) return;
      throw error;
    }
    this.close(name, inner, 'PASS');
  }

  strayError(message: string): void {
    this.hadStrayError ||= this.reporter.stray !== undefined;
    this.reporter.stray?.(message);
  }

  /** Sums up, and gives the exit status that the tests call for. */
  finish(): number {
    this.reporter.end(this.outermost);
    return VERDICTS.indexOf(this.hadStrayError ? 'ERROR' : worst(this.outermost));
  }

  private close(name: string, inner: Verdict[], own: Verdict, reason?: string): void {
    this.open.pop();
    const verdict = worst([own, worst(inner)]);
    const number = (this.open.at(-1) ?? this.outermost).push(verdict);
    this.reporter.result({ name, verdict, depth: this.open.length, number, inner: inner.length, reason });
  }
}

import { Session } from '../../commands/session.ts';
import { Debugger } from '../../control/debugger.ts';
import type { Value } from '../../expr/value.ts';
import { InterruptFlag } from '../../support/interrupt.ts';
import { CONSOLE_DECLARATIONS } from '../console/declarations.ts';
import { outputTo } from '../mi/channel.ts';

/** Only a run could tell an expression's value. */
export class Unknowable extends Error {
  constructor(readonly expression: string) {
    super(expression);
  }
}

function ignore(): void {}

/** The console's commands, to be looked up and never run. It prints nothing, and evaluates only plain numbers. */
export class DrySession extends Session {
  constructor() {
    super(new Debugger(new InterruptFlag()), {
      ...CONSOLE_DECLARATIONS,
      out: outputTo({ isTerminal: false, write: ignore, writeError: ignore, flush: ignore }),
      isInteractive: false,
      readLine: () => undefined,
    });
  }

  override evaluate(text: string): Value {
    if (!/^-?\d\w*$/.test(text)) throw new Unknowable(text);
    return super.evaluate(text);
  }
}

import type { Context } from '../../expr/context.ts';
import type { Expression } from '../../expr/expression.ts';
import type { Value } from '../../expr/value.ts';
import type { Script } from '../../support/script.ts';
import type { Thread } from '../thread.ts';
import type { WatchTrigger } from '../watch/watchpoint.ts';
import type { Occurrence } from './catchpoint.ts';

/** What becomes of a breakpoint once it has stopped the program. */
export type Disposition = 'keep' | 'del' | 'dis';

/** A breakpoint that the program has reached. */
export interface Hit {
  readonly breakpoint: Breakpoint;
  /** Counted from 1, if the breakpoint has several locations. */
  readonly locationNumber?: number;
  /** The condition as it is parsed for this place. Without this, its text is parsed where the thread is. */
  readonly condition?: Expression;
  /** The condition cannot be tested here, and counts as true. */
  readonly unconditional?: boolean;
  readonly occurrence?: Occurrence;
  readonly trigger?: WatchTrigger;
}

/** An action that only prints values, so that a target can gather them and run on. */
export interface Printing {
  readonly items: readonly { readonly expression: Expression; readonly isString: boolean }[];
  print(values: readonly Value[]): void;
}

/** What everything in the breakpoint table has in common, whatever triggers it. */
export abstract class Breakpoint {
  /** Given when it joins the list. */
  number = 0;
  enabled = true;
  disposition: Disposition = 'keep';
  /** With 'dis': how many more stops before it is disabled. */
  enableCount = 0;
  hitCount = 0;
  ignoreCount = 0;
  condition: string | undefined;
  /** The only thread that it stops. */
  thread: Thread | undefined;
  commands: Script = [];
  /** A second condition, in JavaScript. If it fails, the program stops whatever else is set. */
  predicate: (() => boolean | 'failed') | undefined;
  /** Runs at each hit that passes the condition, and tells whether to stop. */
  action: (() => boolean) | undefined;
  /** Gives the action as a Printing at some place, if that is all it is. */
  planPrinting: ((context: Context) => Printing | undefined) | undefined;

  /** As the Type column of the table shows it. */
  abstract readonly type: string;
  /** What triggers it, as the user put it. */
  abstract readonly what: string;
  /** The command that sets one like it. */
  abstract readonly command: string;

  /** Checks and sets the condition. With `force`, it is kept even where it is not valid. */
  abstract setCondition(text: string | undefined, force?: boolean): void;

  /** The program's files have changed: names are to be looked up again. */
  abstract rebind(): void;

  setEnabled(enabled: boolean): void {
    this.enabled = enabled;
  }

  /** The stop is not announced. */
  get silent(): boolean {
    return this.commands[0]?.text === 'silent';
  }
}

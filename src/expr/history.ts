import { DebuggerError } from '../support/errors.ts';
import type { Value } from './value.ts';

/** The values that `print` has shown: $1, $2, … */
export class ValueHistory {
  private readonly values: Value[] = [];

  get length(): number {
    return this.values.length;
  }

  /** Keeps the value as it is now, and returns its number. */
  record(value: Value): number {
    return this.values.push(value.movedTo(value.home && { ...value.home, frozen: true }));
  }

  /** A positive index is absolute; 0 is the last value, and -1 the one before it. */
  get(index: number): Value {
    const { length } = this.values;
    const number = index > 0 ? index : length + index;
    if (number > length) throw new DebuggerError(`History has not yet reached $${index}.`);
    if (number > 0) return this.values[number - 1];
    if (index === 0) throw new DebuggerError('The history is empty.');
    if (length === 1) throw new DebuggerError('There is only one value in the history.');
    throw new DebuggerError(`History does not go back to $$${-index}.`);
  }
}

import { DebuggerError } from '../../support/errors.ts';
import type { Execution, WatchRequest } from '../../target/target.ts';
import type { Watchpoint } from './watchpoint.ts';

function keyOf({ access, range, byStepping }: WatchRequest): string {
  return `${access} ${range.start} ${range.end} ${byStepping}`;
}

/** Keeps the ranges that a process is watched at equal to those that are wanted. */
export class WatchSites {
  private inserted = new Map<string, WatchRequest>();

  forget(): void {
    this.inserted.clear();
  }

  copyFrom(other: WatchSites): void {
    this.inserted = new Map(other.inserted);
  }

  update(execution: Execution, watchpoints: readonly Watchpoint[]): void {
    const wanted = new Set(watchpoints.flatMap(({ requests }) => requests.map(keyOf)));
    for (const [key, request] of this.inserted) {
      if (wanted.has(key)) continue;
      execution.removeWatch(request);
      this.inserted.delete(key);
    }
    for (const watchpoint of watchpoints.filter(({ refused }) => !refused)) {
      for (const request of watchpoint.requests) {
        if (this.inserted.has(keyOf(request))) continue;
        if (execution.insertWatch(request)) this.inserted.set(keyOf(request), request);
        else if (watchpoint.access === 'write' && watchpoint.inferior.remote) watchpoint.refused = true;
        else throw refusal(watchpoint.number);
      }
    }
  }
}

function refusal(number: number): DebuggerError {
  return new DebuggerError(
    `Warning:\nCould not insert hardware watchpoint ${number}.\nNeither a debug register nor page protection can serve that memory.\n\nCommand aborted.`,
  );
}

import type { Frame } from '../stack/frame.ts';
import { cached } from '../support/lazy.ts';
import type { Thread } from './thread.ts';

/** Threads that are at the same place by the same calls. The frames are the first thread's. */
export interface StackGroup {
  readonly threads: Thread[];
  readonly frames: readonly Frame[];
}

/** Each distinct stack once, the most common first. */
export function groupByStack(threads: readonly Thread[]): StackGroup[] {
  const groups = new Map<string, StackGroup>();
  for (const thread of threads) {
    const frames = [...thread.stack];
    const key = [thread.inferior.number, ...frames.map(({ pc }) => pc)].join();
    cached(groups, key, () => ({ threads: [], frames })).threads.push(thread);
  }
  return [...groups.values()].sort((left, right) => right.threads.length - left.threads.length);
}

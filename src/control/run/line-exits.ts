import type { Flow } from '../../arch/analysis.ts';
import { orUndefined } from '../../support/errors.ts';
import { cached } from '../../support/lazy.ts';
import { readMemory } from '../../target/memory.ts';
import type { Thread } from '../thread.ts';

const MOST_INSTRUCTIONS = 5000;

/** Follows the flow of a line's code, to find where breakpoints can take the place of stepping through it. */
export class LineExits {
  private readonly flows = new Map<bigint, Flow | undefined>();

  constructor(
    private readonly thread: Thread,
    private readonly entersCalls: boolean,
  ) {}

  /**
   * The first addresses outside the line that the thread can reach, and the instructions inside it that have to be
   * stepped. Undefined if the thread is at one of those, or the code cannot be followed.
   */
  find(belongs: (address: bigint) => boolean): bigint[] | undefined {
    const { pc } = this.thread;
    const reached = new Set([pc]);
    const exits: bigint[] = [];
    for (const address of reached) {
      const flow = belongs(address) ? this.flowAt(address) : undefined;
      if (!flow || flow.kind === 'unknown' || (flow.kind === 'call' && this.entersCalls)) exits.push(address);
      else for (const next of flow.successors) reached.add(next);
      if (reached.size > MOST_INSTRUCTIONS) return undefined;
    }
    return exits.includes(pc) ? undefined : exits;
  }

  private flowAt(address: bigint): Flow | undefined {
    const { arch, memory } = this.thread.inferior;
    return cached(this.flows, address, () =>
      orUndefined(() => arch.analysis?.().flowAt(address, (at, length) => readMemory(memory, at, length))),
    );
  }
}

import type { InterruptFlag } from '../support/interrupt.ts';

export interface OpenOptions {
  /** Where separate debug files are kept, such as /usr/lib/debug. */
  readonly debugDirectories: readonly string[];
  readonly interrupt: InterruptFlag;
  /** Told of damage, whenever the damaged part is first read. The message has no "warning:" or newline. */
  warn(message: string): void;
}

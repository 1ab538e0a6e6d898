import type { InterruptFlag } from '../support/interrupt.ts';
import type { CacheFolder } from './cache/folder.ts';
import type { Placement } from './elf/relocatable.ts';
import type { Platform } from './model.ts';

/** How far the indexing of a file has come, from 0 to 1. */
export interface Progress {
  readonly path: string;
  readonly share: number;
}

export interface OpenOptions {
  /** Where separate debug files are kept, such as /usr/lib/debug. */
  readonly debugDirectories: readonly string[];
  /** The machine that a memory image is taken to be for, since it does not say. Without it, only ELF opens. */
  readonly imagePlatform?: Platform;
  readonly interrupt: InterruptFlag;
  /** Told of damage, whenever the damaged part is first read. The message has no "warning:" or newline. */
  warn(message: string): void;
  /** Told of oddities that do no harm. */
  readonly quibble?: (problem: string) => void;
  /** Told of indexing that has taken half a second, ten times a second, and with undefined when it is over. */
  readonly progress?: (progress: Progress | undefined) => void;
  /** Asked when the file's debug information is first used. */
  readonly indexCache?: () => CacheFolder | undefined;
  /** Only linker symbols and unwind tables are read. */
  readonly withoutDebugInfo?: boolean;
  /** For an object file that is not linked. */
  readonly placement?: Placement;
}

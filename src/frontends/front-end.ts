import type { InterruptFlag } from '../support/interrupt.ts';
import type { Options } from './startup/options.ts';
import type { MainThread } from './threads/main-thread.ts';
import type { OutputStreams } from './threads/streams.ts';

/** Runs a whole session, and returns the exit status. */
export type FrontEnd = (
  options: Options,
  main: MainThread,
  output: OutputStreams,
  interrupt: InterruptFlag,
) => number;

import type { Output } from '../support/output.ts';
import type { Setting } from '../support/settings.ts';
import type { Declaration } from '../symbols/model.ts';
import type { Command } from './table/command.ts';

/** Why a line is read: for a block, as a yes or no, as a choice from a menu, or for somebody else to make sense of. */
export type Purpose = 'block' | 'query' | 'choice' | 'answer';

/** What a session needs from its front end. Every call blocks. */
export interface UserInterface {
  readonly out: Output;
  /** Somebody is there to answer questions. */
  readonly isInteractive: boolean;
  /** A person is reading, rather than a program that might be confused by a hint. */
  readonly welcomesHints?: boolean;
  /** A line of a block, or the answer to a question. Undefined at the end of the input; Ctrl-C throws Interrupted. */
  readLine(prompt: string, purpose: Purpose): string | undefined;
  /** Commands and settings that only this front end gives a meaning to, such as the screen's height. */
  readonly commands?: readonly Command[];
  readonly settings?: readonly Setting[];
}

/** Windows that show what would otherwise be printed. */
export interface Viewer {
  readonly showsSource: boolean;
  showSource(position: Declaration): void;
  /** Tells whether there is a window for it. */
  showCode(address: bigint): boolean;
  /** Gives another program the whole terminal. With `pauses`, the user gets time to read what that wrote. */
  lendTerminal<T>(action: () => T, pauses: boolean): T;
}

/** Thrown by `quit`, for the front end to catch. */
export class Exit extends Error {
  /** Without a status, the front end chooses one. */
  constructor(readonly status?: number) {
    super('quit');
  }
}

import type { Session } from '../session.ts';

export type HelpClass =
  | 'aliases'
  | 'breakpoints'
  | 'data'
  | 'files'
  | 'internals'
  | 'obscure'
  | 'running'
  | 'stack'
  | 'status'
  | 'support'
  | 'text-user-interface'
  | 'tracepoints'
  | 'user-defined';

/** Ways to go on from some text: each candidate replaces the text from `start` to its end. */
export interface Completions {
  readonly start: number;
  readonly candidates: readonly string[];
  /** What Tab types after the only match, if not a space. */
  readonly suffix?: string;
}

/** Given a command's arguments as far as the cursor. */
export type Completer = (session: Session, text: string) => Completions;

/** A command is declared once. Help, completion and the reference all come from this. */
export interface Command {
  /** All of its words: "info breakpoints". */
  readonly name: string;
  /** Whole other names: "info b". */
  readonly aliases?: readonly string[];
  /** A subcommand without one has its parent's. */
  readonly helpClass?: HelpClass;
  /** A summary line, then a "Usage:" line if it takes arguments, then any details. */
  readonly help: string;
  readonly complete?: Completer;
  /** Whether Enter runs it again; as a string, the arguments that it then gets. The default is true. */
  readonly repeat?: boolean | string;
  /** Trailing spaces belong to its argument. */
  readonly keepsSpaces?: boolean;
  /** The lines after it, up to `end`, are its body: commands, or plain text. */
  readonly block?: 'commands' | 'text';
  /** It only says that it is missing, and is left out of help and completion. */
  readonly unavailable?: boolean;
  /** gdb 13 has no such command, so it takes no abbreviation, and a script may use its name for something else. */
  readonly givesWay?: boolean;
  /** It takes subcommands, though it may have none yet. */
  readonly isPrefix?: boolean;
  /** A prefix that runs only with nothing after it: any other word must be a subcommand. */
  readonly onlyAlone?: boolean;
  /** Absent for a prefix that only groups subcommands. With subcommands, it gets what matches none of them. */
  run?(session: Session, args: string): void;
}

/* What the connection on the main thread asks the engine, which has the command table. */
import type { Position, Range } from 'vscode-languageserver-protocol';

export interface CommandFile {
  readonly text: string;
  /** An editor's buffer may have none. */
  readonly path: string | undefined;
}

export interface Problem {
  readonly range: Range;
  readonly severity: 'error' | 'warning';
  readonly message: string;
}

export interface Definition {
  readonly path: string | undefined;
  readonly range: Range;
}

export interface Answers {
  problems: readonly Problem[];
  completions: {
    readonly range: Range;
    readonly items: readonly { readonly word: string; readonly summary?: string }[];
    readonly truncated: boolean;
  };
  help: { readonly range: Range; readonly text: string } | undefined;
  definition: Definition | undefined;
}

export type Question =
  | { readonly kind: keyof Answers; readonly file: CommandFile; readonly position: Position }
  | { readonly kind: 'exit'; readonly status: number };

/** One for each question, in order. */
export type Reply = { readonly answer: Answers[keyof Answers] } | { readonly fault: string };

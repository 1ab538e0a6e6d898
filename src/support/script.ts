export interface ScriptPlace {
  readonly file: string;
  readonly line: number;
}

/** A line of a command file, breakpoint or user-defined command, with the lines that it governs. */
export interface Statement {
  /** For a block, its first line: "while $i < 3". */
  readonly text: string;
  /** For a line of a block that was read from a file. */
  readonly place?: ScriptPlace;
  readonly body?: Script;
  /** The part of an `if` after `else`. */
  readonly otherwise?: Script;
}

export type Script = readonly Statement[];

/* The shape of console text, for a front end that shows more than the characters. */

/** A tuple or table: a stretch of text whose fields belong together. */
export type Group =
  /** All that is printed of a frame, even if that is only its source line. */
  | { readonly kind: 'frame' }
  /** The line that names a frame's function. */
  | { readonly kind: 'location'; readonly level: number; readonly pc: bigint }
  /** Of a location: its arguments, one of them, its file and line, and its library. */
  | { readonly kind: 'arguments' | 'argument' | 'place' | 'library' }
  /** The whole result of `output`, or with a number, of `print`. */
  | { readonly kind: 'result'; readonly isPointer: boolean; readonly historyNumber?: number }
  | { readonly kind: 'member'; readonly isPointer: boolean }
  | { readonly kind: 'elements'; readonly arePointers: boolean }
  /** The note that stands for a run of equal elements. */
  | { readonly kind: 'repeats'; readonly count: number }
  | { readonly kind: 'display' }
  | { readonly kind: 'signal'; readonly isFatal: boolean }
  | { readonly kind: 'error' | 'interruption' }
  | { readonly kind: 'breakpoint-table' | 'heading' | 'row' };

/** Of the table of breakpoints. The last three are lines below a row. */
export type Column = 'number' | 'type' | 'disp' | 'enabled' | 'addr' | 'what' | 'cond' | 'ignore' | 'script';

export interface SourcePosition {
  readonly path: string;
  readonly line: number;
  /** Of the line's first byte in its file. */
  readonly offset: number;
  readonly address: bigint;
  readonly isMidLine: boolean;
}

/** A point in the text. */
export type Mark =
  /** The innermost group has given its name, and the rest of it is the value. */
  | { readonly kind: 'value'; readonly isPointer?: boolean; readonly isMemory?: boolean }
  | { readonly kind: 'element-end' | 'thread-switched' }
  | { readonly kind: 'column'; readonly name: Column }
  /** The frame that follows is no call of the program's. */
  | { readonly kind: 'made-up-frame'; readonly by: 'dummy' | 'signal' }
  /** Stands for a source line, which the reader shows from the file. */
  | { readonly kind: 'position'; readonly position: SourcePosition }
  | { readonly kind: 'hit'; readonly of: 'breakpoint' | 'catchpoint' | 'watchpoint'; readonly number: number }
  | { readonly kind: 'exit'; readonly code: number };

export interface Structure {
  open(group: Group): void;
  /** Ends the innermost group of a kind, and drops those inside it that an error has left open. */
  close(kind: Group['kind']): void;
  mark(mark: Mark): void;
}

import type { Structure } from './structure.ts';
import { visibleLines } from './text.ts';

/** What a piece of text is, so that a front end can colour it. */
export type Style =
  'address' | 'function' | 'variable' | 'filename' | 'metadata' | 'title' | 'highlight' | 'version';

/** A line in its file. The lines before it tell whether it begins inside a comment. */
export interface SourcePlace {
  readonly path: string;
  readonly lines: readonly string[];
  readonly line: number;
}

/** Where all console text goes. Colour, paging, wrapping, logging and annotations happen behind it. */
export interface Output {
  /** Takes the tuples and tables that the fields stand in. It is there only if they are wanted, so plain text pays nothing. */
  readonly structure?: Structure;
  /** Punctuation and prose. */
  text(text: string): void;
  /** A datum, named as GDB/MI names it ("func", "addr", "line"). */
  field(name: string, text: string, style?: Style): void;
  /** One line of a source file, without its number or newline, for highlighting. */
  source(text: string, place: SourcePlace): void;
  /** A line too long for the screen may break here, and go on after `indent` spaces. */
  wrapPoint(indent: number): void;
  /** Text for the error stream, as it is. */
  error(text: string): void;
  /** What a `set debug` setting asks for. It goes with the errors, unless logging sends it elsewhere. */
  trace(text: string): void;
  /** Delivers what is buffered; called before the program or a shell shares the terminal. */
  flush(): void;
}

export function warn(out: Output, message: string): void {
  out.error(`warning: ${message}\n`);
}

/**
 * A field as it may leave the debugger. Any text can hold a name from a stranger's file, so control characters
 * are spelled out in all but two: "echo" is what the user wrote, and "data" is a program's text that the user
 * asked for as it is, which a file or pipe may have but a terminal may not.
 */
export function harmlessField(name: string, text: string, isTerminal: boolean): string {
  return name === 'echo' || (name === 'data' && !isTerminal) ? text : visibleLines(text);
}

/** Harmless text, for a place that has no pager or colours. */
export function plainOutput(
  write: (text: string) => void,
  { writeError = write, flush = (): void => undefined, isTerminal = false } = {},
): Output {
  const text = (piece: string): void => write(visibleLines(piece));
  const error = (piece: string): void => writeError(visibleLines(piece));
  return {
    text,
    field: (name, piece) => write(harmlessField(name, piece, isTerminal)),
    source: text,
    wrapPoint() {},
    error,
    trace: error,
    flush,
  };
}

/** Collects plain text. */
export class TextOutput implements Output {
  contents = '';

  /** Errors go to `errors` if it is given, and are collected with the rest if not. */
  constructor(private readonly errors?: Output) {}

  text(text: string): void {
    this.contents += text;
  }

  field(_name: string, text: string): void {
    this.contents += text;
  }

  source(text: string): void {
    this.contents += text;
  }

  wrapPoint(): void {}

  error(text: string): void {
    if (this.errors) this.errors.error(text);
    else this.contents += text;
  }

  trace(text: string): void {
    if (this.errors) this.errors.trace(text);
    else this.contents += text;
  }

  flush(): void {}
}

/** The plain text that `write` produces. */
export function textOf(write: (out: Output) => void): string {
  const out = new TextOutput();
  write(out);
  return out.contents;
}

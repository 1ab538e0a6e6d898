/* The whole public interface. Later releases may add to it, and change nothing. docs/library.md is its manual. */

/** What gander throws when it cannot do what was asked. The message names the cause. */
export declare class DebuggerError extends Error {}

/** One debugger. Every method blocks until it is done. */
export declare class Debugger {
  constructor(options?: DebuggerOptions);

  /** Makes a file the program to debug. A bare name is also looked for along PATH. */
  load(program: string): void;
  /** Opens a core file, and the program that left it if none is loaded. */
  openCore(path: string): Stop;
  attach(pid: number): Stop;
  /** Connects to a stub at HOST:PORT, a Unix socket or a serial line. */
  connect(place: string): Stop;

  /** `location` is as the `break` command takes it, without `if` or `thread`. */
  break(location: string | SourceLine, options?: BreakpointOptions): Breakpoint;

  /** Starts the program from the beginning. */
  run(options?: RunOptions): Stop;
  continue(limit?: Limit): Stop;
  /** To the next source line, going into calls. */
  step(limit?: Limit): Stop;
  /** To the next source line, going over calls. */
  next(limit?: Limit): Stop;
  /** Until the selected frame returns. */
  finish(limit?: Limit): Stop;

  threads(): Thread[];
  /** The selected frame. Throws if there is no stack. */
  frame(): Frame;
  /** Evaluates in the selected frame, in the program's language. */
  evaluate(expression: string, limit?: Limit): Value;
  readMemory(address: bigint, length: number): Uint8Array;

  /** Runs commands, one a line, and returns what they print. */
  execute(commands: string, limit?: Limit): string;
  /** Writes a line where the debugger's own text goes. */
  print(line: string): void;

  /** `run` gets the rest of the command's line. */
  addCommand(name: string, run: (argument: string) => void, options?: { help?: string }): void;
  /** Defines `$name(...)` for expressions. */
  addFunction(name: string, call: (...args: Value[]) => Convertible | undefined): void;
  /** Replaces any printer that was added under the same name. */
  addPrinter(name: string, printer: Printer): void;

  /** Kills what was started, lets go of what was attached to, and closes every file. */
  dispose(): void;
}

export interface DebuggerOptions {
  /** Gets the debugger's own messages and warnings, in pieces. Without it they are dropped. */
  onOutput?: (text: string) => void;
}

export interface Limit {
  /** Milliseconds, after which the program is interrupted. It stays alive. */
  timeout?: number;
}

/** Each holds for this run alone. */
export interface RunOptions extends Limit {
  /** Passed as they are: nothing is expanded or split. */
  args?: readonly string[];
  /** Added to the environment. Undefined takes a variable out. */
  env?: Readonly<Record<string, string | undefined>>;
  cwd?: string;
  /** Files for the program's streams, which are otherwise those of this process. */
  stdin?: string;
  stdout?: string;
  stderr?: string;
}

/** Why the program is not running. Later releases may add reasons. */
export interface Stop {
  readonly reason: 'breakpoint' | 'step' | 'signal' | 'timeout' | 'attached' | 'exited' | 'killed' | 'other';
  /** The innermost frame of the thread that stopped, unless the program has gone. */
  readonly frame?: Frame;
  /** The numbers of the breakpoints, watchpoints and catchpoints that stopped it. */
  readonly breakpoints: readonly number[];
  /** Such as "SIGSEGV". */
  readonly signal?: string;
  readonly exitCode?: number;
  /** After `finish`. */
  readonly returnValue?: Value;
}

export interface SourceLine {
  readonly file: string;
  readonly line: number;
}

export interface BreakpointOptions {
  /** A hit counts only if this holds. */
  condition?: string | ((frame: Frame) => boolean);
  /** Runs at each hit that counts. The program then goes on, unless it returns "stop". */
  action?: (frame: Frame) => unknown;
  /** It is deleted at its first stop. */
  temporary?: boolean;
  /** A location that is not found waits for a library to bring it, and is no error. */
  pending?: boolean;
}

export interface Breakpoint {
  readonly number: number;
  readonly hitCount: number;
  enabled: boolean;
  delete(): void;
}

export interface Thread {
  /** Unique within the debugger. */
  readonly number: number;
  readonly pid: number;
  readonly tid: number;
  readonly name: string | undefined;
  /** The innermost first, and at most `limit` of them. */
  frames(limit?: number): Frame[];
}

/** Its properties stay as they were. Its methods throw once the program has run on. */
export interface Frame {
  readonly thread: Thread;
  readonly level: number;
  readonly pc: bigint;
  readonly function: string | undefined;
  readonly file: string | undefined;
  readonly line: number | undefined;
  caller(): Frame | undefined;
  arguments(): Record<string, Value>;
  locals(): Record<string, Value>;
  evaluate(expression: string, limit?: Limit): Value;
  /** Makes it, and its thread, the one that commands and steps apply to. */
  select(): void;
}

/** A typed value, as it was when it was obtained. */
export interface Value {
  /** As `whatis` prints it. */
  readonly type: string;
  readonly address: bigint | undefined;
  /** False if any of it is optimised out or cannot be read. */
  readonly isAvailable: boolean;
  /** Of a struct, or of one that is pointed to. */
  member(name: string): Value;
  /** Of an array, a pointer or a container, counted from 0. */
  element(index: number): Value;
  dereference(): Value;
  /** An integer, an enum or a pointer. */
  toBigInt(): bigint;
  /** Throws for an integer that a number cannot hold exactly. */
  toNumber(): number;
  /** The string in an array, behind a pointer, or in a string class. */
  toText(): string;
  /** The whole of it as plain data. Pointers are not followed. */
  toJS(): Plain;
  /** As `print` shows it. */
  toString(): string;
}

export type Plain =
  undefined | boolean | number | bigint | string | Plain[] | Map<Plain, Plain> | { [member: string]: Plain };

/** What a script can give where a value is wanted. */
export type Convertible = Value | boolean | number | bigint | string;

/** How the values of a type are shown. It has at most one of `elements`, `members` and `entries`. */
export interface Printer {
  /** The name of a type or typedef, without `struct`, or a pattern for such names. */
  type: string | RegExp;
  summary?(value: Value): string;
  elements?(value: Value): Iterable<Convertible>;
  members?(value: Value): Iterable<readonly [name: string, value: Convertible]>;
  entries?(value: Value): Iterable<readonly [key: Convertible, value: Convertible]>;
}

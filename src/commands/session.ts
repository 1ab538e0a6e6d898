import type { Debugger } from '../control/debugger.ts';
import type { Context } from '../expr/context.ts';
import { evaluate } from '../expr/evaluate.ts';
import { ExpressionCache } from '../expr/parse.ts';
import type { Value } from '../expr/value.ts';
import { DebuggerError, Interrupted } from '../support/errors.ts';
import type { Output } from '../support/output.ts';
import type { Statement } from '../support/script.ts';
import type { Settings } from '../support/settings.ts';
import { builtinCommands, wireSession } from './builtins.ts';
import { Results } from './checks/results.ts';
import { confirm, type Question } from './questions.ts';
import { Interpreter } from './script/interpreter.ts';
import { type LineSource, readStatement } from './script/reader.ts';
import { LanguageWatch } from './support/language.ts';
import { CommandTable } from './table/table.ts';
import { Exit, type UserInterface, type Viewer } from './user-interface.ts';
import { printHint } from './hints.ts';

/** The command language over one debugger: it runs lines of text, and prints what comes of them. */
export class Session {
  readonly table: CommandTable;
  readonly settings: Settings;
  readonly interpreter = new Interpreter(this);
  /** Where console text goes at the moment. */
  out: Output;
  /** The command was typed by the user rather than read from a script. Many say more then. */
  fromUser = false;
  /** Whether the end of a step is told in words. An MI client that has asked for the step does not want that. */
  tellsArrivals = true;
  viewer: Viewer | undefined;
  /** Where the lines of a block come from at the moment. */
  input: LineSource;
  /** Runs a JavaScript file. The library, a layer above, provides it. */
  runModule: ((path: string) => void) | undefined;
  /** What Enter runs. */
  repeatLine: string | undefined;
  private previousLine: string | undefined;
  private readonly states = new Map<unknown, unknown>();
  readonly expressions = new ExpressionCache();

  constructor(
    readonly debug: Debugger,
    readonly ui: UserInterface,
  ) {
    this.settings = debug.settings;
    this.out = ui.out;
    this.input = { isFile: false, next: (prompt) => ui.readLine(prompt, 'block') };
    this.table = new CommandTable(builtinCommands(ui));
    wireSession(this);
  }

  /** This session's instance of a class, in which a family of commands keeps what it remembers. */
  state<T>(type: new (session: Session) => T): T {
    if (!this.states.has(type)) this.states.set(type, new type(this));
    return this.states.get(type) as T;
  }

  /** Runs a line typed at the prompt. An empty one repeats the last. Tells whether all went well. */
  enter(line: string): boolean {
    const text = line.trim() === '' ? this.repeatLine : line;
    if (text === undefined) return true;
    this.previousLine = this.repeatLine;
    this.repeatLine = text;
    return this.report(() => this.execute(text, true));
  }

  /** Runs something as a top-level command: an error is printed rather than thrown. Only Exit gets out. */
  report(action: () => void): boolean {
    for (const { target } of this.debug.inferiors) target?.forgetMemory?.();
    this.interpreter.place = undefined;
    try {
      action();
      this.interpreter.runBreakpointCommands();
      this.state(LanguageWatch).check();
      return true;
    } catch (error) {
      if (error instanceof Exit) throw error;
      this.interpreter.dropBreakpointCommands();
      const expected = error instanceof DebuggerError || error instanceof Interrupted;
      const kind = error instanceof Interrupted ? 'interruption' : 'error';
      this.out.structure?.open({ kind });
      this.out.error(
        expected ? `${error.message}\n` : `internal-error: ${(error as Error).stack ?? error}\n`,
      );
      this.state(Results).strayError((error as Error).message);
      if (error instanceof DebuggerError) printHint(this, error);
      this.out.structure?.close(kind);
      return false;
    } finally {
      this.debug.forgetLostProcesses();
      this.out.flush();
    }
  }

  /** For a front end that is waiting for input: reports what a program in the background has done, if anything. */
  pollBackground(): boolean {
    let busy = false;
    const { input } = this;
    // The user is in the middle of a line, and cannot be asked anything.
    this.input = { isFile: true, next: () => undefined };
    try {
      this.report(() => (busy = this.debug.background?.poll() ?? false));
    } finally {
      this.input = input;
    }
    return busy;
  }

  /** Runs one command. If it opens a block, the rest is read from the present input. */
  execute(line: string, fromUser = this.fromUser): void {
    // The last command may have paused a program that runs in the background, and this one may take long.
    this.debug.background?.poll();
    const statement: Statement | undefined = readStatement(this, line);
    if (statement) this.interpreter.run(statement, fromUser);
  }

  /** For a command that runs the one before it again. That one also stays the one that Enter repeats. */
  previousCommand(): string {
    if (!this.previousLine) throw new DebuggerError('No previous command to relaunch');
    return (this.repeatLine = this.previousLine);
  }

  /** Runs something with its text going elsewhere. */
  redirect<T>(out: Output, action: () => T): T {
    const [old, viewer] = [this.out, this.viewer];
    [this.out, this.viewer] = [out, undefined];
    try {
      return action();
    } finally {
      [this.out, this.viewer] = [old, viewer];
    }
  }

  print(text: string): void {
    this.out.text(text);
  }

  /** Asks a question that has yes or no for its answer. */
  confirm(question: string, options?: Question): boolean {
    return confirm(this, question, options);
  }

  evaluate(text: string, context: Context = this.debug.context()): Value {
    return evaluate(this.expressions.parse(text, context), context);
  }

  evaluateNumber(text: string): number {
    return Number(this.evaluate(text).toInteger());
  }
}

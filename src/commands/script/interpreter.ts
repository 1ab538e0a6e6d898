import type { Hit } from '../../control/breakpoints/breakpoint.ts';
import { isTrue } from '../../expr/operators/kinds.ts';
import type { Script, ScriptPlace, Statement } from '../../support/script.ts';
import { warnIfDeprecated } from '../maintenance/deprecation.ts';
import type { Session } from '../session.ts';
import { runPrefix } from '../support/help.ts';
import type { Entry } from '../table/table.ts';
import { readScript, readText } from './reader.ts';
import { DebuggerError } from '../../support/errors.ts';
import { MAX_USER_CALL_DEPTH, TRACE_COMMANDS } from '../settings.ts';

/** How a statement ended, if not by running to its end. */
type Flow = 'break' | 'continue' | 'resumed' | undefined;

/** Deeper than this the engine's own stack would overflow, whatever `max-user-call-depth` says. */
const DEEPEST_CALL = 5000;

/** Commands such as `eval` and `with` run others, and so can come back to themselves without a call. */
const DEEPEST_COMMAND = 2 * DEEPEST_CALL;
const LONGEST_COMMAND = 1 << 20;

function checkLength(length: number): void {
  if (length > LONGEST_COMMAND)
    throw new DebuggerError(`A command is longer than ${LONGEST_COMMAND} characters.`);
}

function substituteArguments(text: string, args: readonly string[]): string {
  let added = 0;
  return text.replace(/\$arg(c|\d+)/g, (_, which: string) => {
    const value = which === 'c' ? String(args.length) : args[Number(which)];
    if (value === undefined) throw new DebuggerError(`Missing argument ${which} in user function.`);
    checkLength((added += value.length));
    return value;
  });
}

/** The library runs on its caller's stack, which is too small for all that the limits allow. */
function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack');
}

/** Runs statements: control flow, and the commands attached to breakpoints. */
export class Interpreter {
  /** The body of the statement being run, if it was read along with it. */
  private body: Script | undefined;
  private waiting: readonly Script[] = [];
  private inBreakpointCommands = false;
  private commandDepth = 0;
  private resumed = false;
  /** Those of the user-defined command that is running. */
  private arguments: readonly string[] | undefined;
  private callDepth = 0;
  /** How many plus signs a traced command gets. */
  private depth = 1;
  private readonly runningHooks = new Set<Entry>();
  /** Set while `source -v` runs. */
  verbose = false;
  /** Until the user defines a hook, no command need look for one. */
  hasHooks = false;
  /** Where the statement stands that began last, if it came from a file. */
  place: ScriptPlace | undefined;
  /** Is shown each command before it runs, and may throw. */
  veto: ((entry: Entry) => void) | undefined;

  constructor(private readonly session: Session) {}

  /** The program has stopped at these breakpoints; their commands run once the present command is done. */
  stoppedAt(hits: readonly Hit[]): void {
    this.waiting = hits.map(({ breakpoint }) => breakpoint.commands.slice(breakpoint.silent ? 1 : 0));
    this.resumed = true;
  }

  run(statement: Statement, fromUser: boolean): Flow {
    const { session } = this;
    session.debug.interrupt.poll();
    this.place = statement.place ?? this.place;
    const text = this.arguments ? substituteArguments(statement.text, this.arguments) : statement.text;
    checkLength(text.length);
    if (session.settings.get(TRACE_COMMANDS) || this.verbose)
      session.print(`${'+'.repeat(this.depth)}${(statement.body ? statement.text : text).trimEnd()}\n`);
    const { entry, args } = this.resolve(text, fromUser);
    switch (entry.command.name) {
      case 'if':
        return this.runNested(isTrue(session.evaluate(args)) ? statement.body : statement.otherwise);
      case 'while':
        return this.loop(args, statement.body);
      case 'loop_break':
        return 'break';
      case 'loop_continue':
        return 'continue';
      default:
        this.veto?.(entry);
        this.runHook(entry, 'hook');
        this.invoke(entry, args, fromUser, statement.body);
        this.runHook(entry, 'hookpost');
        return undefined;
    }
  }

  runScript(script: Script = []): Flow {
    for (const statement of script) {
      const flow = this.run(statement, false);
      // After a breakpoint's commands resume the program, the rest would run at some other stop.
      if (this.inBreakpointCommands && this.resumed) return 'resumed';
      this.runBreakpointCommands();
      if (flow) return flow;
    }
    return undefined;
  }

  /** Runs a user-defined command's body. */
  call(body: Script, args: readonly string[]): void {
    const { session } = this;
    if (this.callDepth >= Math.min(session.settings.get(MAX_USER_CALL_DEPTH), DEEPEST_CALL)) {
      throw new DebuggerError('Max user call depth exceeded -- command aborted.');
    }
    const outer = this.arguments;
    this.arguments = args;
    this.callDepth++;
    try {
      this.runNested(body);
    } finally {
      this.arguments = outer;
      this.callDepth--;
    }
  }

  /** Runs the user's `hook-NAME` or `hookpost-NAME`, unless it is what ran the command. */
  runHook(entry: Entry, kind: 'hook' | 'hookpost'): void {
    const hook = this.hasHooks ? entry.parent?.children.get(`${kind}-${entry.word}`) : undefined;
    if (!hook || this.runningHooks.has(entry)) return;
    this.runningHooks.add(entry);
    try {
      hook.command.run?.(this.session, '');
    } finally {
      this.runningHooks.delete(entry);
    }
  }

  /** The body of the running command: the one that came with it, or else one read now, after `announce`. */
  takeBody(kind: 'commands' | 'text', announce?: string): Script {
    const { session, body } = this;
    if (body) return body;
    if (announce && session.fromUser && session.ui.isInteractive)
      session.print(`${announce}\nEnd with a line saying just "end".\n`);
    return kind === 'text' ? readText(session) : readScript(session);
  }

  /** A loop rather than recursion, since a breakpoint that continues may be hit millions of times. */
  runBreakpointCommands(): void {
    if (this.inBreakpointCommands || this.waiting.length === 0) return;
    const outer = this.arguments;
    this.inBreakpointCommands = true;
    this.arguments = undefined;
    try {
      while (this.waiting.length > 0) {
        const [script, ...rest] = this.waiting;
        this.waiting = rest;
        this.resumed = false;
        this.runScript(script);
      }
    } finally {
      this.inBreakpointCommands = false;
      this.arguments = outer;
    }
  }

  dropBreakpointCommands(): void {
    this.waiting = [];
  }

  private runNested(script: Script | undefined): Flow {
    this.depth++;
    try {
      return this.runScript(script);
    } finally {
      this.depth--;
    }
  }

  private resolve(text: string, fromUser: boolean): { entry: Entry; args: string } {
    const { session } = this;
    const isTyped = fromUser && session.repeatLine?.trimStart() === text;
    const found = session.table.resolve(text);
    if (found.entry.deprecation || found.named.deprecation) warnIfDeprecated(session, found);
    const { repeat, name, block } = found.entry.command;
    if (isTyped && (repeat === false || block)) session.repeatLine = undefined;
    else if (isTyped && typeof repeat === 'string') session.repeatLine = `${name} ${repeat}`;
    return found;
  }

  private invoke(entry: Entry, args: string, fromUser: boolean, body: Script | undefined): void {
    const { session } = this;
    const outer = session.fromUser;
    if (this.commandDepth >= DEEPEST_COMMAND)
      throw new DebuggerError(`Commands are nested more than ${DEEPEST_COMMAND} deep.`);
    this.commandDepth++;
    session.fromUser = fromUser;
    this.body = body;
    try {
      if (entry.command.run) entry.command.run(session, args);
      else runPrefix(session, entry);
    } catch (error) {
      throw isStackOverflow(error) ? new DebuggerError('Nested too deeply for the stack.') : error;
    } finally {
      this.commandDepth--;
      session.fromUser = outer;
      this.body = undefined;
    }
  }

  private loop(condition: string, body: Script | undefined): Flow {
    while (isTrue(this.session.evaluate(condition))) {
      this.session.debug.interrupt.poll();
      const flow = this.runNested(body);
      if (flow === 'break') break;
      if (flow === 'resumed') return flow;
    }
    return undefined;
  }
}

import type { Session } from '../../commands/session.ts';
import type { Debugger } from '../../control/debugger.ts';
import { DebuggerError } from '../../support/errors.ts';
import { TextOutput } from '../../support/output.ts';
import { type Options, parseOptions } from './input.ts';
import type { Pairs, Tuple } from './records.ts';
import type { MiServer } from './server.ts';

/** One use of an MI command. */
export class Call {
  readonly session: Session;
  readonly debug: Debugger;

  constructor(
    readonly server: MiServer,
    readonly name: string,
    readonly words: readonly string[],
    /** The arguments as they were typed. */
    readonly text: string,
    readonly general: ReadonlyMap<string, string>,
  ) {
    this.session = server.session;
    this.debug = server.session.debug;
  }

  options(known: string): Options {
    return parseOptions(this.name, this.words, known);
  }

  fault(message: string): DebuggerError {
    return new DebuggerError(`-${this.name}: ${message}`);
  }

  /** The arguments, if there are as many as `usage` shows. Those in brackets may be left out. */
  expect(usage: string, words = this.words): readonly string[] {
    const names = usage.split(' ').filter(Boolean);
    const least = names.filter((each) => each[0] !== '[').length;
    if (words.length < least || (words.length > names.length && !usage.includes('...')))
      throw this.fault(`Usage: ${usage || 'no arguments'}.`);
    return words;
  }

  /** Runs a console command, which asks no questions. */
  console(line: string): void {
    this.session.execute(line, false);
  }

  /** The same, without the text that a result will say better. */
  quietly<T>(action: () => T): T {
    return this.session.redirect(new TextOutput(this.session.out), action);
  }
}

/** What a command returns are its results. */
export type MiCommand = ((call: Call) => Tuple | Pairs | undefined) | ((call: Call) => void);

/** By name, without the hyphen. */
export type MiCommands = Readonly<Record<string, MiCommand>>;

/** A command that is a console command under another name. */
export function sameAs(command: string): MiCommand {
  return (call) => call.console(`${command} ${call.text}`);
}

/** The same, for one whose only argument is a path or the like, which a client may send as a C string. */
export function sameWithWords(command: string, quoted = (word: string): string => word): MiCommand {
  return (call) => call.console(`${command} ${call.words.map(quoted).join(' ')}`);
}

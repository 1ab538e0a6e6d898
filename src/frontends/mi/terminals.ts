import { closeSync, constants, openSync, readSync } from 'node:fs';
import { resolve } from 'node:path';
import { splitFirst } from '../../commands/arguments.ts';
import { repeatStop } from '../../commands/running/report.ts';
import type { Session } from '../../commands/session.ts';
import { PROMPT } from '../../commands/settings.ts';
import type { Command } from '../../commands/table/command.ts';
import { completeWords } from '../../commands/table/completers.ts';
import type { Stop } from '../../control/events.ts';
import { DebuggerError, withFileErrors } from '../../support/errors.ts';
import type { InterruptFlag } from '../../support/interrupt.ts';
import type { Output } from '../../support/output.ts';
import { decodeText } from '../../support/text.ts';
import { type TextStreams, writeFully } from '../threads/streams.ts';
import { Channel, outputTo } from './channel.ts';
import { miVersion, parseWords } from './input.ts';
import { groupOf } from './notifications.ts';
import { MiServer } from './server.ts';

const POLL_MILLISECONDS = 10;

/** A terminal beside the console's, which is looked at whenever the console waits for a key. */
class Terminal implements TextStreams {
  readonly isTerminal = false;
  private received = Buffer.alloc(0);
  private pending = '';

  constructor(private readonly descriptor: number) {}

  write(text: string): void {
    this.pending += text;
  }

  writeError(text: string): void {
    this.write(text);
  }

  flush(): void {
    const { pending } = this;
    this.pending = '';
    try {
      writeFully(this.descriptor, pending);
    } catch {
      // The next read finds that it has gone.
    }
  }

  /** A whole line, if one has come; null once the terminal has gone. */
  readLine(): string | undefined | null {
    for (const piece = Buffer.alloc(4096); !this.received.includes('\n');) {
      try {
        const count = readSync(this.descriptor, piece);
        if (count === 0) return null;
        this.received = Buffer.concat([this.received, piece.subarray(0, count)]);
      } catch (error) {
        return (error as NodeJS.ErrnoException).code === 'EAGAIN' ? undefined : null;
      }
    }
    const line = this.received.subarray(0, this.received.indexOf('\n'));
    this.received = this.received.subarray(line.length + 1);
    return decodeText(line).replace(/\r$/, '');
  }

  /** The next line of a block. */
  awaitLine(interrupt: InterruptFlag): string | undefined {
    this.flush();
    for (
      const idle = new Int32Array(new SharedArrayBuffer(4));
      ;
      Atomics.wait(idle, 0, 0, POLL_MILLISECONDS)
    ) {
      interrupt.poll();
      const line = this.readLine();
      if (line !== undefined) return line ?? undefined;
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

interface Guest {
  readonly terminal: Terminal;
  readonly server?: MiServer;
  readonly close: () => void;
}

/** The terminals that `new-ui` has opened. */
export class Guests {
  private list: readonly Guest[] = [];
  private isServing = false;

  /** Where the text of the command being served would have gone, had it not come from a console guest. */
  private displaced: { readonly by: Terminal; readonly out: Output } | undefined;

  constructor(private readonly session: Session) {}

  get any(): boolean {
    return this.list.length > 0 && !this.isServing;
  }

  add(terminal: Terminal, version: number | undefined): void {
    const { session } = this;
    const server =
      version === undefined ? undefined : new MiServer(session, new Channel(terminal), version, 'guest');
    const close = server
      ? () => server.close()
      : session.debug.events.stopped.on((stop) => this.repeat(stop, terminal));
    this.list = [...this.list, { terminal, server, close }];
    for (const inferior of session.debug.inferiors)
      server?.notify('thread-group-added', { id: groupOf(inferior) });
    if (server) return server.channel.prompt();
    this.promptAt(terminal);
  }

  /** Serves a line from each that has one, and tells whether any had. */
  poll(): boolean {
    if (this.isServing) return false;
    this.isServing = true;
    try {
      return this.list.filter((guest) => this.serve(guest)).length > 0;
    } finally {
      this.isServing = false;
    }
  }

  private serve(guest: Guest): boolean {
    const { session } = this;
    const { terminal, server } = guest;
    server?.noteSelection();
    const line = terminal.readLine();
    if (line === null) {
      guest.close();
      terminal.close();
      this.list = this.list.filter((each) => each !== guest);
    }
    if (typeof line !== 'string') return false;
    const { input } = session;
    // The main console's user must not be asked what a guest's command wants to know.
    session.input = { isFile: true, next: () => terminal.awaitLine(session.debug.interrupt) };
    try {
      if (server) server.serve(line);
      else this.execute(line, terminal);
    } finally {
      session.input = input;
    }
    return true;
  }

  private execute(line: string, terminal: Terminal): void {
    const { session } = this;
    this.displaced = { by: terminal, out: session.out };
    try {
      session.redirect(outputTo(terminal), () => session.report(() => session.execute(line, true)));
    } finally {
      this.displaced = undefined;
    }
    this.promptAt(terminal);
  }

  /** Tells a console guest of a stop; or the main console, if it was that guest who ran the program. */
  private repeat(stop: Stop, terminal: Terminal): void {
    const { session, displaced } = this;
    const out = displaced?.by === terminal ? displaced.out : outputTo(terminal);
    session.redirect(out, () => repeatStop(session, stop));
    out.flush();
  }

  private promptAt(terminal: Terminal): void {
    terminal.write(this.session.settings.get(PROMPT));
    terminal.flush();
  }
}

function newInterface(session: Session, args: string): void {
  const [name, path] = splitFirst(args);
  if (!path) throw new DebuggerError('Usage: new-ui INTERPRETER TTY');
  const version = miVersion(name);
  if (version === undefined && name !== 'console')
    throw new DebuggerError(`Interpreter \`${name}' unrecognized`);
  const flags = constants.O_RDWR | constants.O_NOCTTY | constants.O_NONBLOCK;
  const descriptor = withFileErrors('opening terminal failed', () =>
    openSync(resolve(session.debug.directory, path), flags),
  );
  session.state(Guests).add(new Terminal(descriptor), version);
  session.print('New UI allocated\n');
}

function interpreterExec(session: Session, args: string): void {
  const [name, ...lines] = parseWords(args) ?? [];
  if (lines.length === 0)
    throw new DebuggerError(
      args
        ? 'Usage: interpreter-exec INTERPRETER COMMAND...'
        : 'Argument required (interpreter-exec command).',
    );
  const version = miVersion(name);
  if (version === undefined && name !== 'console')
    throw new DebuggerError(`Could not find interpreter "${name}".`);
  if (version === undefined) return lines.forEach((line) => session.execute(line));
  const { out } = session;
  const server = new MiServer(
    session,
    new Channel({ write: (text) => out.text(text), flush: () => out.flush() }),
    version,
    'visitor',
  );
  try {
    for (const line of lines) server.serve(line);
  } finally {
    server.close();
  }
}

const complete = completeWords(['console', 'mi', 'mi2', 'mi3']);

export const INTERPRETER_COMMANDS: readonly Command[] = [
  {
    name: 'new-ui',
    helpClass: 'support',
    help: 'Take commands from another terminal too.\nUsage: new-ui mi|mi2|mi3|console TTY\nIts commands are served while the console waits for input.',
    repeat: false,
    complete,
    run: newInterface,
  },
  {
    name: 'interpreter-exec',
    helpClass: 'support',
    help: 'Run commands of GDB/MI, or of the console.\nUsage: interpreter-exec mi|mi2|mi3|console "COMMAND"...',
    complete,
    run: interpreterExec,
  },
];

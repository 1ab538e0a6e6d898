/* The protocol's streams and the program's terminal, on the main thread. It is built into dist/dap.mjs. */
import { StringDecoder } from 'node:string_decoder';
import { attempt, DebuggerError } from '../../support/errors.ts';
import type { Endpoint, EngineSide } from '../threads/protocol-link.ts';
import { writeFully } from '../threads/streams.ts';
import { ProgramTerminal } from '../tui/display/program-terminal.ts';
import { frame, Unframer } from './endpoint/framing.ts';
import { ArgumentChecker, isServed, unknownSettings } from './endpoint/schemas.ts';
import { event, failure, type Inbound, type Outbound } from './messages.ts';

const TERMINAL_SIZE = { width: 80, height: 24 };
/** These must get through even to an engine that waits for the program, as in a call that never returns. */
const URGENT = new Set(['pause', 'terminate', 'disconnect']);
const PATIENCE_MS = 500;

/** A client in a language whose maps cannot leave a key out sends null for what is absent. */
function withoutNulls(this: unknown, key: string, value: unknown): unknown {
  if (key === 'env' || typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).filter(([, each]) => each !== null));
}

class Connection {
  private readonly unframer = new Unframer();
  private readonly checker = new ArgumentChecker();
  private readonly decoder = new StringDecoder();
  private readonly terminal = attempt(
    () =>
      new ProgramTerminal(TERMINAL_SIZE, (bytes, done) => {
        this.showOutput(bytes);
        setImmediate(done);
      }),
  );
  private heldReturn = '';
  private sent = 0;
  private isClosed = false;

  constructor(private readonly engine: EngineSide<Inbound>) {
    const { terminal } = this;
    const made = terminal instanceof DebuggerError ? { fault: terminal.message } : { path: terminal.path };
    engine.post({ kind: 'terminal', ...made });
    process.stdin.on('data', (piece: Buffer) => this.read(piece));
    process.stdin.on('end', () => this.close(0)).on('error', () => this.close(1));
  }

  /** What the program wrote before something happened comes before the news of it. */
  send(message: Outbound): void {
    if (!(this.terminal instanceof DebuggerError)) this.terminal.drain();
    this.write(message);
  }

  private write(message: Outbound): void {
    try {
      writeFully(1, frame({ seq: ++this.sent, ...message }));
    } catch {
      this.close(1);
    }
  }

  /** The terminal puts a return before each newline, and a read may end between the two. */
  private showOutput(bytes: Buffer): void {
    const text = this.heldReturn + this.decoder.write(bytes);
    this.heldReturn = text.endsWith('\r') ? '\r' : '';
    const output = text.replace(/\r(?=\n|$)/g, '');
    if (output) this.write(event('output', { category: 'stdout', output }));
  }

  private read(piece: Buffer): void {
    if (this.isClosed) return;
    const fault = attempt(() => {
      for (const body of this.unframer.take(piece)) this.receive(body);
    });
    if (!fault) return;
    writeFully(2, `gander: ${fault.message}\n`);
    this.close(1);
  }

  private receive(body: string): void {
    const { seq, command, arguments: given } = parse(body);
    if (typeof seq !== 'number' || typeof command !== 'string')
      return this.warn('A message that is not a request in JSON was dropped.');
    if (!isServed(command))
      return this.write(failure({ seq, command }, `The request "${command}" is not supported.`));
    // Lua has one form for an empty list and an empty object.
    const args = given === undefined || (Array.isArray(given) && given.length === 0) ? {} : given;
    for (const name of unknownSettings(command, Object(args) as object))
      this.warn(`The ${command} setting "${name}" is unknown, and has no effect.`);
    const fault = this.checker.check(command, args);
    if (fault) return this.write(failure({ seq, command }, fault));
    const isWaiting = this.engine.post({ kind: 'request', seq, command, args });
    if (URGENT.has(command)) this.insist(isWaiting);
  }

  private warn(message: string): void {
    this.write(event('output', { category: 'console', output: `warning: ${message}\n` }));
  }

  private close(status: number): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.insist(this.engine.post({ kind: 'closed', status }));
  }

  private insist(isWaiting: () => boolean): void {
    const timer = setInterval(
      () => (isWaiting() ? this.engine.interrupt.request() : clearInterval(timer)),
      PATIENCE_MS,
    );
  }
}

function parse(body: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(body, withoutNulls)) as Record<string, unknown>;
  } catch {
    return {};
  }
}

export const open: Endpoint<Inbound, Outbound> = (engine) => {
  const connection = new Connection(engine);
  return (message) => connection.send(message);
};

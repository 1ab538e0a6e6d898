import { writeSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Worker } from 'node:worker_threads';
import type { InterruptFlag } from '../../support/interrupt.ts';
import type { Display } from '../tui/display/display.ts';
import { Cell, NoByte, type Request } from './protocol.ts';
import { openEndpoint } from './protocol-host.ts';
import { TerminalOwner } from './terminal-owner.ts';

const INSIST_EVERY_MS = 20;
/** After this the process just dies, and the helper puts the program right by itself. */
const PATIENCE_MS = 3000;

/** The main thread's work: it answers the engine's requests, and turns signals into news for it. */
export class Supervisor {
  private readonly terminal = new TerminalOwner();
  private display: Display | undefined;
  private endpoint: ((message: unknown) => void) | undefined;
  /** Where the engine is waiting for a byte. */
  private source: Pick<TerminalOwner, 'wake'> | undefined;
  private wasHungUp = false;

  constructor(
    private readonly cells: Int32Array,
    private readonly interrupt: InterruptFlag,
  ) {}

  watch(engine: Worker): void {
    engine.on('message', (request: Request) => {
      if (request.kind === 'display') void this.serveDisplay(request, engine);
      else if (request.kind === 'open-protocol') void this.openProtocol(request, engine);
      else if (request.kind === 'protocol') this.endpoint?.(request.message);
      else this.serve(request);
    });
    engine.on('error', (error) => {
      this.restoreTerminal();
      writeSync(2, `internal-error: ${error.stack ?? error}\n`);
      process.exit(1);
    });
    process.on('SIGINT', () => {
      if (this.source) this.source.wake(NoByte.interrupted);
      else this.interrupt.request();
    });
    // Ctrl-\ is for the program.
    process.on('SIGQUIT', () => {});
    process.on('SIGTERM', () => this.end());
    process.on('SIGHUP', () => {
      this.wasHungUp = true;
      this.end();
    });
  }

  private serve(request: Request): void {
    const { terminal, cells, display } = this;
    switch (request.kind) {
      case 'byte':
        if (cells[Cell.ending]) return this.reply(NoByte.end);
        if (this.interrupt.take()) return this.reply(NoByte.interrupted);
        return this.readByte(request.patience);
      case 'raw':
        if (!display?.isOpen) terminal.setRaw(request.on);
        break;
      case 'measure':
        [cells[Cell.columns], cells[Cell.rows]] = display?.measure() ?? terminal.measure();
        break;
      case 'suspend':
        display?.leaveScreen();
        process.kill(process.pid, 'SIGTSTP');
        break;
      case 'end':
        this.end();
        break;
      case 'exit':
        return this.wasHungUp ? this.die('SIGHUP') : process.exit(request.status);
    }
    this.reply(0);
  }

  private async serveDisplay(
    { call, isUnanswered }: Request & { kind: 'display' },
    engine: Worker,
  ): Promise<void> {
    const answer = await (this.display ??= await this.loadDisplay(engine)).serve(call);
    if (isUnanswered) return;
    engine.postMessage(answer);
    this.reply(0);
  }

  private async openProtocol(request: Request & { kind: 'open-protocol' }, engine: Worker): Promise<void> {
    this.endpoint = await openEndpoint(request, engine, this.interrupt);
    this.reply(0);
  }

  private async loadDisplay(engine: Worker): Promise<Display> {
    const path = pathToFileURL(join(import.meta.dirname, 'display.mjs')).href;
    const loaded = (await import(path)) as { Display: typeof Display };
    const { terminal, interrupt } = this;
    return new loaded.Display({ terminal, interrupt, post: (gesture) => engine.postMessage(gesture) });
  }

  private readByte(patience: number | undefined): void {
    const source = (this.source = this.display?.holdsInput ? this.display : this.terminal);
    const timer = patience === undefined ? undefined : setTimeout(() => source.wake(NoByte.notYet), patience);
    source.readByte((byte) => {
      this.source = undefined;
      clearTimeout(timer);
      this.reply(byte);
    });
  }

  private restoreTerminal(): void {
    this.display?.close();
    this.terminal.setRaw(false);
  }

  private reply(value: number): void {
    Atomics.store(this.cells, Cell.reply, value);
    Atomics.notify(this.cells, Cell.reply);
  }

  private end(): void {
    if (Atomics.exchange(this.cells, Cell.ending, 1)) return;
    this.source?.wake(NoByte.end);
    this.interrupt.request();
    // One interrupt only stops the program, which a script may then resume.
    setInterval(() => this.interrupt.request(), INSIST_EVERY_MS);
    setTimeout(() => this.die(this.wasHungUp ? 'SIGHUP' : 'SIGTERM'), PATIENCE_MS);
  }

  private die(signal: NodeJS.Signals): void {
    this.restoreTerminal();
    process.removeAllListeners(signal).kill(process.pid, signal);
  }
}

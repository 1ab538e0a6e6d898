import { writeSync } from 'node:fs';
import type { Worker } from 'node:worker_threads';
import type { InterruptFlag } from '../../support/interrupt.ts';
import { Cell, NoByte, type Request } from './protocol.ts';
import { TerminalOwner } from './terminal-owner.ts';

const INSIST_EVERY_MS = 20;
/** After this the process just dies, and the helper puts the program right by itself. */
const PATIENCE_MS = 3000;

/** The main thread's work: it answers the engine's requests, and turns signals into news for it. */
export class Supervisor {
  private readonly terminal = new TerminalOwner();
  private wasHungUp = false;

  constructor(
    private readonly cells: Int32Array,
    private readonly interrupt: InterruptFlag,
  ) {}

  watch(engine: Worker): void {
    engine.on('message', (request: Request) => this.serve(request));
    engine.on('error', (error) => {
      this.terminal.setRaw(false);
      writeSync(2, `internal-error: ${error.stack ?? error}\n`);
      process.exit(1);
    });
    process.on('SIGINT', () => {
      if (this.terminal.isWaiting) this.terminal.wake(NoByte.interrupted);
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
    const { terminal, cells } = this;
    switch (request.kind) {
      case 'byte':
        if (cells[Cell.ending]) return this.reply(NoByte.end);
        if (this.interrupt.take()) return this.reply(NoByte.interrupted);
        return this.readByte(request.patience);
      case 'raw':
        terminal.setRaw(request.on);
        break;
      case 'measure':
        [cells[Cell.columns], cells[Cell.rows]] = terminal.measure();
        break;
      case 'suspend':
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

  private readByte(patience: number | undefined): void {
    const timer =
      patience === undefined ? undefined : setTimeout(() => this.terminal.wake(NoByte.notYet), patience);
    this.terminal.readByte((byte) => {
      clearTimeout(timer);
      this.reply(byte);
    });
  }

  private reply(value: number): void {
    Atomics.store(this.cells, Cell.reply, value);
    Atomics.notify(this.cells, Cell.reply);
  }

  private end(): void {
    if (Atomics.exchange(this.cells, Cell.ending, 1)) return;
    this.terminal.wake(NoByte.end);
    this.interrupt.request();
    // One interrupt only stops the program, which a script may then resume.
    setInterval(() => this.interrupt.request(), INSIST_EVERY_MS);
    setTimeout(() => this.die(this.wasHungUp ? 'SIGHUP' : 'SIGTERM'), PATIENCE_MS);
  }

  private die(signal: NodeJS.Signals): void {
    this.terminal.setRaw(false);
    process.removeAllListeners(signal).kill(process.pid, signal);
  }
}

import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { Cell, PENDING, type Request } from './protocol.ts';

/** The main thread, as the engine sees it. A request blocks until it is done. */
export class MainThread {
  private readonly cells: Int32Array;

  constructor(
    private readonly port: MessagePort,
    cells: SharedArrayBuffer,
  ) {
    this.cells = new Int32Array(cells);
  }

  /** A signal, or the loss of the output, has asked the debugger to end. */
  get isEnding(): boolean {
    return Atomics.load(this.cells, Cell.ending) !== 0;
  }

  ask(request: Request): number {
    const { cells } = this;
    Atomics.store(cells, Cell.reply, PENDING);
    this.port.postMessage(request);
    // The wake-up for one reply can come late, during the wait for the next.
    while (Atomics.load(cells, Cell.reply) === PENDING) Atomics.wait(cells, Cell.reply, PENDING);
    return Atomics.load(cells, Cell.reply);
  }

  /** For a request that gets no reply. */
  tell(request: Request): void {
    this.port.postMessage(request);
  }

  /** The message that came with the last reply. */
  receive(): unknown {
    return receiveMessageOnPort(this.port)?.message;
  }

  /** The id of the helper process that was started ahead, to the first who asks. */
  takeSpareHelper(): number | undefined {
    return Atomics.exchange(this.cells, Cell.spareHelper, 0) || undefined;
  }

  screenSize(): { columns: number; rows: number } {
    this.ask({ kind: 'measure' });
    return { columns: this.cells[Cell.columns], rows: this.cells[Cell.rows] };
  }
}

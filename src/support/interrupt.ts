import { writeSync } from 'node:fs';
import { Interrupted } from './errors.ts';

const REQUESTED = 0;
const WAKE_DESCRIPTOR = 1;
const BREAK_BYTE = Uint8Array.of(3);

/** Ctrl-C, in memory shared between the thread that sees the signal and the engine. */
export class InterruptFlag {
  private readonly cells: Int32Array;

  constructor(readonly buffer: SharedArrayBuffer = new SharedArrayBuffer(8)) {
    this.cells = new Int32Array(buffer);
  }

  /** Raises the flag. An engine that is blocked on a stub cannot poll, so the stub is sent a break. */
  request(): void {
    Atomics.store(this.cells, REQUESTED, 1);
    Atomics.notify(this.cells, REQUESTED);
    const descriptor = Atomics.load(this.cells, WAKE_DESCRIPTOR);
    if (descriptor === 0) return;
    try {
      writeSync(descriptor, BREAK_BYTE);
    } catch {
      // A dead link wakes the engine by itself.
    }
  }

  /** Lowers the flag and tells whether it was raised. */
  take(): boolean {
    return this.cells[REQUESTED] !== 0 && Atomics.exchange(this.cells, REQUESTED, 0) !== 0;
  }

  /** For long loops: throws Interrupted if the user asked. */
  poll(): void {
    if (this.take()) throw new Interrupted();
  }

  /** Runs a blocking wait on a stub, during which a request writes a break byte to `descriptor`. */
  whileWaitingOn<T>(descriptor: number, wait: () => T): T {
    Atomics.store(this.cells, WAKE_DESCRIPTOR, descriptor);
    try {
      return wait();
    } finally {
      Atomics.store(this.cells, WAKE_DESCRIPTOR, 0);
    }
  }
}

import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { InterruptFlag } from '../support/interrupt.ts';
import { packageRoot } from '../support/package.ts';

/** What the shared cell holds when it does not hold a time. */
export const Alarm = { off: 0n, ringing: -1n, closed: -2n } as const;

export interface AlarmData {
  readonly cell: BigInt64Array;
  readonly interrupt: SharedArrayBuffer;
}

/** Presses Ctrl-C at a set time. That takes a thread, since the caller's own is blocked on the program. */
export class Deadline {
  private readonly cell = new BigInt64Array(new SharedArrayBuffer(8));
  private time: bigint = Alarm.off;
  private isStarted = false;

  constructor(private readonly interrupt: InterruptFlag) {}

  get hasPassed(): boolean {
    return this.time !== Alarm.off && process.hrtime.bigint() >= this.time;
  }

  within<T>(milliseconds: number | undefined, action: () => T): T {
    if (milliseconds === undefined || milliseconds === Infinity) return action();
    if (typeof milliseconds !== 'number' || !(milliseconds > 0))
      throw new TypeError('A timeout must be a positive number of milliseconds.');
    this.start();
    const outer = this.time;
    const time = process.hrtime.bigint() + BigInt(Math.ceil(Math.min(milliseconds, 1e12) * 1e6));
    this.set(outer !== Alarm.off && outer < time ? outer : time);
    try {
      return action();
    } finally {
      this.set(outer);
      // An interrupt that came too late is not meant for the next call.
      if (process.hrtime.bigint() >= time) this.interrupt.take();
    }
  }

  close(): void {
    this.set(Alarm.closed);
  }

  private start(): void {
    if (this.isStarted) return;
    this.isStarted = true;
    const workerData: AlarmData = { cell: this.cell, interrupt: this.interrupt.buffer };
    const options = { workerData, execArgv: [], stdout: true, stderr: true };
    new Worker(join(packageRoot(), 'dist/alarm.cjs'), options).unref();
  }

  private set(time: bigint): void {
    const { cell } = this;
    this.time = time;
    for (;;) {
      Atomics.wait(cell, 0, Alarm.ringing);
      const old = Atomics.load(cell, 0);
      if (old !== Alarm.ringing && Atomics.compareExchange(cell, 0, old, time) === old) break;
    }
    Atomics.notify(cell, 0);
  }
}

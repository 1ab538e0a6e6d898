import { join } from 'node:path';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { FormatError } from '../../support/errors.ts';
import { packageRoot } from '../../support/package.ts';
import type { ByteSource } from '../elf/source.ts';
import { Cell, State, type Assignment, type Share } from './shared-pass.ts';

const NAP_MS = 20;
const MEMORY_PAGE = 4096;
const STRETCH = 1 << 20;
/** A thread that dies, as for want of memory, cannot say so to one that never turns its event loop. */
const PATIENCE_MS = 20_000;

/** The engine's end of worker.ts. If the worker fails, a wait for it ends in a FormatError. */
export class SecondThread {
  private readonly channel = new MessageChannel();
  private readonly worker: Worker;
  /** How much of `inflated` the system has given memory to. */
  private prepared = 0;

  constructor(
    { name: path, stamp = '' }: ByteSource,
    private readonly cells: Int32Array,
    private readonly inflated: Uint8Array | undefined,
    private readonly whileWaiting: () => void,
  ) {
    const workerData: Assignment = { path, stamp, cells, inflated, port: this.channel.port2 };
    try {
      this.worker = new Worker(join(packageRoot(), 'dist/indexer.cjs'), {
        workerData,
        transferList: [workerData.port],
        execArgv: [],
        stdout: true,
        stderr: true,
      });
    } catch (error) {
      throw new FormatError(`no second thread: ${(error as Error).message}`);
    }
    this.worker.on('error', () => undefined).unref();
  }

  awaitInflated(size: number): void {
    this.waitUntil(() => Atomics.load(this.cells, Cell.inflated) >= size);
  }

  share(): Share {
    this.waitUntil(() => Atomics.load(this.cells, Cell.state) === State.done);
    return receiveMessageOnPort(this.channel.port1)?.message as Share;
  }

  close(): void {
    this.channel.port1.close();
    void this.worker.terminate();
  }

  /** A quarter of the inflater's time would go on first touches of its pages, which a thread that waits can make. */
  private prepareAhead(reached: number): boolean {
    const { inflated } = this;
    const start = Math.max(this.prepared, reached + STRETCH);
    if (!inflated || start >= inflated.length) return false;
    this.prepared = Math.min(start + STRETCH, inflated.length);
    for (let at = start; at < this.prepared; at += MEMORY_PAGE) Atomics.or(inflated, at, 0);
    return true;
  }

  private waitUntil(isOver: () => boolean): void {
    const { cells } = this;
    for (let naps = 0; !isOver(); naps++) {
      if (Atomics.load(cells, Cell.state) === State.failed || naps * NAP_MS > PATIENCE_MS)
        throw new FormatError('the second thread failed');
      const inflated = Atomics.load(cells, Cell.inflated);
      this.whileWaiting();
      const isAsleep = !this.prepareAhead(inflated) && !isOver();
      if (!isAsleep || Atomics.wait(cells, Cell.inflated, inflated, NAP_MS) !== 'timed-out') naps = 0;
    }
  }
}

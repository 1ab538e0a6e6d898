/* The program's entry. It starts the engine's thread before anything else, and imports almost nothing. */
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { InterruptFlag } from '../support/interrupt.ts';
import { CELL_COUNT, type EngineData } from './threads/protocol.ts';
import { Supervisor } from './threads/supervisor.ts';

const STACK_MEGABYTES = 64;
/** By default it grows to 48, and to touch that much fresh memory costs more than the collections that it saves. */
const YOUNG_HEAP_MEGABYTES = 12;

const interrupt = new InterruptFlag();
const cells = new Int32Array(new SharedArrayBuffer(CELL_COUNT * Int32Array.BYTES_PER_ELEMENT));
const workerData: EngineData = {
  words: process.argv.slice(2),
  cells: cells.buffer,
  interrupt: interrupt.buffer,
};
const engine = new Worker(join(import.meta.dirname, 'loader.cjs'), {
  workerData,
  resourceLimits: { stackSizeMb: STACK_MEGABYTES, maxYoungGenerationSizeMb: YOUNG_HEAP_MEGABYTES },
  // The engine writes to the descriptors itself. Piping its streams here would make them non-blocking.
  stdout: true,
  stderr: true,
  trackUnmanagedFds: false,
});
new Supervisor(cells, interrupt).watch(engine);
void import('./threads/head-start.ts').then(({ sendImage, startSpareHelper }) => {
  startSpareHelper(cells);
  sendImage(engine);
});

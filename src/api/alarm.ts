/* The thread behind a Deadline. */
import { workerData } from 'node:worker_threads';
import { InterruptFlag } from '../support/interrupt.ts';
import { Alarm, type AlarmData } from './deadline.ts';

/** One interrupt only stops the program, which a breakpoint's commands may resume. */
const INSIST_EVERY_NS = 250_000_000n;

const { cell, interrupt } = workerData as AlarmData;
for (let time = Atomics.load(cell, 0); time !== Alarm.closed; time = Atomics.load(cell, 0)) {
  const left = time === Alarm.off ? Infinity : Number(time - process.hrtime.bigint()) / 1e6;
  if (left > 0) Atomics.wait(cell, 0, time, left);
  else if (Atomics.compareExchange(cell, 0, time, Alarm.ringing) === time) {
    new InterruptFlag(interrupt).request();
    Atomics.store(cell, 0, process.hrtime.bigint() + INSIST_EVERY_NS);
    Atomics.notify(cell, 0);
  }
}

import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { MessageChannel, type Worker } from 'node:worker_threads';
import type { InterruptFlag } from '../../support/interrupt.ts';
import { Count, type Endpoint, type ProtocolName } from './protocol-link.ts';

/** Loads an endpoint on the main thread, and gives the engine the port that its messages come by. */
export async function openEndpoint(
  { name, counts }: { name: ProtocolName; counts: Int32Array },
  engine: Worker,
  interrupt: InterruptFlag,
): Promise<(message: unknown) => void> {
  const path = pathToFileURL(join(import.meta.dirname, `${name}.mjs`)).href;
  const { open } = (await import(path)) as { open: Endpoint<unknown, unknown> };
  const { port1, port2 } = new MessageChannel();
  engine.postMessage(port2, [port2]);
  return open({
    interrupt,
    post(message) {
      port1.postMessage(message);
      const number = Atomics.add(counts, Count.posted, 1);
      Atomics.notify(counts, Count.posted);
      return () => Atomics.load(counts, Count.taken) <= number;
    },
  });
}

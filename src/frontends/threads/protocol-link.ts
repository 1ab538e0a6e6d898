/*
 * The way between the engine and a protocol's endpoint. The endpoint lives on the main thread, which has an event
 * loop, so it goes on reading and writing while the engine is busy.
 */
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { InterruptFlag } from '../../support/interrupt.ts';
import type { MainThread } from './main-thread.ts';

/** Each is a file of its own in dist/, loaded only when it is asked for. */
export type ProtocolName = 'dap' | 'lsp';

/** Counters in shared memory, of the messages for the engine. */
export const Count = { posted: 0, taken: 1 } as const;

/** The engine, as an endpoint sees it. */
export interface EngineSide<Inbound> {
  readonly interrupt: InterruptFlag;
  /** The result tells whether the engine has yet to take the message. */
  post(message: Inbound): () => boolean;
}

/** What an endpoint's file exports as `open`. The result gets what the engine sends. */
export type Endpoint<Inbound, Outbound> = (engine: EngineSide<Inbound>) => (message: Outbound) => void;

/** How soon an idle engine notices SIGTERM. */
const LONGEST_WAIT_MS = 250;

/** An endpoint, as the engine sees it. */
export class ProtocolLink<Inbound, Outbound> {
  private readonly port: MessagePort;
  private readonly counts = new Int32Array(new SharedArrayBuffer(8));

  constructor(
    private readonly main: MainThread,
    name: ProtocolName,
  ) {
    main.ask({ kind: 'open-protocol', name, counts: this.counts });
    this.port = main.receive() as MessagePort;
  }

  send(message: Outbound): void {
    this.main.tell({ kind: 'protocol', message });
  }

  /** The next message, unless none comes in time. */
  receive(patience = LONGEST_WAIT_MS): Inbound | undefined {
    const { counts } = this;
    Atomics.wait(counts, Count.posted, Atomics.load(counts, Count.taken), patience);
    const received = receiveMessageOnPort(this.port);
    if (received) Atomics.add(counts, Count.taken, 1);
    return received?.message as Inbound | undefined;
  }
}

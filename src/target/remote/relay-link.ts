import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { DebuggerError, describeErrno } from '../../support/errors.ts';
import type { InterruptFlag } from '../../support/interrupt.ts';
import type { Settings } from '../../support/settings.ts';
import { type Link, LinkError, type PacketLog } from '../protocol/connection.ts';
import { printable } from '../protocol/packets.ts';
import { configureLine, type Endpoint } from './endpoint.ts';
import { relay, type RelayData, type RelayNews } from './relay.ts';
import { DEBUG_SERIAL, TCP_AUTO_RETRY, TCP_CONNECT_TIMEOUT } from './settings.ts';

const POLL_MS = 50;
/** A command that does not end when its input does is signalled before this. */
const CLOSING_MS = 3000;

function reasonOf({ errno, code = '' }: { errno?: number; code?: string }): string {
  if (code === 'ENOTFOUND' || code.startsWith('EAI_')) return 'cannot resolve name';
  return errno === undefined ? code : describeErrno(errno);
}

/** A socket, command or serial line. Node.js cannot block on those with a time limit, so a thread relays them. */
export class RelayLink implements Link {
  alive = true;
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private readonly posted = new Int32Array(new SharedArrayBuffer(4));

  constructor(
    endpoint: Endpoint,
    private readonly settings: Settings,
    private readonly trace: PacketLog,
  ) {
    if (endpoint.kind === 'device') configureLine(endpoint.path, settings);
    const { port1, port2 } = new MessageChannel();
    const workerData: RelayData = {
      endpoint,
      retries: settings.get(TCP_AUTO_RETRY),
      port: port2,
      posted: this.posted,
    };
    this.port = port1;
    this.worker = new Worker(`(${relay.toString()})(require)`, {
      eval: true,
      workerData,
      transferList: [port2],
      execArgv: [],
      stdout: true,
      stderr: true,
    });
    this.worker.unref();
  }

  /** Waits until the other end is there. */
  open(name: string, interrupt: InterruptFlag): void {
    const deadline = performance.now() + this.settings.get(TCP_CONNECT_TIMEOUT) * 1000;
    try {
      for (;;) {
        const news = this.next(POLL_MS);
        if (typeof news === 'object' && news.kind === 'open') return;
        if (typeof news === 'object') throw new DebuggerError(`${name}: ${reasonOf(news)}.`);
        if (performance.now() > deadline) throw new DebuggerError(`${name}: Connection timed out.`);
        interrupt.poll();
      }
    } catch (error) {
      this.release();
      throw error;
    }
  }

  read(patience: number): string {
    const news = this.alive ? this.next(patience) : { kind: 'closed' };
    if (typeof news === 'string') this.log('<-', news);
    if (typeof news !== 'object') return news ?? '';
    this.release();
    throw new LinkError(
      'errno' in news && news.errno
        ? `Remote communication error.  Target disconnected: ${reasonOf(news)}.`
        : 'Remote connection closed',
    );
  }

  write(data: string): void {
    if (!this.alive) throw new LinkError('Remote connection closed');
    this.log('->', data);
    this.port.postMessage(data);
  }

  /** Returns once what was written has left, and a command has ended. */
  close(): void {
    if (!this.alive) return;
    this.port.postMessage(null);
    const deadline = performance.now() + CLOSING_MS;
    while (performance.now() < deadline && typeof this.next(POLL_MS) !== 'object');
    this.release();
  }

  private next(patience: number): RelayNews | undefined {
    const seen = Atomics.load(this.posted, 0);
    const take = (): RelayNews | undefined =>
      receiveMessageOnPort(this.port)?.message as RelayNews | undefined;
    const news = take();
    if (news !== undefined || patience === 0) return news;
    Atomics.wait(this.posted, 0, seen, patience);
    return take();
  }

  private release(): void {
    this.alive = false;
    this.port.close();
    void this.worker.terminate();
  }

  private log(direction: string, data: string): void {
    if (this.settings.get(DEBUG_SERIAL)) this.trace(() => `[serial] ${direction} ${printable(data)}`);
  }
}

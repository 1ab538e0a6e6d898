import { DebuggerError } from '../../support/errors.ts';
import type { InterruptFlag } from '../../support/interrupt.ts';
import type { AutoBoolean } from '../../support/settings.ts';
import type { ThreadNotice } from '../target.ts';
import type { Connection } from './connection.ts';
import { badReply, hexToText, isErrorReply, printable } from './packets.ts';
import { parseThreadNotice } from './stop-reply.ts';

/** What only a stub on another machine needs. */
export interface RemoteHooks {
  /** In milliseconds. */
  timeout(): number;
  /** What the user has said of a feature, or of the packet that some text begins with. */
  choice(packet: string): AutoBoolean;
  packetLimit(way: 'read' | 'write'): number;
  /** Output of the stub or the program. */
  print(text: string): void;
  /** Answers a File-I/O request. */
  serve(request: string): string;
}

const OUR_FEATURES = [
  'multiprocess',
  'swbreak',
  'hwbreak',
  'fork-events',
  'vfork-events',
  'exec-events',
  'no-resumed',
  'gander',
];
const SMALLEST_PACKET_SIZE = 400;
const LARGEST_PACKET_SIZE = 1 << 20;
/** Room for the command, address and length in front of a packet's data. */
const HEADER_SIZE = 64;
const MOST_TRIES = 3;
/** How often a wait looks at the interrupt flag, on a link that Ctrl-C cannot wake. */
export const POLL_MS = 20;

export function failure(reply: string): DebuggerError {
  if (reply === '') return new DebuggerError('The remote target does not support this operation.');
  if (reply.startsWith('E.')) return new DebuggerError(printable(reply.slice(2)));
  return isErrorReply(reply) ? new DebuggerError(`Remote failure reply: ${reply}`) : badReply(reply);
}

/** Requests and their replies, and what the stub has said that it can do. */
export class Exchange {
  /** Gets the notifications that are not about threads, as they come. It must make no request. */
  onNotification: ((payload: string) => void) | undefined;
  protected readonly notices: ThreadNotice[] = [];
  private readonly features = new Map<string, string>();
  private readonly unknown = new Set<string>();

  constructor(
    protected readonly connection: Connection,
    protected readonly interrupt: InterruptFlag,
    protected readonly remote?: RemoteHooks,
  ) {
    const wanted = OUR_FEATURES.filter((name) => remote?.choice(name) !== 'off').map((name) => `${name}+`);
    // An old stub may be waiting to have its last stop reply acknowledged.
    if (remote) connection.link.write('+');
    let reply = this.ask(`qSupported:${wanted.join(';')};vContSupported+;xmlRegisters=i386`);
    if (/^[ST][\da-f]{2}/i.test(reply)) reply = this.nextReply('qSupported');
    for (const feature of reply.split(';')) {
      const [name, value] = feature.endsWith('+') ? [feature.slice(0, -1), '+'] : feature.split('=');
      if (value !== undefined) this.features.set(name, value);
    }
    if (this.supports('QStartNoAckMode')) connection.acknowledging = this.ask('QStartNoAckMode') !== 'OK';
  }

  /** The most bytes of data that are sure to fit a packet in any encoding. */
  get dataSize(): number {
    return this.dataSizeWithin(Infinity);
  }

  memoryPieceSize(way: 'read' | 'write'): number {
    return this.dataSizeWithin(this.remote?.packetLimit(way) ?? Infinity);
  }

  supports(feature: string): boolean {
    const choice = this.remote?.choice(feature) ?? 'auto';
    return choice === 'auto' ? this.features.has(feature) : choice === 'on';
  }

  request(payload: string): string {
    return this.ask(payload);
  }

  /** A request that is not made again once the stub has shown that it does not know its kind. */
  optional(kind: string, payload: string): string {
    const reply = this.unknown.has(kind) ? '' : this.request(payload);
    if (reply === '' && this.remote?.choice(payload) !== 'off') this.unknown.add(kind);
    return reply;
  }

  /** A request whose only good answer is "OK". */
  command(payload: string): void {
    const reply = this.request(payload);
    if (reply !== 'OK') throw failure(reply);
  }

  /** A request that may take any time, and print meanwhile. Ctrl-C gives up the connection. */
  slowRequest(payload: string): string {
    if (this.remote?.choice(payload) === 'off') return '';
    this.connection.send(payload);
    for (;;) {
      const reply = this.receive(POLL_MS);
      if (reply !== undefined && !this.printsOutput(reply)) return reply;
      if (this.interrupt.take()) throw this.connection.giveUp('Disconnected from target.');
    }
  }

  /** Answers a notification for which the stub waits. */
  acknowledge(): void {
    this.connection.link.write('+');
  }

  protected printsOutput(packet: string): boolean {
    const isOutput = packet[0] === 'O' && packet !== 'OK';
    if (isOutput) this.remote?.print(hexToText(packet.slice(1)));
    return isOutput;
  }

  protected ask(payload: string): string {
    if (this.remote?.choice(payload) === 'off') return '';
    this.connection.send(payload);
    return this.nextReply(payload);
  }

  protected nextReply(request: string): string {
    const timeout = this.remote?.timeout() ?? Infinity;
    for (let tries = 1, since = this.remote ? performance.now() : 0; ;) {
      const reply = this.receive(this.remote ? POLL_MS : Infinity);
      if (reply !== undefined) return reply;
      if (!this.remote) continue;
      const waited = performance.now() - since;
      // Ctrl-C is for the command, unless it is the stub that keeps the user waiting.
      if (waited > 1000 && this.interrupt.take()) throw this.connection.giveUp('Disconnected from target.');
      if (waited < timeout) continue;
      if (tries++ === MOST_TRIES)
        throw this.connection.giveUp(
          `Remote connection timed out: no reply to "${printable(request.slice(0, 20))}".`,
        );
      since = performance.now();
      this.connection.resendIfUnacknowledged();
    }
  }

  /** Undefined if nothing came, or a notification. */
  protected receive(patience: number): string | undefined {
    const message = this.connection.receive(patience);
    if (message?.kind !== 'notification') return message?.payload;
    const notice = parseThreadNotice(message.payload);
    if (notice) this.notices.push(notice);
    else this.onNotification?.(message.payload);
    return undefined;
  }

  private dataSizeWithin(limit: number): number {
    const stated = parseInt(this.features.get('PacketSize') ?? '', 16) || SMALLEST_PACKET_SIZE;
    return Math.max(1, (Math.min(stated, limit, LARGEST_PACKET_SIZE) - HEADER_SIZE) >> 1);
  }
}

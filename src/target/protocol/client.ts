import { DebuggerError } from '../../support/errors.ts';
import type { InterruptFlag } from '../../support/interrupt.ts';
import { SIGINT } from '../signals.ts';
import type { ThreadId, ThreadNotice } from '../target.ts';
import type { Connection, Message } from './connection.ts';
import { badReply, isErrorReply, printable, unescapeBinary } from './packets.ts';
import { formatThreadId, parseStopReply, parseThreadNotice, type StopReply } from './stop-reply.ts';

const OUR_FEATURES =
  'multiprocess+;swbreak+;hwbreak+;fork-events+;vfork-events+;exec-events+;no-resumed+;gander+';
const SMALLEST_PACKET_SIZE = 400;
/** Few enough short requests to fit a pipe, so that sending them never waits on unread replies. */
const LARGEST_BATCH = 256;
/** Room for the command, address and length in front of a packet's data. */
const HEADER_SIZE = 64;

export function failure(reply: string): DebuggerError {
  if (reply === '') return new DebuggerError('The remote target does not support this operation.');
  if (reply.startsWith('E.')) return new DebuggerError(printable(reply.slice(2)));
  return isErrorReply(reply) ? new DebuggerError(`Remote failure reply: ${reply}`) : badReply(reply);
}

/** The conversation with one all-stop stub, which all of its processes share. */
export class Client {
  /** Counts resumptions, so that a cache can tell when it is stale. */
  runs = 0;
  /** Counts whatever may have changed memory. It is not kept by process, because processes can share memory. */
  memoryChanges = 0;
  /** The most bytes of data that are sure to fit a packet in any encoding. */
  readonly dataSize: number;

  private readonly features = new Map<string, string>();
  private readonly notices: ThreadNotice[] = [];
  private selected?: ThreadId;
  private passedSignals = '';
  private lastPassed: ReadonlySet<number> | undefined;
  private running = false;
  /** A stop that has arrived and that `wait` has yet to return. */
  private stop?: StopReply;
  /** The flag has been lowered and a break sent for it. */
  private interrupting = false;

  constructor(
    private readonly connection: Connection,
    private readonly interrupt: InterruptFlag,
  ) {
    for (const feature of this.request(`qSupported:${OUR_FEATURES}`).split(';')) {
      const [name, value] = feature.endsWith('+') ? [feature.slice(0, -1), '+'] : feature.split('=');
      if (value !== undefined) this.features.set(name, value);
    }
    if (this.supports('QStartNoAckMode')) connection.acknowledging = this.request('QStartNoAckMode') !== 'OK';
    const packetSize = parseInt(this.features.get('PacketSize') ?? '', 16) || SMALLEST_PACKET_SIZE;
    this.dataSize = Math.max(1, (packetSize - HEADER_SIZE) >> 1);
  }

  supports(feature: string): boolean {
    return this.features.has(feature);
  }

  /** A running program is paused for the request, and `wait` lets it go on. */
  request(payload: string): string {
    this.pause();
    this.connection.send(payload);
    return this.nextReply();
  }

  /** Many requests for the cost of few round trips, where the stub is known to queue them. They may select threads. */
  requestAll(payloads: readonly string[]): string[] {
    const replies: string[] = [];
    const batchSize = this.supports('gander') && !this.connection.acknowledging ? LARGEST_BATCH : 1;
    this.pause();
    this.selected = undefined;
    for (let done = 0; done < payloads.length; done += batchSize) {
      const batch = payloads.slice(done, done + batchSize);
      if (batch.length === 1) this.connection.send(batch[0]);
      else this.connection.sendAll(batch);
      replies.push(...batch.map(() => this.nextReply()));
    }
    return replies;
  }

  private nextReply(): string {
    for (;;) {
      const reply = this.receive();
      if (reply !== undefined) return reply;
    }
  }

  /** A request whose only good answer is "OK". */
  command(payload: string): void {
    const reply = this.request(payload);
    if (reply !== 'OK') throw failure(reply);
  }

  /** Makes later packets refer to a thread; thread 0 is any of its process. False if it is gone. */
  select(thread: ThreadId): boolean {
    this.pause();
    if (this.selected?.pid === thread.pid && (thread.tid === 0 || thread.tid === this.selected.tid))
      return true;
    this.selected = this.request(`Hg${formatThreadId(thread)}`) === 'OK' ? thread : undefined;
    return this.selected !== undefined;
  }

  /** Reads a whole qXfer object. Undefined if the stub does not have it. */
  transfer(object: string, annex = ''): Uint8Array | undefined {
    if (!this.supports(`qXfer:${object}:read`)) return undefined;
    const pieces: Uint8Array[] = [];
    for (let offset = 0; ;) {
      const reply = this.request(
        `qXfer:${object}:read:${annex}:${offset.toString(16)},${this.dataSize.toString(16)}`,
      );
      if (reply[0] !== 'm' && reply[0] !== 'l') return undefined;
      const piece = unescapeBinary(reply.slice(1));
      pieces.push(piece);
      offset += piece.length;
      if (reply[0] === 'l' || piece.length === 0) return new Uint8Array(Buffer.concat(pieces));
    }
  }

  passSignals(signals: ReadonlySet<number>): void {
    if (signals === this.lastPassed) return;
    this.lastPassed = signals;
    const list = Array.from(signals, (signal) => signal.toString(16)).join(';');
    if (list === this.passedSignals || !this.supports('QPassSignals')) return;
    this.command(`QPassSignals:${list}`);
    this.passedSignals = list;
  }

  /** Sends a packet that is answered by a stop reply. */
  resume(payload: string): void {
    this.pause();
    if (this.stop && !this.isRequested(this.stop)) return;
    this.stop = undefined;
    this.runs++;
    this.memoryChanges++;
    this.interrupting ||= this.interrupt.take();
    this.connection.send(payload, this.interrupting);
    this.running = true;
  }

  wait(notice: (notice: ThreadNotice) => void): StopReply {
    for (;;) {
      const stop = this.takeStop(notice, () => this.interrupt.take());
      if (stop?.kind === 'overtaken') this.interrupt.request();
      if (stop) return stop.reply;
      this.listen();
    }
  }

  /** Ctrl-C is not for a program that runs in the background, so only `requestStop` interrupts this one. */
  poll(notice: (notice: ThreadNotice) => void): StopReply | undefined {
    for (;;) {
      const stop = this.takeStop(notice, () => false);
      if (stop?.kind === 'overtaken') this.interrupting = true;
      if (stop) return stop.reply;
      const message = this.connection.receiveReady();
      if (!message) return undefined;
      this.noteStop(this.payloadOf(message));
    }
  }

  requestStop(): void {
    this.interrupting = true;
    if (this.running) this.connection.sendBreak();
  }

  /** The stop that has arrived, if any; 'overtaken' if it came instead of the interrupt that was asked for. */
  private takeStop(
    notice: (notice: ThreadNotice) => void,
    takeInterrupt: () => boolean,
  ): { kind: 'plain' | 'overtaken'; reply: StopReply } | undefined {
    for (let next = this.notices.shift(); next; next = this.notices.shift()) notice(next);
    const reply = this.stop;
    if (!reply) return undefined;
    const asked = takeInterrupt() || this.interrupting;
    this.interrupting = false;
    this.stop = undefined;
    if (!asked && this.isRequested(reply)) {
      // The break was a pause for a request, or came late for an interrupt that has been served.
      this.resume('vGanderProceed');
      return undefined;
    }
    return { kind: asked && !('signal' in reply && reply.signal === SIGINT) ? 'overtaken' : 'plain', reply };
  }

  /** Drops what is held about a process that has been killed or let go. */
  forget(pid: number): void {
    const stop = this.stop;
    if (stop && (stop.kind === 'no-resumed' || (stop.kind === 'stopped' ? stop.thread : stop).pid === pid)) {
      this.stop = undefined;
    }
    const others = this.notices.filter((notice) => notice.thread.pid !== pid);
    this.notices.splice(0, Infinity, ...others);
    this.selected = undefined;
    this.interrupting = false;
    this.runs++;
    this.memoryChanges++;
  }

  private isRequested(stop: StopReply): boolean {
    return stop.kind === 'stopped' && stop.reasons.has('requested');
  }

  /** Blocks for one message from a running stub. */
  private listen(): void {
    if (!this.running) throw new DebuggerError('The program is not being run.');
    this.interrupt.whileWaitingOn(this.connection.link.breakDescriptor, () => {
      // A request made just before this wait began had nowhere to send its break.
      if (this.interrupt.take()) {
        this.interrupting = true;
        this.connection.sendBreak();
      }
      this.receiveStop();
    });
  }

  private pause(): void {
    if (this.running) this.connection.sendBreak();
    while (this.running) this.receiveStop();
  }

  private receiveStop(): void {
    this.noteStop(this.receive());
  }

  private noteStop(reply: string | undefined): void {
    if (reply === undefined) return;
    this.running = false;
    this.selected = undefined;
    if (reply === '' || isErrorReply(reply)) throw failure(reply);
    this.stop = parseStopReply(reply);
    if (this.stop.kind === 'stopped') this.selected = this.stop.thread;
  }

  /** Undefined if what came was a notification. */
  private receive(): string | undefined {
    return this.payloadOf(this.connection.receive());
  }

  private payloadOf({ kind, payload }: Message): string | undefined {
    if (kind === 'packet') return payload;
    const notice = parseThreadNotice(payload);
    if (notice) this.notices.push(notice);
    return undefined;
  }
}

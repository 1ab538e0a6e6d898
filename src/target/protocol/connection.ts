import { DebuggerError } from '../../support/errors.ts';
import { BREAK, FrameReader, framePacket, printable } from './packets.ts';

/** A blocking byte stream to a stub, one byte to a character. Both calls throw LinkError once it is dead. */
export interface Link {
  /** Where another thread can write a break byte. A link that has one may ignore the reader's patience. */
  readonly breakDescriptor?: number;
  /** What arrives within so many milliseconds. */
  read(patience: number): string;
  close(): void;
  write(data: string): void;
}

/** The stub is gone. Unlike an error reply, this cannot be recovered from. */
export class LinkError extends DebuggerError {}

/** Is offered a line for each packet. The line is made only if it is asked for. */
export type PacketLog = (line: () => string) => void;

export interface Message {
  readonly kind: 'packet' | 'notification';
  readonly payload: string;
}

const MOST_RETRANSMISSIONS = 3;
const LONGEST_LOGGED_PAYLOAD = 512;

/** Packets over a link, with acknowledgements until both sides agree to do without. */
export class Connection {
  acknowledging = true;
  private readonly reader = new FrameReader();
  private lastSent = '';
  private acknowledged = false;
  private retransmissions = 0;

  constructor(
    readonly link: Link,
    private readonly log?: PacketLog,
  ) {}

  /** With `thenBreak` the stub gets packet and break at once, so that it cannot answer in between. */
  send(payload: string, thenBreak = false): void {
    this.trace('Sending packet', payload);
    this.lastSent = framePacket(payload);
    this.retransmissions = 0;
    this.acknowledged = false;
    this.link.write(thenBreak ? this.lastSent + BREAK : this.lastSent);
  }

  /** Only without acknowledgements, when nothing is ever sent again. */
  sendAll(payloads: readonly string[]): void {
    for (const payload of payloads) this.trace('Sending packet', payload);
    this.link.write(payloads.map(framePacket).join(''));
  }

  sendBreak(): void {
    this.log?.(() => 'Sending a break');
    this.link.write(BREAK);
  }

  /** Undefined if no whole message has come within so many milliseconds. */
  receive(patience: number): Message | undefined {
    const deadline = patience === Infinity ? patience : performance.now() + patience;
    for (let left = patience; ; left = patience === Infinity ? patience : deadline - performance.now()) {
      const message = this.nextMessage();
      if (message || left < 0) return message;
      this.reader.add(this.link.read(left));
    }
  }

  /** For when an answer is overdue: the packet may have been lost. */
  resendIfUnacknowledged(): void {
    if (this.acknowledging && !this.acknowledged) this.link.write(this.lastSent);
  }

  /** Closes the link, since later replies could no longer be matched to their requests. */
  giveUp(message: string): LinkError {
    this.link.close();
    return new LinkError(message);
  }

  private nextMessage(): Message | undefined {
    for (;;) {
      const frame = this.reader.next();
      if (!frame) return undefined;
      if (frame.kind === 'packet' || frame.kind === 'notification') {
        if (frame.kind === 'packet' && this.acknowledging) this.link.write('+');
        this.trace(frame.kind === 'packet' ? 'Packet received' : 'Notification received', frame.payload);
        return frame;
      } else if (frame.kind === 'corrupt') this.retransmit('-');
      else if (frame.kind === 'ack') this.acknowledged = true;
      else if (frame.kind === 'nak' && this.acknowledging) this.retransmit(this.lastSent);
    }
  }

  private retransmit(data: string): void {
    if (!this.acknowledging || ++this.retransmissions > MOST_RETRANSMISSIONS) {
      throw this.giveUp('Remote communication error: packets are damaged on the way.');
    }
    this.link.write(data);
  }

  private trace(what: string, payload: string): void {
    if (!this.log) return;
    const omitted = payload.length - LONGEST_LOGGED_PAYLOAD;
    const rest = omitted > 0 ? ` [${omitted} bytes omitted]` : '';
    this.log(() => `${what}: ${printable(payload.slice(0, LONGEST_LOGGED_PAYLOAD))}${rest}`);
  }
}

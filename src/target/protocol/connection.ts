import { DebuggerError } from '../../support/errors.ts';
import { BREAK, FrameReader, framePacket, printable } from './packets.ts';

/** A blocking byte stream to a stub, one byte to a character. Both calls throw LinkError once it is dead. */
export interface Link {
  /** Where another thread can write a break byte. */
  readonly breakDescriptor: number;
  read(): string;
  /** What has arrived, without waiting. */
  readReady(): string;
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

  receive(): Message {
    for (;;) {
      const message = this.nextMessage();
      if (message) return message;
      this.reader.add(this.link.read());
    }
  }

  /** A message that has arrived whole, if there is one. */
  receiveReady(): Message | undefined {
    this.reader.add(this.link.readReady());
    return this.nextMessage();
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
      else if (frame.kind === 'nak' && this.acknowledging) this.retransmit(this.lastSent);
    }
  }

  private retransmit(data: string): void {
    if (!this.acknowledging || ++this.retransmissions > MOST_RETRANSMISSIONS) {
      throw new LinkError('Remote communication error: packets are damaged on the way.');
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

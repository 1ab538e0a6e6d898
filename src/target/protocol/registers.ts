import { DebuggerError } from '../../support/errors.ts';
import { cached } from '../../support/lazy.ts';
import type { ThreadId } from '../target.ts';
import type { Client } from './client.ts';
import type { RegisterLayout, RemoteRegister } from './description.ts';
import { bytesToHex, hexToBytes, isErrorReply } from './packets.ts';
import { formatThreadId, type ThreadStop } from './stop-reply.ts';

/** What is known of one stopped thread, in hexadecimal as it arrived. Most of it is never decoded. */
interface Snapshot {
  readonly single: Map<number, string>;
  general?: string;
  all?: string;
}

/** The registers of one process's threads, fetched as late and in as few packets as can be. */
export class RemoteRegisters {
  private readonly snapshots = new Map<number, Snapshot>();
  private validFor = -1;

  constructor(
    private readonly client: Client,
    readonly layout: RegisterLayout,
  ) {}

  /** Keeps the values that came with a stop reply. */
  noteStop(stop: ThreadStop): void {
    const { single } = this.snapshot(stop.thread);
    for (const [number, digits] of stop.registers) single.set(number, digits);
  }

  prefetch(threads: readonly ThreadId[]): void {
    if (!this.client.queuesRequests) return;
    const missing = threads.filter((thread) => this.snapshot(thread).general === undefined);
    const replies = this.client.requestAll(missing.flatMap((thread) => [`Hg${formatThreadId(thread)}`, 'g']));
    missing.forEach((thread, index) => {
      const [selected, general] = replies.slice(2 * index, 2 * index + 2);
      if (selected === 'OK' && !isErrorReply(general)) this.snapshot(thread).general = general;
    });
  }

  read(thread: ThreadId, name: string): Uint8Array | undefined {
    const register = this.layout.get(name);
    if (!register) return undefined;
    const digits = this.digits(thread, register);
    return digits.length === register.size * 2 && digits[0] !== 'x' ? hexToBytes(digits) : undefined;
  }

  write(thread: ThreadId, name: string, bytes: Uint8Array): void {
    const register = this.layout.get(name);
    if (!register) throw new DebuggerError(`The target has no register "${name}".`);
    if (bytes.length !== register.size)
      throw new RangeError(`${bytes.length} bytes do not fit register ${name}`);
    const digits = bytesToHex(bytes);
    // Restoring a thread after a call writes every register, and few of them have changed.
    if (digits === this.digits(thread, register)) return;
    const reply = this.store(thread, register, digits);
    // The CPU may keep only some of the bits, or change other registers along with this one.
    this.snapshots.delete(thread.tid);
    if (reply !== 'OK') throw new DebuggerError(`Could not write register "${name}".`);
  }

  /** The oldest stubs take only all registers at once. */
  private store(thread: ThreadId, { number, offset }: RemoteRegister, digits: string): string {
    const { client } = this;
    const reply = client.select(thread) ? client.optional('P', `P${number.toString(16)}=${digits}`) : 'E01';
    if (reply !== '') return reply;
    const all = (this.snapshot(thread).general ??= this.ask(thread, 'g')).replaceAll('x', '0');
    const [start, end] = [offset * 2, offset * 2 + digits.length];
    return end > all.length ? '' : this.ask(thread, `G${all.slice(0, start)}${digits}${all.slice(end)}`);
  }

  private snapshot(thread: ThreadId): Snapshot {
    if (this.validFor !== this.client.runs) {
      this.snapshots.clear();
      this.validFor = this.client.runs;
    }
    return cached(this.snapshots, thread.tid, () => ({ single: new Map() }));
  }

  private digits(thread: ThreadId, { number, offset, size }: RemoteRegister): string {
    const snapshot = this.snapshot(thread);
    return cached(snapshot.single, number, () => {
      const within = (block: string): string => block.slice(offset * 2, (offset + size) * 2);
      const general = within((snapshot.general ??= this.ask(thread, 'g')));
      if (general !== '') return general;
      if (!this.client.supports('gander')) return this.ask(thread, `p${number.toString(16)}`);
      return within((snapshot.all ??= this.ask(thread, 'qGanderRegisters')));
    });
  }

  /** Empty if the thread is gone or the stub refuses. */
  private ask(thread: ThreadId, packet: string): string {
    const reply = this.client.select(thread)
      ? this.client.optional(packet[0] === 'p' ? 'p' : packet, packet)
      : '';
    return isErrorReply(reply) ? '' : reply;
  }
}

import { DebuggerError } from '../../support/errors.ts';
import { SIGINT } from '../signals.ts';
import { NAMELESS_PROCESS, type ThreadId, type ThreadNotice } from '../target.ts';
import { Exchange, failure, POLL_MS } from './exchange.ts';
import { isErrorReply, unescapeBinary } from './packets.ts';
import { formatThreadId, parseStopReply, type StopReply } from './stop-reply.ts';

export { failure };

/** Few enough short requests to fit a pipe, so that sending them never waits on unread replies. */
const LARGEST_BATCH = 256;
const LARGEST_OBJECT = 1 << 26;
const ONLY_THREAD: ThreadId = { pid: NAMELESS_PROCESS, tid: NAMELESS_PROCESS };

/** The conversation with one all-stop stub, which all of its processes share. */
export class Client extends Exchange {
  /** Counts resumptions, so that a cache can tell when it is stale. */
  runs = 0;
  /** Counts whatever may have changed memory. It is not kept by process, because processes can share memory. */
  memoryChanges = 0;
  /** The thread of the last stop. */
  lastThread = ONLY_THREAD;

  private selected?: ThreadId;
  private passedSignals = '';
  private lastPassed: ReadonlySet<number> | undefined;
  private knownActions?: readonly string[];
  private running = false;
  /** A stop that has arrived and that `wait` has yet to return. */
  private stop?: StopReply;
  /** That stop only answers a break. */
  private stopWasRequested = false;
  /** What goes on with the last resumption after such a stop. */
  private proceeding = '';
  /** The flag has been lowered and a break sent for it. */
  private interrupting = false;

  get isMultiprocess(): boolean {
    return this.supports('multiprocess');
  }

  /** The oldest stubs know of no threads. */
  get hasThreads(): boolean {
    return this.lastThread !== ONLY_THREAD;
  }

  /** Names the thread that stop replies are about, for a stub that does not say. */
  assumeThread(thread: ThreadId | undefined): void {
    this.lastThread = thread ?? ONLY_THREAD;
  }

  formatThread(thread: ThreadId): string {
    return this.isMultiprocess ? formatThreadId(thread) : thread.tid.toString(16);
  }

  /** The letters that vCont takes. */
  resumeActions(): readonly string[] {
    if (this.remote?.choice('vCont') === 'off') return [];
    return (this.knownActions ??= this.request('vCont?').split(';').slice(1));
  }

  /** A running program is paused for the request, and `wait` lets it go on. */
  override request(payload: string): string {
    this.pause();
    return this.ask(payload);
  }

  override slowRequest(payload: string): string {
    this.pause();
    this.invalidate();
    return super.slowRequest(payload);
  }

  /** A packet that has no reply. */
  tell(payload: string): void {
    this.pause();
    this.connection.send(payload);
  }

  /** Many requests for the cost of few round trips, where the stub is known to queue them. They may select threads. */
  requestAll(payloads: readonly string[]): string[] {
    const replies: string[] = [];
    const batchSize = this.queuesRequests ? LARGEST_BATCH : 1;
    this.pause();
    this.selected = undefined;
    for (let done = 0; done < payloads.length; done += batchSize) {
      const batch = payloads.slice(done, done + batchSize);
      if (batch.length === 1) this.connection.send(batch[0]);
      else this.connection.sendAll(batch);
      replies.push(...batch.map((each) => this.nextReply(each)));
    }
    return replies;
  }

  get queuesRequests(): boolean {
    return this.supports('gander') && !this.connection.acknowledging;
  }

  /** Makes later packets refer to a thread; thread 0 is any of its process. False if it is gone. */
  select(thread: ThreadId): boolean {
    this.pause();
    if (this.selected?.pid === thread.pid && (thread.tid === 0 || thread.tid === this.selected.tid))
      return true;
    if (!this.isMultiprocess && (thread.tid === 0 || !this.hasThreads)) return true;
    this.selected = isErrorReply(this.request(`Hg${this.formatThread(thread)}`)) ? undefined : thread;
    return this.selected !== undefined;
  }

  /** Reads a whole qXfer object. Undefined if the stub does not have it. */
  transfer(object: string, annex = ''): Uint8Array | undefined {
    if (!this.supports(`qXfer:${object}:read`)) return undefined;
    const pieces: Uint8Array[] = [];
    for (let offset = 0; offset < LARGEST_OBJECT;) {
      const reply = this.request(
        `qXfer:${object}:read:${annex}:${offset.toString(16)},${(2 * this.dataSize).toString(16)}`,
      );
      if (reply[0] !== 'm' && reply[0] !== 'l') return undefined;
      const piece = unescapeBinary(reply.slice(1));
      pieces.push(piece);
      offset += piece.length;
      if (reply[0] === 'l' || piece.length === 0) return new Uint8Array(Buffer.concat(pieces));
    }
    throw new DebuggerError(`The target's "${object}" is larger than 64 MiB.`);
  }

  passSignals(signals: ReadonlySet<number>): void {
    if (signals === this.lastPassed) return;
    this.lastPassed = signals;
    const list = Array.from(signals, (signal) => signal.toString(16)).join(';');
    if (list === this.passedSignals || !this.supports('QPassSignals')) return;
    this.command(`QPassSignals:${list}`);
    this.passedSignals = list;
  }

  /** Sends a packet that is answered by a stop reply. `proceeding` goes on with it after a pause. */
  resume(payload: string, proceeding = 'vGanderProceed'): void {
    this.pause();
    if (this.stop && !this.stopWasRequested) return;
    this.stop = undefined;
    this.proceeding = proceeding;
    this.invalidate();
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
      this.noteStop(this.receive(0));
      if (!this.stop && this.notices.length === 0) return undefined;
    }
  }

  requestStop(): void {
    this.interrupting = true;
    if (this.running) this.connection.sendBreak();
  }

  /** Reads a stop reply that answered a request. */
  takeReply(reply: string): StopReply {
    const stop = parseStopReply(reply, this.lastThread);
    // Only a reply that names its thread is sure to have selected it.
    this.selected = stop.kind === 'stopped' && stop.reasons.has('thread') ? stop.thread : undefined;
    this.lastThread = this.selected ?? this.lastThread;
    return stop;
  }

  /** Drops what is held about a process that has been killed or let go. */
  forget(pid: number): void {
    const stop = this.stop;
    if (stop && (stop.kind === 'no-resumed' || (stop.kind === 'stopped' ? stop.thread : stop).pid === pid)) {
      this.stop = undefined;
    }
    const others = this.notices.filter((notice) => notice.thread.pid !== pid);
    this.notices.splice(0, Infinity, ...others);
    this.interrupting = false;
    this.invalidate();
  }

  /** Whatever is cached of the target may be out of date. */
  invalidate(): void {
    this.selected = undefined;
    this.runs++;
    this.memoryChanges++;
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
    if (!asked && this.stopWasRequested) {
      // The break was a pause for a request, or came late for an interrupt that has been served.
      this.resume(this.proceeding, this.proceeding);
      return undefined;
    }
    return { kind: asked && !('signal' in reply && reply.signal === SIGINT) ? 'overtaken' : 'plain', reply };
  }

  /** Blocks for one message from a running stub. */
  private listen(): void {
    const { connection, interrupt } = this;
    const { breakDescriptor } = connection.link;
    if (!this.running) throw new DebuggerError('The program is not being run.');
    if (breakDescriptor === undefined) return this.listenFromAfar();
    interrupt.whileWaitingOn(breakDescriptor, () => {
      // A request made just before this wait began had nowhere to send its break.
      if (interrupt.take()) this.requestStop();
      this.noteStop(this.receive(Infinity));
    });
  }

  /** A second Ctrl-C, when the stub has had its time to answer the first, gives it up. */
  private listenFromAfar(): void {
    for (let askedAt: number | undefined; this.running && this.notices.length === 0;) {
      this.noteStop(this.receive(POLL_MS));
      if (!this.running || !this.interrupt.take()) continue;
      askedAt ??= performance.now();
      if (performance.now() - askedAt > Math.min(this.remote?.timeout() ?? 0, 2000))
        throw this.connection.giveUp(
          'The target is not responding to interrupt requests.\nDisconnected from target.',
        );
      this.requestStop();
    }
  }

  private pause(): void {
    if (!this.running) return;
    this.connection.sendBreak();
    while (this.running) this.noteStop(this.nextReply('a break'));
    const { stop } = this;
    if (!this.supports('gander')) this.stopWasRequested = stop?.kind === 'stopped' && stop.signal === SIGINT;
  }

  private noteStop(reply: string | undefined): void {
    if (reply === undefined || this.printsOutput(reply)) return;
    this.running = false;
    if (reply[0] === 'F' && this.remote) return this.resume(this.remote.serve(reply), this.proceeding);
    if (reply === '' || isErrorReply(reply)) throw failure(reply);
    this.stop = this.takeReply(reply);
    this.stopWasRequested = this.stop.kind === 'stopped' && this.stop.reasons.has('requested');
  }
}

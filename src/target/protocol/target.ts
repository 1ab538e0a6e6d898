import type { TargetDescription } from '../../arch/description.ts';
import { DebuggerError, MemoryError } from '../../support/errors.ts';
import { SIGTRAP } from '../signals.ts';
import type {
  Execution,
  ResumeAction,
  Target,
  TargetFiles,
  TargetEvent,
  ThreadId,
  ThreadNotice,
  WatchMechanism,
  WatchRequest,
} from '../target.ts';
import { Agent, formatConditions } from '../trace/agent.ts';
import type { Client } from './client.ts';
import { LinkError } from './connection.ts';
import type { RegisterLayout } from './description.ts';
import { RemoteMemory } from './memory.ts';
import { hexToText } from './packets.ts';
import { RemoteProcess } from './process.ts';
import { RemoteRegisters } from './registers.ts';
import { HelperShortcuts } from './shortcuts.ts';
import { formatThreadId, parseThreadId, type ThreadStop, watchedAccess } from './stop-reply.ts';

/** What a driver tells about its stub. */
export interface Stub {
  readonly kind: 'native' | 'remote';
  readonly client: Client;
  readonly files?: TargetFiles;
  readonly layout: RegisterLayout;
  readonly description?: TargetDescription;
  /** How much is read at once to fill the cache of memory. */
  readonly blockSize?: number;
  isAlive(): boolean;
  keepTerminal?(): void;
  reclaimTerminal?(): void;
  /** Told of each process as the debugger takes it on and has done with it. */
  opened?(pid: number): void;
  closed?(pid: number): void;
}

function formatAction({ thread, step, limit, signal, stepOverBreakpoint }: ResumeAction): string {
  const number = signal ? signal.toString(16).padStart(2, '0') : '';
  let action: string;
  if (step === undefined) action = signal ? `C${number}` : 'c';
  else if (step === true && !limit) action = signal ? `S${number}` : 's';
  else {
    const { start, end } = step === true ? { start: 0n, end: 0n } : step;
    const fields = [start, end, ...(limit ? [signal ?? 0, limit] : signal ? [signal] : [])];
    action = `r${fields.map((each) => each.toString(16)).join()}`;
  }
  return `;${stepOverBreakpoint ? 'o' : ''}${action}:${formatThreadId(thread)}`;
}

/** One process behind a stub that has gander's extensions for running it (see docs/helper.md). */
export class StubTarget implements Target, Execution {
  readonly kind: Stub['kind'];
  readonly process: RemoteProcess;
  readonly execution: Execution = this;
  readonly agent: Agent;
  readonly shortcuts: HelperShortcuts | undefined;
  protected readonly client: Client;
  protected readonly memory: RemoteMemory;
  private readonly registers: RemoteRegisters;
  private readonly hexPid: string;
  private caughtCalls = '0';

  constructor(
    protected readonly stub: Stub,
    pid: number,
    attached: boolean,
  ) {
    this.kind = stub.kind;
    this.client = stub.client;
    this.hexPid = pid.toString(16);
    this.memory = new RemoteMemory(stub.client, pid, stub.blockSize);
    this.registers = new RemoteRegisters(stub.client, stub.layout);
    this.process = new RemoteProcess(stub.client, this.registers, pid, attached, stub.description);
    this.agent = new Agent(stub.client, pid, stub.layout, () => stub.isAlive());
    this.shortcuts = stub.kind === 'native' ? new HelperShortcuts(stub.client, pid) : undefined;
    stub.opened?.(pid);
  }

  get isLost(): boolean {
    return !this.stub.isAlive();
  }

  close(): void {
    this.stub.closed?.(this.process.pid);
  }

  /** Keeps the registers that came with a stop reply. */
  noteStop(stop: ThreadStop): void {
    if (stop.thread.pid === this.process.pid) this.registers.noteStop(stop);
  }

  get files(): TargetFiles | undefined {
    return this.stub.files;
  }

  readMemory(address: bigint, length: number): Uint8Array {
    return this.memory.read(address, length);
  }

  readUncached(address: bigint, length: number): Uint8Array {
    return this.memory.fetch(address, length);
  }

  writeMemory(address: bigint, bytes: Uint8Array): void {
    this.memory.write(address, bytes);
  }

  prefetchMemory(addresses: readonly bigint[]): void {
    this.memory.prefetch(addresses);
  }

  forgetMemory(): void {
    this.client.memoryChanges++;
  }

  insertBreakpoint(address: bigint, hardware = false, conditions: readonly Uint8Array[] = []): void {
    if (!this.changeBreakpoint('Z', address, hardware, formatConditions(conditions)))
      throw new MemoryError(address);
  }

  removeBreakpoint(address: bigint, hardware = false): void {
    this.changeBreakpoint('z', address, hardware);
  }

  insertWatch(request: WatchRequest): boolean {
    return this.askAboutWatch('Z', request) === 'OK';
  }

  removeWatch(request: WatchRequest): void {
    this.askAboutWatch('z', request);
  }

  watchMechanism(request: WatchRequest): WatchMechanism | undefined {
    const reply = this.askAboutWatch('qGanderWatch:', request);
    return reply === 'registers' || reply === 'pages' || reply === 'steps' ? reply : undefined;
  }

  passSignals(signals: ReadonlySet<number>): void {
    this.client.passSignals(signals);
  }

  catchSystemCalls(numbers: readonly number[] | 'all'): void {
    const list =
      numbers === 'all'
        ? '1'
        : [Math.sign(numbers.length), ...numbers].map((each) => each.toString(16)).join(';');
    if (list === this.caughtCalls || !this.client.select({ pid: this.process.pid, tid: 0 })) return;
    if (!this.client.supports('QCatchSyscalls'))
      throw new DebuggerError('The remote target cannot catch system calls.');
    this.client.command(`QCatchSyscalls:${list}`);
    this.caughtCalls = list;
  }

  resume(actions: readonly ResumeAction[], others: 'continue' | 'stay', peers: readonly number[] = []): void {
    const whole = others === 'continue' ? [this.process.pid, ...peers] : [];
    this.client.resume(
      `vCont${actions.map(formatAction).join('')}${whole.map((pid) => `;c:p${pid.toString(16)}.-1`).join('')}`,
    );
  }

  wait(notice: (notice: ThreadNotice) => void): TargetEvent {
    const stop = this.client.wait(notice);
    return stop.kind === 'stopped' ? this.eventOf(stop) : stop;
  }

  poll(notice: (notice: ThreadNotice) => void): TargetEvent | undefined {
    const stop = this.client.poll(notice);
    return stop?.kind === 'stopped' ? this.eventOf(stop) : stop;
  }

  interrupt(): void {
    this.client.requestStop();
  }

  keepTerminal(): void {
    this.stub.keepTerminal?.();
  }

  reclaimTerminal(): void {
    this.stub.reclaimTerminal?.();
  }

  noteCall(thread: ThreadId, returnAddress = 0n): void {
    if (this.client.supports('gander') && this.client.select(thread))
      this.client.request(`QGanderCall:${returnAddress.toString(16)}`);
  }

  kill(): void {
    try {
      // A refusal means that the process has ended already.
      const reply = this.client.isMultiprocess ? this.client.request(`vKill;${this.hexPid}`) : '';
      if (reply === '') this.client.tell('k');
    } catch (error) {
      // A program that the stub started has died with it.
      if (!(error instanceof LinkError) || this.process.attached) throw error;
    }
    this.client.forget(this.process.pid);
  }

  /** The helper does that by itself. */
  clear(): void {}

  detach(signals: readonly { readonly thread: ThreadId; readonly signal: number }[]): void {
    const owed = signals.map(({ thread, signal }) => `;${signal.toString(16)}:${formatThreadId(thread)}`);
    this.client.command(`vGanderDetach;${this.hexPid}${owed.join('')}`);
    this.client.forget(this.process.pid);
  }

  protected childOf(pid: number, _kind: 'fork' | 'vfork'): StubTarget {
    return new StubTarget(this.stub, pid, this.process.attached);
  }

  /** The helper knows its own CPU's instruction, so the last field says nothing. */
  private changeBreakpoint(letter: 'Z' | 'z', address: bigint, hardware: boolean, conditions = ''): boolean {
    if (!this.client.select({ pid: this.process.pid, tid: 0 })) return false;
    return (
      this.client.request(`${letter}${hardware ? 1 : 0},${address.toString(16)},0${conditions}`) === 'OK'
    );
  }

  private askAboutWatch(packet: string, { access, range, byStepping }: WatchRequest): string | undefined {
    if (!this.client.select({ pid: this.process.pid, tid: 0 })) return undefined;
    const fields = [{ write: 2, read: 3, access: 4 }[access], range.start, range.end - range.start];
    return this.client.request(
      `${packet}${fields.map((each) => each.toString(16)).join()}${byStepping ? ';step' : ''}`,
    );
  }

  protected eventOf(stop: ThreadStop): TargetEvent {
    const { thread, signal, reasons } = stop;
    this.noteStop(stop);
    if (signal !== SIGTRAP) return { kind: 'signal', thread, signal };
    if (reasons.has('swbreak') || reasons.has('hwbreak'))
      return { kind: 'breakpoint', thread, isHot: reasons.has('hot') || undefined };
    const watched = watchedAccess(reasons);
    if (watched) return { kind: 'watch', thread, ...watched };
    if (reasons.has('stepped')) return { kind: 'stepped', thread };
    const call = reasons.get('syscall_entry') ?? reasons.get('syscall_return');
    if (call)
      return {
        kind: 'system-call',
        thread,
        number: parseInt(call, 16),
        entering: reasons.has('syscall_entry'),
      };
    const path = reasons.get('exec');
    if (path !== undefined) this.process.forgetImage();
    if (path !== undefined) return { kind: 'exec', thread, path: hexToText(path) };
    for (const kind of ['fork', 'vfork'] as const) {
      const child = reasons.get(kind);
      if (child === undefined) continue;
      const target = this.childOf(parseThreadId(child).pid, kind);
      target.process.fileRoot = this.process.fileRoot && `/proc/${target.process.pid}/root`;
      return { kind, thread, child: target };
    }
    return { kind: 'signal', thread, signal };
  }
}

import { integerBytes, readUnsigned } from '../../support/bytes.ts';
import { DebuggerError, orUndefined } from '../../support/errors.ts';
import type { Settings } from '../../support/settings.ts';
import { inRange } from '../../symbols/code.ts';
import { failure } from '../protocol/client.ts';
import type { StopReply, ThreadStop } from '../protocol/stop-reply.ts';
import { type Stub, StubTarget } from '../protocol/target.ts';
import { SIGTRAP } from '../signals.ts';
import type { ResumeAction, TargetEvent, ThreadId, ThreadNotice, WatchRequest } from '../target.ts';
import { formatConditions } from '../trace/agent.ts';
import type { Machine } from './machine.ts';
import { PlainBreakpoints } from './plain-breakpoints.ts';
import { type Motion, PlainMotion } from './plain-motion.ts';
import { HARDWARE_LIMITS } from './settings.ts';

export interface PlainStub extends Stub {
  readonly settings: Settings;
  readonly machine: Machine;
  /** The processes behind it, by id. */
  readonly targets: Map<number, PlainTarget>;
}

/** Goes on after each stop reply, until it has an event to tell of. */
type Course<Result = TargetEvent> = Generator<void, Result, StopReply>;

function watchKey({ access, range }: WatchRequest): string {
  return `${access} ${range.start} ${range.end}`;
}

/**
 * A process behind a stub that lacks gander's extensions. What the helper does by itself is done here in
 * several exchanges: stepping over breakpoints, stepping through ranges, and telling one trap from another.
 */
export class PlainTarget extends StubTarget {
  private readonly breakpoints = new PlainBreakpoints(this.client, this.process.pid, this.memory);
  private readonly motion: PlainMotion;
  private readonly watches = new Map<string, WatchRequest>();
  /** What some threads were to do when another's event came first, for as long as they stay where they are. */
  private postponed: (ResumeAction & { readonly pc: bigint })[] = [];
  private course: Course | undefined;
  private ready: TargetEvent | undefined;
  /** For the child of a vfork: the process whose memory it runs in. */
  private lender: PlainTarget | undefined;

  constructor(
    protected override readonly stub: PlainStub,
    pid: number,
    attached: boolean,
  ) {
    super(stub, pid, attached);
    this.motion = new PlainMotion(stub.client, stub.settings);
    stub.targets.set(pid, this);
  }

  override readMemory(address: bigint, length: number): Uint8Array {
    if (!this.stub.machine.isPlainMemory(address)) return this.readUncached(address, length);
    return this.breakpoints.hide(address, super.readMemory(address, length));
  }

  override readUncached(address: bigint, length: number): Uint8Array {
    return this.breakpoints.hide(address, super.readUncached(address, length));
  }

  override writeMemory(address: bigint, bytes: Uint8Array): void {
    const covered = this.breakpoints.writtenOver(address, bytes.length);
    for (const at of covered) this.breakpoints.lift(at);
    try {
      super.writeMemory(address, bytes);
    } finally {
      for (const at of covered) this.breakpoints.restore(at);
    }
  }

  override insertBreakpoint(address: bigint, hardware = false, conditions: readonly Uint8Array[] = []): void {
    const { machine, settings } = this.stub;
    const inHardware = hardware || machine.isReadOnly(address);
    if (inHardware && this.breakpoints.hardwareCount >= settings.get(HARDWARE_LIMITS.breakpoint))
      throw new DebuggerError('Hardware breakpoints used exceeds limit.');
    this.breakpoints.insert(
      address,
      inHardware,
      machine.breakpointAt(address),
      inHardware ? '' : formatConditions(conditions),
    );
  }

  override removeBreakpoint(address: bigint): void {
    this.breakpoints.remove(address);
  }

  override insertWatch(request: WatchRequest): boolean {
    const hasRoom = this.watches.size < this.stub.settings.get(HARDWARE_LIMITS.watchpoint);
    if (request.byStepping || !hasRoom || !super.insertWatch(request)) return false;
    this.watches.set(watchKey(request), request);
    return true;
  }

  override removeWatch(request: WatchRequest): void {
    if (this.watches.delete(watchKey(request))) super.removeWatch(request);
  }

  override watchMechanism(request: WatchRequest): 'registers' | undefined {
    return this.watches.has(watchKey(request)) ? 'registers' : undefined;
  }

  override resume(
    actions: readonly ResumeAction[],
    others: 'continue' | 'stay',
    peers: readonly number[] = [],
  ): void {
    const whole = others === 'continue' ? [this.process.pid, ...peers] : [];
    const isGiven = ({ tid }: ThreadId): boolean => actions.some(({ thread }) => thread.tid === tid);
    const owed = this.postponed.filter(
      ({ thread, pc }) => !isGiven(thread) && orUndefined(() => this.pcOf(thread)) === pc,
    );
    this.postponed = owed.filter(({ thread }) => !whole.includes(thread.pid));
    this.course = this.run([...actions, ...owed.filter(({ thread }) => whole.includes(thread.pid))], whole);
    this.advance();
  }

  override wait(notice: (notice: ThreadNotice) => void): TargetEvent {
    for (;;) {
      const event = this.takeEvent();
      if (event) return event;
      this.advance(this.client.wait(notice));
    }
  }

  override poll(notice: (notice: ThreadNotice) => void): TargetEvent | undefined {
    const stop = this.ready ? undefined : this.client.poll(notice);
    if (stop) this.advance(stop);
    return this.takeEvent();
  }

  override clear(): void {
    for (const address of this.breakpoints.addresses) this.breakpoints.remove(address);
    for (const request of [...this.watches.values()]) this.removeWatch(request);
  }

  /** The protocol cannot deliver the signals that threads are owed. */
  override detach(): void {
    const { client, lender } = this;
    this.clear();
    // They are put back when the child has left the memory.
    for (const address of lender?.breakpoints.addresses ?? []) lender?.breakpoints.lift(address);
    const reply = client.request(client.isMultiprocess ? `D;${this.process.pid.toString(16)}` : 'D');
    if (reply !== 'OK')
      throw reply === '' ? new DebuggerError("Remote doesn't know how to detach") : failure(reply);
    client.forget(this.process.pid);
    this.close();
  }

  protected override childOf(pid: number, kind: 'fork' | 'vfork'): StubTarget {
    const child = new PlainTarget(this.stub, pid, this.process.attached);
    child.breakpoints.copyFrom(this.breakpoints);
    if (kind === 'vfork') child.lender = this;
    return child;
  }

  private takeEvent(): TargetEvent | undefined {
    const { ready } = this;
    this.ready = undefined;
    return ready;
  }

  private advance(stop?: StopReply): void {
    const next = stop ? this.course?.next(stop) : this.course?.next();
    if (next?.done) this.ready = next.value;
  }

  private *run(given: readonly ResumeAction[], whole: readonly number[]): Course {
    const actions = [...given];
    for (const [index, action] of actions.entries()) {
      const { thread, step, stepOverBreakpoint } = action;
      const { breakpoints } = this.targetOf(thread);
      if (!(step || stepOverBreakpoint) || action.signal || !breakpoints.has(this.pcOf(thread))) continue;
      const others = actions.filter((each) => each !== action && (each.signal || each.stepOverBreakpoint));
      const event: TargetEvent = stepOverBreakpoint
        ? yield* this.stepOver(thread)
        : { kind: 'breakpoint', thread };
      actions[index] = { thread, step };
      if (event.kind === 'stepped' && !step && !breakpoints.has(this.pcOf(thread))) continue;
      if (event.kind === 'stepped' && step && !this.endsStep(action)) continue;
      if ('thread' in event)
        for (const { thread: other, signal, stepOverBreakpoint: over } of others)
          this.postponed.push({ thread: other, signal, stepOverBreakpoint: over, pc: this.pcOf(other) });
      return event.kind === 'stepped' && !step ? { kind: 'breakpoint', thread } : event;
    }
    return yield* this.move({ actions, whole });
  }

  /** The other threads stay, so that none slips past while the breakpoint is out. */
  private *stepOver(thread: ThreadId): Course {
    const { breakpoints } = this.targetOf(thread);
    const pc = this.pcOf(thread);
    breakpoints.lift(pc);
    const event = yield* this.move({ actions: [{ thread, step: true }], whole: [] });
    if (event.kind !== 'exited' && event.kind !== 'killed') breakpoints.restore(pc);
    return event;
  }

  private *move(first: Motion): Course {
    for (let motion = first; ;) {
      this.motion.start(motion);
      motion = { ...motion, actions: motion.actions.map(({ thread, step }) => ({ thread, step })) };
      const stop = yield;
      if (stop.kind !== 'stopped') return this.noteEnd(stop);
      const action = motion.actions.find(({ thread }) => thread.tid === stop.thread.tid);
      const event = yield* this.targetOf(stop.thread).interpret(stop, action?.step !== undefined);
      if (event && !(event.kind === 'stepped' && action && !this.endsStep(action))) return event;
    }
  }

  private endsStep({ thread, step }: ResumeAction): boolean {
    const pc = this.pcOf(thread);
    return typeof step !== 'object' || !inRange(step, pc) || this.targetOf(thread).breakpoints.has(pc);
  }

  /** Undefined for a stop that concerns nobody else. */
  private *interpret(stop: ThreadStop, wasStepping: boolean): Course<TargetEvent | undefined> {
    const { thread, reasons } = stop;
    const event = this.eventOf(stop);
    if (event.kind === 'exec') this.forgetImage();
    if (reasons.has('vforkdone'))
      for (const address of this.breakpoints.addresses) this.breakpoints.restore(address);
    if (reasons.has('vforkdone') || reasons.has('library')) return undefined;
    if (event.kind === 'watch' && this.stub.machine.arch.watchFiresEarly) return yield* this.pastWatch(event);
    if (event.kind === 'breakpoint')
      return this.breakpoints.has(this.pcOf(thread)) ? event : this.strayTrap(thread);
    if (event.kind !== 'signal' || event.signal !== SIGTRAP) return event;
    if (wasStepping) return { kind: 'stepped', thread };
    return this.rewindToBreakpoint(thread) ? { kind: 'breakpoint', thread } : event;
  }

  /** The access has not happened yet, and would fire again for ever. */
  private *pastWatch(event: Extract<TargetEvent, { kind: 'watch' }>): Course {
    const watches = [...this.watches.values()];
    for (const request of watches) this.removeWatch(request);
    const after = yield* this.stepOver(event.thread);
    if ('thread' in after) for (const request of watches) this.insertWatch(request);
    return after.kind === 'stepped' ? event : after;
  }

  /** The stub took a trap for a breakpoint: either one that has gone since, or the program's own instruction. */
  private strayTrap(thread: ThreadId): TargetEvent | undefined {
    const { machine } = this.stub;
    const pc = this.pcOf(thread);
    const trap = machine.breakpointAt(pc);
    if (Buffer.compare(this.readUncached(pc, trap.length), trap) !== 0) return undefined;
    this.setPc(thread, pc + BigInt(trap.length));
    return { kind: 'signal', thread, signal: SIGTRAP };
  }

  /** Without "swbreak", a stub may leave the pc after the trap instruction. */
  private rewindToBreakpoint(thread: ThreadId): boolean {
    const { breakpoints } = this;
    const pc = this.pcOf(thread);
    const trap = pc - BigInt(this.client.supports('swbreak') ? 0 : this.stub.machine.arch.pcAfterTrap);
    if (breakpoints.has(pc) && !breakpoints.isWritten(trap)) return true;
    if (breakpoints.has(trap)) this.setPc(thread, trap);
    return breakpoints.has(trap);
  }

  private noteEnd(stop: Exclude<StopReply, ThreadStop>): TargetEvent {
    if (stop.kind !== 'no-resumed') this.stub.targets.get(stop.pid)?.forgetImage();
    return stop;
  }

  private forgetImage(): void {
    this.breakpoints.forget();
    this.watches.clear();
  }

  private targetOf({ pid }: ThreadId): PlainTarget {
    return this.stub.targets.get(pid) ?? this;
  }

  private pcOf(thread: ThreadId): bigint {
    const { pc, byteOrder } = this.stub.machine.arch;
    const bytes = this.targetOf(thread).process.readRegister(thread, pc.name);
    if (!bytes) throw new DebuggerError('PC register is not available');
    return readUnsigned(bytes, byteOrder);
  }

  private setPc(thread: ThreadId, address: bigint): void {
    const { pc, byteOrder } = this.stub.machine.arch;
    this.process.writeRegister(thread, pc.name, integerBytes(address, pc.type.size, byteOrder));
  }
}

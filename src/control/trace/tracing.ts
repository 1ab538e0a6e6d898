import { attempt, DebuggerError } from '../../support/errors.ts';
import { Agent } from '../../target/trace/agent.ts';
import { TraceFile } from '../../target/trace/file.ts';
import { TraceFrames } from '../../target/trace/frames.ts';
import { parseStatus, type TraceSource, type TraceStatus } from '../../target/trace/source.ts';
import type { Breakpoint } from '../breakpoints/breakpoint.ts';
import type { Debugger } from '../debugger.ts';
import { compileTracepoint } from './actions.ts';
import { leaveTraceFrame } from './find.ts';
import {
  BUFFER_SIZE,
  CIRCULAR_BUFFER,
  CONDITION_EVALUATION,
  STOP_NOTES,
  TRACE_NOTES,
  TRACE_USER,
} from './settings.ts';
import { Tracepoint } from './tracepoint.ts';
import { StateVariables } from './variables.ts';

/** The trace experiment: starting and stopping it, and where its results are. */
export class Tracing {
  readonly variables: StateVariables;
  /** The results that are at hand while there is no process: a file, or a stub that has outlived its program. */
  private kept: TraceSource | undefined;
  private knownFrames: TraceFrames | undefined;
  /** The stub that was last told to start, until it is known to have stopped. */
  private started: Agent | undefined;

  constructor(private readonly debug: Debugger) {
    const { settings, events } = debug;
    this.variables = new StateVariables(debug);
    settings.onChange(CIRCULAR_BUFFER, () => this.agent?.setCircular(settings.get(CIRCULAR_BUFFER)));
    for (const [key, each] of [
      ['user', TRACE_USER],
      ['notes', TRACE_NOTES],
      ['tstop', STOP_NOTES],
    ] as const)
      settings.onChange(each, () => this.agent?.setNotes({ [key]: settings.get(each) }));
    settings.onChange(CONDITION_EVALUATION, () => {
      if (settings.get(CONDITION_EVALUATION) === 'target' && !this.agent?.takesConditions)
        events.warning.emit(
          'Target does not support breakpoint condition evaluation.\nUsing host evaluation mode instead.',
        );
    });
    events.breakpointCreated.on((breakpoint) => this.follow(breakpoint));
    events.breakpointChanged.on((breakpoint) => this.follow(breakpoint));
    events.breakpointDeleted.on((breakpoint) => this.follow(breakpoint, true));
    events.processEnded.on((inferior) => leaveTraceFrame(inferior));
  }

  get tracepoints(): Tracepoint[] {
    return this.debug.breakpoints.all.filter((each) => each instanceof Tracepoint);
  }

  get source(): TraceSource | undefined {
    if (this.kept instanceof Agent && !this.kept.isAlive()) this.kept = undefined;
    return this.agent ?? this.kept;
  }

  get isFromFile(): boolean {
    return this.source instanceof TraceFile;
  }

  private get agent(): Agent | undefined {
    return this.debug.inferior.target?.agent;
  }

  /** Undefined if the target cannot trace. */
  status(): TraceStatus | undefined {
    const line = this.source?.statusLine();
    return line === undefined ? line : parseStatus(line);
  }

  get isRunning(): boolean {
    return !this.isFromFile && this.status()?.running === true;
  }

  get frames(): TraceFrames {
    const { source } = this;
    if (!source) throw new DebuggerError('Target does not support this command.');
    if (this.isRunning) throw new DebuggerError('May not look at trace frames while trace is running.');
    if (this.knownFrames?.source !== source)
      this.knownFrames = new TraceFrames(source, this.debug.inferior.arch.byteOrder);
    return this.knownFrames;
  }

  tracepointFor(numberOnTarget: number): Tracepoint | undefined {
    return this.tracepoints.find(({ onTarget }) => onTarget?.number === numberOnTarget);
  }

  /** Takes its results from elsewhere from now on. */
  use(source: TraceSource): void {
    this.kept = source;
    this.knownFrames = this.started = undefined;
    for (const tracepoint of this.tracepoints)
      Object.assign(tracepoint, { onTarget: undefined, usage: undefined, installed: false });
  }

  start(notes: string): void {
    const { agent, tracepoints, debug } = this;
    const { settings, inferior } = debug;
    if (tracepoints.length === 0) throw new DebuggerError('No tracepoints defined, not starting trace');
    if (!agent) throw new DebuggerError('The program is not being run.');
    if (!tracepoints.some(({ enabled }) => enabled)) debug.events.warning.emit('No tracepoints enabled');
    const variables = this.variables.all;
    // A fault in an action must not cost the last trace.
    for (const tracepoint of tracepoints)
      for (const location of tracepoint.locations) compileTracepoint(tracepoint, location);
    leaveTraceFrame(inferior);
    agent.reset();
    this.use(agent);
    for (const variable of variables) agent.defineVariable(variable);
    for (const tracepoint of tracepoints) this.install(agent, tracepoint);
    agent.setBuffer({ size: settings.get(BUFFER_SIZE), circular: settings.get(CIRCULAR_BUFFER) });
    const kept = { user: settings.get(TRACE_USER), notes: notes || settings.get(TRACE_NOTES) };
    if (!agent.setNotes(kept) && (kept.user || kept.notes))
      debug.events.warning.emit('Target does not support trace user/notes, info ignored');
    agent.start();
    this.started = agent;
  }

  stop(note: string): void {
    const { source } = this;
    if (!(source instanceof Agent) || (source !== this.started && !this.isRunning))
      throw new DebuggerError('Trace is not running.');
    source.stop();
    source.setNotes({ tstop: note || this.debug.settings.get(STOP_NOTES) });
    this.started = undefined;
  }

  /** Asks how often each tracepoint has been hit. */
  updateUsage(): void {
    const { source } = this;
    for (const tracepoint of source ? this.tracepoints : []) {
      const { number = 0, addresses = [] } = tracepoint.onTarget ?? {};
      const usages = addresses.flatMap((address) => source?.usage(number, address) ?? []);
      if (usages.length > 0)
        tracepoint.usage = usages.reduce((a, b) => ({ hits: a.hits + b.hits, bytes: a.bytes + b.bytes }));
    }
  }

  /** Gives the target those of a tracepoint's locations that it lacks. */
  private install(agent: Agent, tracepoint: Tracepoint): void {
    for (const location of tracepoint.locations) {
      const addresses = tracepoint.onTarget?.addresses ?? [];
      if (location.inferior !== this.debug.inferior || addresses.includes(location.address)) continue;
      agent.define(compileTracepoint(tracepoint, location));
      tracepoint.onTarget = { number: tracepoint.number, addresses: [...addresses, location.address] };
      tracepoint.installed = true;
    }
  }

  /** Keeps a running trace up with a tracepoint that is made, switched or deleted. */
  private follow(tracepoint: Breakpoint, deleted = false): void {
    const { agent } = this;
    if (!(tracepoint instanceof Tracepoint) || !agent || agent !== this.started) return;
    const fault = attempt(() => {
      if (!this.isRunning) return;
      if (!deleted) this.install(agent, tracepoint);
      for (const { address, enabled, conditionInvalid } of tracepoint.locations)
        if (tracepoint.onTarget?.addresses.includes(address))
          agent.setEnabled(
            tracepoint.number,
            address,
            !deleted && tracepoint.enabled && enabled && !conditionInvalid,
          );
    });
    if (fault instanceof DebuggerError)
      this.debug.events.warning.emit(`Tracepoint ${tracepoint.number}: ${fault.message}`);
  }
}

import { Value } from '../../expr/value.ts';
import { DebuggerError } from '../../support/errors.ts';
import { integerType } from '../../symbols/types.ts';
import { parseVariable, type TraceSource, type VariableDefinition } from '../../target/trace/source.ts';
import type { Debugger } from '../debugger.ts';

const TYPE = integerType('long long', 8, true);

/** The trace state variables: integers that live on the target, for actions and conditions. */
export class StateVariables {
  private list: VariableDefinition[] = [];
  private mergedFrom: TraceSource | undefined;

  constructor(private readonly debug: Debugger) {}

  /** The target's own are fetched at the first need, so that connecting takes no longer. */
  get all(): readonly VariableDefinition[] {
    const { source } = this.debug.tracing;
    if (source && source !== this.mergedFrom) this.merge(source);
    return this.list;
  }

  named(name: string): VariableDefinition | undefined {
    return this.all.find((each) => each.name === name);
  }

  define(name: string, initial: bigint): void {
    if (name === '') throw new DebuggerError('Must supply a non-empty variable name');
    if (/^\d+$/.test(name)) throw new DebuggerError(`$${name} is not a valid trace state variable name`);
    const old = this.named(name);
    if (old) this.list = this.list.map((each) => (each === old ? { ...old, initial } : each));
    else this.add({ name, initial, builtin: false, number: this.freeNumber() });
    if (old?.initial !== initial)
      this.debug.events.stateVariableChanged.emit({ change: old ? 'modified' : 'created', name, initial });
  }

  delete(variable: VariableDefinition): void {
    this.list = this.list.filter((each) => each !== variable);
    this.debug.variables.clear(variable.name);
    this.debug.events.stateVariableChanged.emit({ ...variable, change: 'deleted' });
  }

  /** In the selected trace frame, or else as the target has it now. */
  valueOf({ number }: VariableDefinition): bigint | undefined {
    const { tracing, inferior } = this.debug;
    return inferior.traceView
      ? inferior.traceView.frame.variables.get(number)
      : tracing.source?.variableValue(number);
  }

  merge(source: TraceSource): void {
    this.mergedFrom = source;
    const theirs = source.variableLines().map(parseVariable);
    const ours = this.list.map(({ name }) => name);
    const others = this.list.filter(({ name }) => !theirs.some((each) => each.name === name));
    this.list = [];
    for (const variable of theirs) this.add(variable);
    for (const variable of others) this.add({ ...variable, number: this.freeNumber() });
    const rank = ({ name }: VariableDefinition): number =>
      ours.includes(name) ? ours.indexOf(name) : ours.length;
    this.list.sort((a, b) => rank(a) - rank(b) || a.number - b.number);
  }

  private freeNumber(): number {
    return Math.max(0, ...this.list.map(({ number }) => number)) + 1;
  }

  private add(variable: VariableDefinition): void {
    this.list.push(variable);
    this.debug.variables.define(variable.name, ({ env }) => {
      const current = this.named(variable.name);
      const value = current && this.valueOf(current);
      return value === undefined ? Value.void(env) : Value.ofInteger(env, TYPE, value);
    });
  }
}

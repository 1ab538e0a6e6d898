import type { RegisterLayout } from '../protocol/description.ts';
import { hexToText } from '../protocol/packets.ts';

/** Where a trace's results are: with a stub, or in a file. Both describe them in the protocol's words. */
export interface TraceSource {
  readonly layout: RegisterLayout;
  /** The size of a frame's block of registers. */
  readonly registersSize: number;
  /** A status reply without its "T". Undefined if the stub cannot trace. */
  statusLine(): string | undefined;
  variableLines(): string[];
  tracepointLines(): string[];
  /** The target description, as one document. */
  description(): string;
  usage(tracepoint: number, address: bigint): TracepointUsage | undefined;
  variableValue(number: number): bigint | undefined;
  /** Some of the frames' bytes; none at the end. */
  readBuffer(offset: number): Uint8Array;
}

export interface TracepointUsage {
  readonly hits: number;
  readonly bytes: number;
}

const STOP_REASONS = ['tnotrun', 'tstop', 'tfull', 'tdisconnected', 'tpasscount', 'terror'] as const;

export interface TraceStatus {
  readonly running: boolean;
  readonly reason?: (typeof STOP_REASONS)[number];
  /** The user's note, or the error. */
  readonly detail: string;
  /** The target's number for the tracepoint that stopped it. */
  readonly tracepoint: number;
  readonly frames?: number;
  readonly created?: number;
  readonly free?: number;
  readonly size?: number;
  readonly circular: boolean;
  readonly outlivesConnection: boolean;
  readonly user: string;
  readonly notes: string;
  /** In microseconds. */
  readonly startTime?: number;
  readonly stopTime?: number;
}

/** Zero for what is no number. */
export function hexField(digits = ''): bigint {
  return /^[\da-f]+$/i.test(digits) ? BigInt(`0x${digits}`) : 0n;
}

export function parseStatus(line: string): TraceStatus {
  const fields = new Map(line.split(';').map((field) => [field.split(':')[0], field.split(':').slice(1)]));
  const number = (name: string): number | undefined =>
    fields.has(name) ? Number(hexField(fields.get(name)?.[0])) : undefined;
  const text = (name: string): string => hexToText(fields.get(name)?.[0] ?? '');
  const reason = STOP_REASONS.find((each) => fields.has(each));
  const parts = fields.get(reason ?? '') ?? [];
  return {
    running: line[0] === '1',
    reason,
    detail: parts.length > 1 ? hexToText(parts[0]) : '',
    tracepoint: Number(hexField(parts.at(-1))),
    frames: number('tframes'),
    created: number('tcreated'),
    free: number('tfree'),
    size: number('tsize'),
    circular: !!number('circular'),
    outlivesConnection: !!number('disconn'),
    user: text('username'),
    notes: text('notes'),
    startTime: number('starttime'),
    stopTime: number('stoptime'),
  };
}

export interface VariableDefinition {
  readonly number: number;
  readonly name: string;
  readonly initial: bigint;
  readonly builtin: boolean;
}

export function parseVariable(line: string): VariableDefinition {
  const [number, initial, builtin, name = ''] = line.split(':');
  return {
    number: Number(hexField(number)),
    name: hexToText(name),
    initial: BigInt.asIntN(64, hexField(initial)),
    builtin: builtin === '1',
  };
}

/** A tracepoint at one address, with the text that the user gave for it. */
export interface TracepointDefinition {
  readonly number: number;
  readonly address: bigint;
  readonly enabled: boolean;
  readonly stepCount: number;
  readonly passCount: number;
  location?: string;
  condition?: string;
  readonly commands: string[];
  usage?: TracepointUsage;
}

export function parseTracepoints(lines: readonly string[]): TracepointDefinition[] {
  const found = new Map<string, TracepointDefinition>();
  // A stub may list a tracepoint's lines in any order.
  for (const line of lines.toSorted((a, b) => Number(b[0] === 'T') - Number(a[0] === 'T'))) {
    const fields = line.slice(1).split(':');
    const [number, address, third, fourth, fifth] = fields.slice(0, 5).map(hexField);
    const known = found.get(`${number} ${address}`);
    const text = line[0] === 'Z' ? hexToText(fields[5] ?? '') : '';
    if (line[0] === 'T' && fields.length >= 5)
      found.set(`${number} ${address}`, {
        number: Number(number),
        address,
        enabled: fields[2] === 'E',
        stepCount: Number(fourth),
        passCount: Number(fifth),
        commands: [],
      });
    else if (known && line[0] === 'V') known.usage = { hits: Number(third ?? 0), bytes: Number(fourth ?? 0) };
    else if (known && text && fields[2] === 'cmd') known.commands.push(text);
    else if (known && text) known[fields[2] === 'at' ? 'location' : 'condition'] = text;
  }
  return [...found.values()];
}

import { DebuggerError } from '../../support/errors.ts';
import { decodeText } from '../../support/text.ts';
import type { Client } from '../protocol/client.ts';
import type { RegisterLayout } from '../protocol/description.ts';
import { badReply, bytesToHex, hexToBytes, isErrorReply, textToHex } from '../protocol/packets.ts';
import {
  hexField,
  type TracepointDefinition,
  type TracepointUsage,
  type TraceSource,
  type VariableDefinition,
} from './source.ts';

export interface CompiledActions {
  readonly registers: boolean;
  readonly programs: readonly Uint8Array[];
}

export interface CompiledTracepoint extends TracepointDefinition {
  readonly test?: Uint8Array;
  readonly atHit: CompiledActions;
  readonly atStep: CompiledActions;
}

export interface BufferOptions {
  /** Infinity leaves it to the target. */
  readonly size: number;
  readonly circular: boolean;
}

const MOST_LINES = 100_000;

export function formatConditions(conditions: readonly Uint8Array[]): string {
  return conditions.length > 0 ? `;${conditions.map(formatBytecode).join('')}` : '';
}

function formatBytecode(code: Uint8Array): string {
  return `X${code.length.toString(16)},${bytesToHex(code)}`;
}

function joined(...numbers: (number | bigint)[]): string {
  return numbers.map((each) => BigInt.asUintN(64, BigInt(each)).toString(16)).join(':');
}

/** The part of a stub that runs bytecode: for conditions, and for trace experiments. */
export class Agent implements TraceSource {
  constructor(
    private readonly client: Client,
    private readonly pid: number,
    readonly layout: RegisterLayout,
    readonly isAlive: () => boolean,
  ) {}

  get takesConditions(): boolean {
    return this.client.supports('ConditionalBreakpoints');
  }

  /** gdbserver goes on after a failed read, with whatever was in its buffer. */
  get ignoresFaults(): boolean {
    return !this.client.supports('gander');
  }

  get registersSize(): number {
    return [...this.layout.values()].reduce((sum, { size }) => sum + size, 0);
  }

  reset(): void {
    this.client.select({ pid: this.pid, tid: 0 });
    if (this.client.request('QTinit') !== 'OK')
      throw new DebuggerError('Target does not support this command.');
  }

  defineVariable({ number, initial, builtin, name }: VariableDefinition): void {
    this.client.command(`QTDV:${joined(number, initial, Number(builtin))}:${textToHex(name)}`);
  }

  define(tracepoint: CompiledTracepoint): void {
    const { number, address, enabled, stepCount, passCount, test, atHit, atStep } = tracepoint;
    const id = joined(number, address);
    const mask = ((1n << BigInt(this.layout.size)) - 1n).toString(16);
    const texts = ({ registers, programs }: CompiledActions): string[] => [
      ...(registers ? [`R${mask}`] : []),
      ...programs.map(formatBytecode),
    ];
    const actions = [
      ...texts(atHit),
      ...texts(atStep).map((text, index) => (index === 0 ? `S${text}` : text)),
    ];
    const packets = [
      `QTDP:${id}:${enabled ? 'E' : 'D'}:${joined(stepCount, passCount)}${test ? `:${formatBytecode(test)}` : ''}`,
      ...actions.map((action) => `QTDP:-${id}:${action}`),
    ];
    if (packets.some((packet) => packet.length > 2 * this.client.dataSize))
      throw new DebuggerError('Expression is too complicated.');
    packets.forEach((packet, index) => this.client.command(index < actions.length ? `${packet}-` : packet));
    if (!this.client.supports('TracepointSource')) return;
    const sources = [
      ['at', tracepoint.location],
      ['cond', tracepoint.condition],
      ...tracepoint.commands.map((line) => ['cmd', line]),
    ];
    for (const [kind, text] of sources) {
      const digits = textToHex(text ?? '');
      if (digits && digits.length < 2 * this.client.dataSize)
        this.client.command(`QTDPsrc:${id}:${kind}:${joined(0, digits.length / 2)}:${digits}`);
    }
  }

  setEnabled(number: number, address: bigint, enabled: boolean): void {
    this.client.command(`QT${enabled ? 'Enable' : 'Disable'}:${joined(number, address)}`);
  }

  setBuffer({ size, circular }: BufferOptions): void {
    if (this.client.supports('QTBuffer:size'))
      this.client.command(`QTBuffer:size:${size === Infinity ? -1 : joined(size)}`);
    this.setCircular(circular);
  }

  setCircular(circular: boolean): void {
    if (this.client.request(`QTBuffer:circular:${Number(circular)}`) !== 'OK' && circular)
      throw new DebuggerError('The target has no circular trace buffer.');
  }

  /** False if the target keeps no notes. */
  setNotes(notes: Partial<Record<'user' | 'notes' | 'tstop', string>>): boolean {
    const fields = Object.entries(notes).map(([name, text]) => `${name}:${textToHex(text)};`);
    return this.client.request(`QTNotes:${fields.join('')}`) === 'OK';
  }

  start(): void {
    this.client.command('QTStart');
  }

  stop(): void {
    this.client.command('QTStop');
  }

  statusLine(): string | undefined {
    const reply = this.client.request('qTStatus');
    if (reply !== '' && reply[0] !== 'T') throw badReply(reply);
    return reply.slice(1) || undefined;
  }

  variableLines(): string[] {
    return this.list('V');
  }

  tracepointLines(): string[] {
    return this.list('P');
  }

  description(): string {
    const fetch = (name: string): string =>
      decodeText(this.client.transfer('features', name) ?? new Uint8Array());
    return fetch('target.xml').replace(/<xi:include\s+href=["']([^"']*)["']\s*\/>/g, (_, name: string) =>
      fetch(name).replace(/<\?xml[^>]*>|<!DOCTYPE[^>]*>/g, ''),
    );
  }

  usage(tracepoint: number, address: bigint): TracepointUsage | undefined {
    const match = /^V(\w+):(\w+)/.exec(this.client.request(`qTP:${joined(tracepoint, address)}`));
    if (!match) return undefined;
    // gdbserver answers in decimal, though gdb reads hexadecimal.
    const radix = this.client.supports('gander') || /[a-f]/i.test(match[0]) ? 16 : 10;
    return { hits: parseInt(match[1], radix), bytes: parseInt(match[2], radix) };
  }

  variableValue(number: number): bigint | undefined {
    const reply = this.client.request(`qTV:${joined(number)}`);
    return reply[0] === 'V' ? BigInt.asIntN(64, hexField(reply.slice(1))) : undefined;
  }

  readBuffer(offset: number): Uint8Array {
    const reply = this.client.request(`qTBuffer:${joined(offset)},${joined(this.client.dataSize)}`);
    if (reply === '' || isErrorReply(reply))
      throw new DebuggerError('Failure to get requested trace buffer data');
    return reply === 'l' ? new Uint8Array() : hexToBytes(reply);
  }

  private list(letter: 'P' | 'V'): string[] {
    const lines: string[] = [];
    for (
      let line = this.client.request(`qTf${letter}`);
      line !== '' && line !== 'l' && !isErrorReply(line);
      line = this.client.request(`qTs${letter}`)
    )
      if (lines.push(line) > MOST_LINES)
        throw new DebuggerError("The target's list of trace definitions has no end.");
    return lines;
  }
}

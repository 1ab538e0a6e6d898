import { NAMELESS_PROCESS, type ThreadId, type ThreadNotice, type WatchedAccess } from '../target.ts';
import { badReply, parseHexNumber } from './packets.ts';

export interface ThreadStop {
  readonly kind: 'stopped';
  readonly signal: number;
  readonly thread: ThreadId;
  /** The values that came along, in hexadecimal, by register number. */
  readonly registers: ReadonlyMap<number, string>;
  /** The other fields: swbreak, fork, exec, … */
  readonly reasons: ReadonlyMap<string, string>;
}

export type StopReply =
  | ThreadStop
  | { readonly kind: 'no-resumed' }
  | { readonly kind: 'exited'; readonly pid: number; readonly code: number }
  | { readonly kind: 'killed'; readonly pid: number; readonly signal: number };

export function formatThreadId(thread: ThreadId): string {
  return `p${thread.pid.toString(16)}.${thread.tid.toString(16)}`;
}

/** A stub that knows of only one process leaves its id out. */
export function parseThreadId(text: string, pid = NAMELESS_PROCESS): ThreadId {
  const match = /^(?:p(\w+)\.)?(\w+)$/.exec(text);
  if (!match) throw badReply(text);
  return {
    pid: match[1] ? parseHexNumber(match[1]) : pid,
    tid: parseHexNumber(match[2].replace(/^0+(?=.)/, '')),
  };
}

function parseThreadStop(payload: string, usual: ThreadId): ThreadStop {
  const registers = new Map<number, string>();
  const reasons = new Map<string, string>();
  for (const field of payload.slice(3).split(';')) {
    const colon = field.indexOf(':');
    if (colon < 0) continue;
    const key = field.slice(0, colon);
    if (/^[0-9a-f]+$/i.test(key)) registers.set(parseInt(key, 16), field.slice(colon + 1));
    else reasons.set(key, field.slice(colon + 1));
  }
  const thread = reasons.get('thread');
  const signal = parseHexNumber(payload.slice(1, 3));
  return {
    kind: 'stopped',
    signal,
    thread: thread ? parseThreadId(thread, usual.pid) : usual,
    registers,
    reasons,
  };
}

export function watchedAccess(reasons: ThreadStop['reasons']): WatchedAccess | undefined {
  for (const [name, access] of [
    ['watch', 'write'],
    ['rwatch', 'read'],
    ['awatch', 'access'],
  ] as const) {
    const address = reasons.get(name);
    if (address === undefined) continue;
    if (!/^[\da-f]+$/i.test(address)) throw badReply(address);
    return { access, address: BigInt(`0x${address}`) };
  }
  return undefined;
}

/** `usual` is the thread that a reply is about if it does not say. */
export function parseStopReply(payload: string, usual: ThreadId): StopReply {
  if (payload[0] === 'T' || payload[0] === 'S') return parseThreadStop(payload, usual);
  if (payload === 'N') return { kind: 'no-resumed' };
  const match = /^([WX])(\w+)(?:;process:(\w+))?;?$/.exec(payload);
  if (!match) throw badReply(payload);
  const status = parseHexNumber(match[2]);
  const pid = match[3] ? parseHexNumber(match[3]) : usual.pid;
  return match[1] === 'W' ? { kind: 'exited', pid, code: status } : { kind: 'killed', pid, signal: status };
}

/** Undefined for a notification of another kind, which the protocol says to ignore. */
export function parseThreadNotice(payload: string): ThreadNotice | undefined {
  const [name, kind, thread, pointer] = payload.split(':');
  if (name !== 'GanderThread' || (kind !== 'created' && kind !== 'exited')) return undefined;
  return {
    kind,
    thread: parseThreadId(thread),
    ...(/^[\da-f]+$/.test(pointer ?? '') && { pointer: BigInt(`0x${pointer}`) }),
  };
}

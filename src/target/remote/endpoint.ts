import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { DebuggerError, withFileErrors } from '../../support/errors.ts';
import { expandTilde } from '../../support/paths.ts';
import type { Settings } from '../../support/settings.ts';
import { SERIAL_BAUD, SERIAL_PARITY } from './settings.ts';

/** Where a stub is. */
export type Endpoint =
  | { readonly kind: 'tcp'; readonly host: string; readonly port: number; readonly family: 0 | 4 | 6 }
  | { readonly kind: 'socket' | 'device'; readonly path: string }
  | { readonly kind: 'command'; readonly command: string; readonly directory: string };

/** Reads what follows `target remote`. */
export function parseEndpoint(text: string, directory: string): Endpoint {
  if (text[0] === '|') return { kind: 'command', command: text.slice(1).trim(), directory };
  if (/^udp[46]?:/.test(text)) throw new DebuggerError('UDP is not supported in gander: it loses packets.');
  const path = resolve(directory, expandTilde(text.replace(/^unix::?/, '')));
  const network = text.startsWith('unix:')
    ? null
    : /^(?:tcp([46]?):)?(?:\[(.*)\]|([^/]*)):([^:/]+)$/.exec(text);
  if (!network)
    return { kind: withFileErrors(text, () => statSync(path)).isSocket() ? 'socket' : 'device', path };
  const [, version, bracketed, plain, digits] = network;
  const port = /^\d+$/.test(digits) ? Number(digits) : 0;
  if (port < 1 || port > 0xffff) throw new DebuggerError(`${text}: "${digits}" is not a port number.`);
  const family = version === '4' ? 4 : version === '6' ? 6 : 0;
  return { kind: 'tcp', host: bracketed || plain || 'localhost', port, family };
}

/** Node.js cannot set a line's speed, so stty does. */
export function configureLine(path: string, settings: Settings): void {
  const [baud, parity] = [settings.get(SERIAL_BAUD), settings.get(SERIAL_PARITY)];
  const modes = [
    ...['raw', '-echo', 'clocal', 'cs8'],
    ...(parity === 'none' ? ['-parenb'] : ['parenb', parity === 'odd' ? 'parodd' : '-parodd']),
    ...(baud === Infinity ? [] : [String(baud)]),
  ];
  const { status, stderr, error } = spawnSync('stty', ['-F', path, ...modes], { encoding: 'utf8' });
  if (status !== 0)
    throw new DebuggerError(`Cannot set up the serial line: ${error?.message ?? stderr.split('\n')[0]}`);
}

import { Interrupted } from '../../support/errors.ts';
import { decodeText } from '../../support/text.ts';
import { NoByte } from '../threads/protocol.ts';
import type { InputStream } from '../threads/streams.ts';

const NEWLINE = 10;

/**
 * A line from a file, a pipe, or a terminal that does its own editing. Undefined at the end of the input.
 * readline-sync does not serve here: it blocks the main thread, so that Ctrl-C goes unanswered, and it
 * gives Ctrl-D as an empty line, which would repeat the last command.
 */
export function readPlainLine(input: InputStream, beforeWaiting: () => void): string | undefined {
  const bytes: number[] = [];
  for (let byte = input.read(beforeWaiting); byte !== NEWLINE; byte = input.read(beforeWaiting)) {
    if (byte === NoByte.interrupted) throw new Interrupted();
    if (byte === NoByte.end && bytes.length === 0) return undefined;
    if (byte === NoByte.end) break;
    if (byte >= 0) bytes.push(byte);
  }
  return decodeText(Uint8Array.from(bytes)).replace(/^\ufeff|\r$/g, '');
}

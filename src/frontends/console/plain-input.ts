import { Interrupted } from '../../support/errors.ts';
import { decodeSavedFile, decodeText, splitLines, utf16Order } from '../../support/text.ts';
import { NoByte } from '../threads/protocol.ts';
import type { InputStream } from '../threads/streams.ts';

const NEWLINE = 10;

/**
 * Lines from a file, a pipe, or a terminal that does its own editing.
 * readline-sync does not serve here: it blocks the main thread, so that Ctrl-C goes unanswered, and it
 * gives Ctrl-D as an empty line, which would repeat the last command.
 */
export class PlainInput {
  private isAtStart = true;
  /** What is left of an input in UTF-16, last line first. Only a saved file is in that, so it is read whole. */
  private decoded: string[] = [];

  constructor(
    private readonly input: InputStream,
    private readonly beforeWaiting: () => void,
  ) {}

  /** Undefined at the end of the input. */
  readLine(): string | undefined {
    if (this.decoded.length > 0) return this.decoded.pop();
    const bytes = this.readThrough(NEWLINE);
    const isUtf16 = this.isAtStart && !this.input.isTerminal && utf16Order(bytes);
    this.isAtStart = false;
    if (!isUtf16) return bytes.length > 0 ? decodeText(bytes).replace(/^\ufeff|\r?\n$|\r$/g, '') : undefined;
    this.decoded = splitLines(decodeSavedFile(Buffer.concat([bytes, this.readThrough()]))).reverse();
    return this.decoded.pop();
  }

  private readThrough(last?: number): Uint8Array {
    const bytes: number[] = [];
    for (;;) {
      const byte = this.input.read(this.beforeWaiting);
      if (byte === NoByte.interrupted) throw new Interrupted();
      if (byte >= 0) bytes.push(byte);
      if (byte === NoByte.end || byte === last) return Uint8Array.from(bytes);
    }
  }
}

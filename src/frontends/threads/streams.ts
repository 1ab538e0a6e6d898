import { fstatSync, readSync, writeSync } from 'node:fs';
import { lazy } from '../../support/lazy.ts';
import { encodeText } from '../../support/text.ts';
import type { MainThread } from './main-thread.ts';
import { NoByte } from './protocol.ts';
import { reopenInput } from './standard-input.ts';

declare function require(name: 'node:tty'): typeof import('node:tty');

const MOST_BUFFERED = 1 << 14;
const LONGEST_PAUSE_MS = 16;
const NEWLINE = 10;

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

/** Looks before it loads node:tty, which takes milliseconds. */
export function isTerminal(descriptor: number): boolean {
  return fstatSync(descriptor).isCharacterDevice() && require('node:tty').isatty(descriptor);
}

/** Writes all of some text, and waits if the descriptor is full and does not block. */
export function writeFully(descriptor: number, text: string | Uint8Array): void {
  const bytes = typeof text === 'string' ? encodeText(text) : text;
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN' && codeOf(error) !== 'EINTR') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Where a console's text goes. */
export interface TextStreams {
  readonly isTerminal: boolean;
  write(text: string): void;
  writeError(text: string): void;
  flush(): void;
}

/** Standard output, buffered, and standard error, in the order they were written. */
export class OutputStreams implements TextStreams {
  readonly isTerminal = isTerminal(1);
  /** Standard output can no longer be written. */
  isLost = false;
  private buffered = '';

  constructor(private readonly main: MainThread) {}

  write(text: string): void {
    this.buffered += text;
    if (this.buffered.length > MOST_BUFFERED || (this.isTerminal && text.includes('\n'))) this.flush();
  }

  writeError(text: string): void {
    this.flush();
    try {
      writeFully(2, text);
    } catch {
      // There is nowhere left to complain.
    }
  }

  flush(): void {
    const text = this.buffered;
    this.buffered = '';
    if (text === '' || this.isLost) return;
    try {
      writeFully(1, text);
    } catch (error) {
      this.isLost = true;
      if (codeOf(error) !== 'EPIPE')
        this.writeError(`gander: standard output: ${(error as Error).message}\n`);
      this.main.ask({ kind: 'end' });
    }
  }
}

/** Standard input, a byte at a time, so that none is taken that is meant for the program. */
export class InputStream {
  readonly isTerminal = isTerminal(0);
  /** What else is attended to while input is awaited. Node cannot wait on it and the input at once, so it is polled. */
  background: { isRunning(): boolean; poll(): boolean } | undefined;
  /** The main thread may hold keys that were typed before those still to be read. */
  isRelayed = false;
  isClosed = false;
  private readonly byte = Buffer.alloc(1);
  /** A descriptor whose reads never wait. What is there already costs no trip to the main thread. */
  private readonly direct = lazy(() => {
    const stats = fstatSync(0);
    return this.isTerminal || stats.isFIFO() || stats.isSocket() ? reopenInput() : 0;
  });

  private isMidLine = false;

  /** With `comesInLines` a program writes the input, and the rest of a line that has begun is sure to follow. */
  constructor(
    private readonly main: MainThread,
    private readonly comesInLines = false,
  ) {}

  /** A byte or a NoByte. `beforeWaiting` runs if none is at hand. */
  read(beforeWaiting: () => void): number {
    const byte = this.next(beforeWaiting);
    this.isMidLine = byte >= 0 && byte !== NEWLINE;
    return byte;
  }

  private next(beforeWaiting: () => void): number {
    const ready = this.main.isEnding || this.isClosed ? NoByte.end : this.readReady();
    if (ready !== undefined) return ready;
    beforeWaiting();
    for (
      let patience = 1;
      this.background?.isRunning();
      patience = Math.min(2 * patience, LONGEST_PAUSE_MS)
    ) {
      if (this.serveBackground()) patience = 1;
      const byte = this.main.ask({ kind: 'byte', patience });
      if (byte !== NoByte.notYet) return byte;
    }
    return this.main.ask({ kind: 'byte' });
  }

  /** Goes on for as long as events come thick and fast, as from a breakpoint whose condition is false, but not so long that a key waits. */
  private serveBackground(): boolean {
    const start = performance.now();
    let lastEvent: number | undefined;
    for (
      let now = start;
      now - start < LONGEST_PAUSE_MS && now - (lastEvent ?? start) < 0.3;
      now = performance.now()
    ) {
      if (this.background?.poll()) lastEvent = performance.now();
      else if (lastEvent === undefined) break;
    }
    return lastEvent !== undefined;
  }

  private readReady(): number | undefined {
    if (this.isRelayed) return undefined;
    // A socket has only reads that wait, which are otherwise left to the main thread, a trip for each byte.
    const descriptor = this.direct() ?? (this.comesInLines && this.isMidLine ? 0 : undefined);
    if (descriptor === undefined) return undefined;
    try {
      return readSync(descriptor, this.byte, 0, 1, null) === 1 ? this.byte[0] : NoByte.end;
    } catch (error) {
      return codeOf(error) === 'EAGAIN' || codeOf(error) === 'EINTR' ? undefined : NoByte.end;
    }
  }
}

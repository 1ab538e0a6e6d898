import {
  closeSync,
  constants,
  fstatSync,
  openSync,
  readSync,
  statSync,
  type Stats,
  writeSync,
} from 'node:fs';
import { DebuggerError, withFileErrors } from '../../support/errors.ts';

/** Where a file's bytes come from. Callers keep their reads within `size`. */
export interface ByteSource {
  readonly name: string;
  readonly size: number;
  /** Of a file on disk: differs once it has been rewritten. */
  readonly stamp?: string;
  readonly modified?: number;
  /** The bytes may be put in `into`, which has that length. */
  read(offset: number, length: number, into?: Uint8Array): Uint8Array;
  write(offset: number, bytes: Uint8Array): void;
  isStale(): boolean;
  close(): void;
}

export function memorySource(name: string, bytes: Uint8Array): ByteSource {
  return {
    name,
    size: bytes.length,
    read: (offset, length) => new Uint8Array(bytes.buffer, bytes.byteOffset + offset, length),
    write: (offset, part) => bytes.set(part, offset),
    isStale: () => false,
    close: () => undefined,
  };
}

/**
 * An open file. A linker replaces its output, which leaves our descriptor with the old contents;
 * `cp` overwrites in place, and then every read fails rather than mix two programs.
 */
export class FileSource implements ByteSource {
  readonly size: number;
  private descriptor: number | undefined;
  private opened: Stats;

  constructor(readonly name: string) {
    // Without O_NONBLOCK, opening a FIFO would wait for a writer.
    this.descriptor = withFileErrors(name, () => openSync(name, constants.O_RDONLY | constants.O_NONBLOCK));
    this.opened = fstatSync(this.descriptor);
    this.size = this.opened.size;
    if (!this.opened.isFile()) {
      this.close();
      const reason = this.opened.isDirectory() ? 'Is a directory' : 'Invalid argument';
      throw new DebuggerError(`${name}: ${reason}.`);
    }
  }

  get modified(): number {
    return this.opened.mtimeMs;
  }

  get stamp(): string {
    return `${this.size} ${this.opened.mtimeMs}`;
  }

  read(offset: number, length: number, bytes: Uint8Array = new Uint8Array(length)): Uint8Array {
    const { descriptor, name } = this;
    if (descriptor === undefined) throw new DebuggerError(`"${name}" has been closed.`);
    let done = 0;
    const now = withFileErrors(name, () => {
      for (let count = -1; done < length && count !== 0; done += count)
        count = readSync(descriptor, bytes, done, length - done, offset + done);
      return fstatSync(descriptor);
    });
    if (done < length || this.differs(now))
      throw new DebuggerError(`"${name}" has changed on disk since its symbols were read.`);
    return bytes;
  }

  write(offset: number, bytes: Uint8Array): void {
    const { name } = this;
    if (this.isStale()) throw new DebuggerError(`"${name}" has changed on disk since its symbols were read.`);
    withFileErrors(name, () => {
      const descriptor = openSync(name, 'r+');
      try {
        for (let done = 0; done < bytes.length;)
          done += writeSync(descriptor, bytes, done, bytes.length - done, offset + done);
        // Our own change does not make what has been read stale.
        this.opened = fstatSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
    });
  }

  /** A file that was only deleted is not stale: there is nothing newer to read. */
  isStale(): boolean {
    try {
      const now = statSync(this.name);
      return now.ino !== this.opened.ino || now.dev !== this.opened.dev || this.differs(now);
    } catch {
      return false;
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private differs(now: Stats): boolean {
    return now.size !== this.opened.size || now.mtimeMs !== this.opened.mtimeMs;
  }
}

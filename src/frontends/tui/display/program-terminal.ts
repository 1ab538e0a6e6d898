import { spawnSync } from 'node:child_process';
import { closeSync, constants, openSync, readSync, writeSync } from 'node:fs';
import { ReadStream } from 'node:tty';
import { DebuggerError, withFileErrors } from '../../../support/errors.ts';
import { buildHelper } from '../../../target/native/helper-binary.ts';
import type { Size } from '../layout.ts';

const { O_RDWR, O_NOCTTY, O_NONBLOCK } = constants;
const MULTIPLEXER = '/dev/ptmx';
/** More than the kernel holds, so that a child that goes on writing cannot keep a drain from ending. */
const MOST_DRAINED = 1 << 17;

/** The pseudo-terminal that programs are started on. */
export class ProgramTerminal {
  readonly path: string;
  private readonly master = withFileErrors(MULTIPLEXER, () =>
    openSync(MULTIPLEXER, O_RDWR | O_NOCTTY | O_NONBLOCK),
  );
  private readonly stream: ReadStream;
  private size = '';

  /** `deliver` calls back once it can take more. Until then the program waits, as on a slow terminal. */
  constructor(
    size: Size,
    private readonly deliver: (bytes: Buffer, done: () => void) => void,
  ) {
    this.path = this.resize(size);
    if (!this.path) {
      closeSync(this.master);
      throw new DebuggerError('Cannot make a terminal for the program.');
    }
    // Held for good: with no other end open, reads would fail between two runs.
    withFileErrors(this.path, () => openSync(this.path, O_RDWR | O_NOCTTY));
    this.stream = new ReadStream(this.master);
    this.stream.on('data', (bytes: Buffer) => {
      this.stream.pause();
      deliver(bytes, () => this.stream.resume());
    });
  }

  /** Node has no ioctl, so the helper makes the calls. It answers with the terminal's path. */
  resize({ width, height }: Size): string {
    const size = `${width}x${height}`;
    if (size === this.size) return this.path;
    this.size = size;
    const stdio = ['ignore', 'pipe', 'ignore', this.master] as const;
    return spawnSync(buildHelper(), ['--pty', size], { stdio: [...stdio], encoding: 'utf8' }).stdout ?? '';
  }

  type(bytes: Uint8Array): void {
    try {
      writeSync(this.master, bytes);
    } catch {
      // A terminal drops what is typed once its queue is full.
    }
  }

  /** Delivers all that the program has written so far. */
  drain(): void {
    while (this.stream.readableLength > 0) this.stream.read();
    for (let total = 0; total < MOST_DRAINED;) {
      const bytes = this.readReady();
      if (bytes.length === 0) return;
      total += bytes.length;
      this.deliver(bytes, () => {});
    }
  }

  private readReady(): Buffer {
    const buffer = Buffer.allocUnsafe(4096);
    try {
      return buffer.subarray(0, readSync(this.master, buffer));
    } catch {
      return Buffer.alloc(0);
    }
  }
}

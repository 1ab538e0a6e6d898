import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, constants, openSync, readlinkSync, readSync, writeSync } from 'node:fs';
import { DebuggerError, describeSystemError } from '../../support/errors.ts';
import { LinkError, type Link } from '../protocol/connection.ts';

/* The helper's descriptors for the ends of its pipes that are meant for us. */
const REQUESTS = 3;
const REPLIES = 4;

export const STANDARD_OUTPUT = 1;

export function spawnHelper(path: string, output = STANDARD_OUTPUT): ChildProcess & { pid: number } {
  // Holding the two places keeps whatever else the helper inherits out of them.
  const placeholder = openSync('/dev/null', 'r');
  try {
    const child = spawn(path, ['--pipes'], { stdio: [0, output, 2, placeholder, placeholder], env: {} });
    // A failure shows at once as a missing pid. The event comes later, and would be fatal with no listener.
    child.on('error', () => {}).unref();
    if (child.pid === undefined) throw new DebuggerError(`Cannot start ${path}.`);
    return Object.assign(child, { pid: child.pid });
  } finally {
    closeSync(placeholder);
  }
}

function openPipe(pid: number, descriptor: number, flags: number): number {
  const path = `/proc/${pid}/fd/${descriptor}`;
  const never = new Int32Array(new SharedArrayBuffer(4));
  try {
    while (!readlinkSync(path).startsWith('pipe:')) Atomics.wait(never, 0, 0, 0.1);
    return openSync(path, flags);
  } catch (error) {
    throw new DebuggerError(`Cannot reach gander's helper at ${path}: ${describeSystemError(error)}.`);
  }
}

/**
 * A helper process and two blocking pipes to it. Node cannot make such pipes, so the helper does, and
 * they are opened through /proc. The event loop never sees them.
 */
export class HelperLink implements Link {
  readonly breakDescriptor: number;
  private readonly replies: number;
  /** The same pipe, for reads that must not wait. */
  private readonly readyReplies: number;
  private readonly buffer = Buffer.allocUnsafe(1 << 16);
  private open = true;

  constructor(pid: number) {
    this.breakDescriptor = openPipe(pid, REQUESTS, constants.O_WRONLY);
    this.replies = openPipe(pid, REPLIES, constants.O_RDONLY);
    this.readyReplies = openPipe(pid, REPLIES, constants.O_RDONLY | constants.O_NONBLOCK);
  }

  get alive(): boolean {
    return this.open;
  }

  /** The helper always answers, so any patience but none is without end. */
  read(patience: number): string {
    if (patience > 0) return this.readFrom(this.replies);
    try {
      return this.readFrom(this.readyReplies);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return '';
      throw error;
    }
  }

  write(data: string): void {
    for (let done = 0; done < data.length;) {
      done += this.transfer(() => writeSync(this.breakDescriptor, data.slice(done), null, 'latin1'));
    }
  }

  /** Returns once the helper has cleaned up, which it does when its requests end. */
  close(): void {
    if (!this.open) return;
    this.open = false;
    closeSync(this.breakDescriptor);
    while (this.uninterrupted(() => readSync(this.replies, this.buffer)) > 0);
    closeSync(this.replies);
    closeSync(this.readyReplies);
  }

  private readFrom(descriptor: number): string {
    const count = this.transfer(() => readSync(descriptor, this.buffer, 0, this.buffer.length, null));
    return this.buffer.toString('latin1', 0, count);
  }

  private transfer(call: () => number): number {
    const count = this.open ? this.uninterrupted(call) : 0;
    if (count > 0) return count;
    this.close();
    throw new LinkError("gander's helper process has ended, and the program is lost with it.");
  }

  /** A broken pipe counts as the end of the file. */
  private uninterrupted(call: () => number): number {
    for (;;) {
      try {
        return call();
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        if (code === 'EPIPE') return 0;
        if (code !== 'EINTR') throw error;
      }
    }
  }
}

import type { OnReadOpts, Socket, SocketConstructorOpts } from 'node:net';
import type { ReadStream } from 'node:tty';
import { Guardian } from './guardian.ts';
import { NoByte } from './protocol.ts';
import { reopenInput } from './standard-input.ts';

/** Loaded on first use, since a batch run needs neither and they take milliseconds. */
declare function require(name: 'node:net'): typeof import('node:net');
declare function require(name: 'node:tty'): typeof import('node:tty');

const PLAIN_PASTES = '\x1b[?2004l';

/**
 * Standard input and the terminal's modes, on the main thread. It reads a byte at a time and only when
 * asked, so that whatever follows a command is still there for the program or the shell that it starts.
 */
export class TerminalOwner {
  private stream: Socket | ReadStream | undefined;
  private waiting: ((byte: number) => void) | undefined;
  private guardian: Guardian | undefined;
  private isClosed = false;
  private watchesSize = false;

  readByte(deliver: (byte: number) => void): void {
    if (this.isClosed) return deliver(NoByte.end);
    this.waiting = deliver;
    this.input().resume();
  }

  /** Ends the wait for a byte, if there is one. */
  wake(result: number): void {
    const { waiting } = this;
    if (!waiting) return;
    this.waiting = undefined;
    this.stream?.pause();
    waiting(result);
  }

  /** `undo` is what else has to be written to the terminal, should the debugger be killed while it is raw. */
  setRaw(on: boolean, undo = process.env.TERM === 'dumb' ? '' : PLAIN_PASTES): void {
    const stream = on ? this.input() : this.stream;
    if (!(stream instanceof require('node:tty').ReadStream)) return;
    if (on) (this.guardian ??= new Guardian()).watch(undo);
    stream.setRawMode(on);
    if (!on) this.guardian?.rest();
  }

  /** Columns and rows of the terminal on standard output; 0 where it does not say. */
  measure(): [number, number] {
    const { stdout } = process;
    // A change of size while the program had the terminal was signalled to the program alone.
    if (this.watchesSize) process.emit('SIGWINCH', 'SIGWINCH');
    else stdout.on('resize', () => this.wake(NoByte.resized)).on('error', () => {});
    this.watchesSize = true;
    return [stdout.columns ?? 0, stdout.rows ?? 0];
  }

  private input(): Socket | ReadStream {
    if (this.stream) return this.stream;
    const fd = reopenInput() ?? 0;
    const onread: OnReadOpts = {
      buffer: Buffer.alloc(1),
      callback: (_, buffer) => {
        this.wake(buffer[0]);
        return false;
      },
    };
    const options: SocketConstructorOpts & { onread: OnReadOpts } = {
      onread,
      readable: true,
      writable: false,
    };
    const tty = require('node:tty');
    const stream = tty.isatty(fd)
      ? new tty.ReadStream(fd, options)
      : new (require('node:net').Socket)({ ...options, fd });
    const close = (): void => {
      // On a terminal, more can be typed after Ctrl-D; that takes a new stream.
      this.isClosed = fd === 0;
      this.stream = undefined;
      this.wake(NoByte.end);
    };
    return (this.stream = stream.on('end', close).on('error', close));
  }
}

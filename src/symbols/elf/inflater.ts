import { constants, createInflate, createInflateRaw, type Inflate } from 'node:zlib';
import { FormatError } from '../../support/errors.ts';

/**
 * What lies under a zlib stream, in every Node.js since 10. The documented functions cannot stop at a block's
 * end, write to shared memory, or go a piece at a time without an event loop.
 */
interface Innards {
  readonly _handle?: {
    writeSync?(
      flush: number,
      input: Uint8Array,
      from: number,
      count: number,
      output: Uint8Array,
      to: number,
      room: number,
    ): void;
  } | null;
  /** The room left for output, and the input left unread. */
  readonly _writeState?: Uint32Array;
}

/** zlib's inflate(), called by hand. Every failure is a FormatError. */
export class Inflater {
  /** How far the last step got in its input, and in its output. */
  read = 0;
  written = 0;
  private readonly stream: Inflate & Innards;

  /** With `window`, the bytes that came before, the input is bare blocks with no header or checksum. */
  constructor(window?: Uint8Array) {
    // The stream's own buffer is never used.
    const options = { chunkSize: constants.Z_MIN_CHUNK, dictionary: window?.length ? window : undefined };
    this.stream = window ? createInflateRaw(options) : createInflate(options);
    this.stream.on('error', () => undefined);
  }

  step(input: Uint8Array, output: Uint8Array, flush: number = constants.Z_SYNC_FLUSH): void {
    const { _handle: handle, _writeState: state } = this.stream;
    if (!handle?.writeSync || !state) throw new FormatError('this Node.js cannot inflate in steps');
    handle.writeSync(flush, input, 0, input.length, output, 0, output.length);
    if (this.stream.errored) throw new FormatError(this.stream.errored.message);
    this.written = output.length - state[0];
    this.read = input.length - state[1];
  }

  close(): void {
    this.stream.destroy();
  }
}

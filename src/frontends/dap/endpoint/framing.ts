import { DebuggerError } from '../../../support/errors.ts';

const MOST_HEADER_BYTES = 1024;
const MOST_BODY_BYTES = 32 << 20;
const HEADER_END = '\r\n\r\n';

export function frame(message: object): Buffer {
  const body = JSON.stringify(message);
  return Buffer.from(`Content-Length: ${Buffer.byteLength(body)}${HEADER_END}${body}`);
}

/** Cuts a stream into messages' bodies. After a bad header there is no telling where the next begins, so it throws. */
export class Unframer {
  private pieces: Buffer[] = [];
  private size = 0;
  /** The length of the body whose header has been read. */
  private awaited: number | undefined;

  *take(piece: Buffer): Generator<string> {
    this.pieces.push(piece);
    this.size += piece.length;
    while ((this.awaited ??= this.readHeader()) !== undefined && this.size >= this.awaited) {
      const body = this.cut(this.awaited);
      this.awaited = undefined;
      yield body.toString();
    }
  }

  private readHeader(): number | undefined {
    const end = this.joined().subarray(0, MOST_HEADER_BYTES).indexOf(HEADER_END);
    if (end < 0 && this.size < MOST_HEADER_BYTES) return undefined;
    const header = end < 0 ? '' : this.cut(end + HEADER_END.length).toString();
    const length = /^content-length: *(\d+) *$/im.exec(header)?.[1];
    if (length === undefined) throw new DebuggerError('A message has no Content-Length header.');
    if (Number(length) > MOST_BODY_BYTES) throw new DebuggerError('A message may take 32 MiB at most.');
    return Number(length);
  }

  private joined(): Buffer {
    if (this.pieces.length !== 1) this.pieces = [Buffer.concat(this.pieces)];
    return this.pieces[0];
  }

  private cut(length: number): Buffer {
    const all = this.joined();
    this.pieces = [all.subarray(length)];
    this.size -= length;
    return all.subarray(0, length);
  }
}

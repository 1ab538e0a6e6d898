import { type ByteOrder, readUnsigned } from '../../support/bytes.ts';
import { Cursor } from '../../support/cursor.ts';
import { FormatError } from '../../support/errors.ts';
import type { TraceSource } from './source.ts';

/** What was collected at one hit or step. */
export interface TraceFrame {
  readonly number: number;
  /** The target's number for it. */
  readonly tracepoint: number;
  readonly registers: Uint8Array | undefined;
  readonly memory: readonly { readonly start: bigint; readonly bytes: Uint8Array }[];
  readonly variables: ReadonlyMap<number, bigint>;
}

const HEADER_SIZE = 6;

/** The frames of a finished trace, fetched as far as they are asked for. */
export class TraceFrames {
  private readonly known: Uint8Array[] = [];
  private unread: Uint8Array = new Uint8Array();
  private fetched = 0;

  constructor(
    readonly source: TraceSource,
    private readonly order: ByteOrder,
  ) {}

  at(number: number): TraceFrame | undefined {
    while (this.known.length <= number) if (!this.readFrame()) return undefined;
    return this.decode(number);
  }

  private fill(length: number): boolean {
    const pieces = [this.unread];
    let total = this.unread.length;
    for (
      let piece;
      total < length && (piece = this.source.readBuffer(this.fetched)).length > 0;
      total += piece.length
    ) {
      pieces.push(piece);
      this.fetched += piece.length;
    }
    if (pieces.length > 1) this.unread = Buffer.concat(pieces);
    return total >= length;
  }

  private readFrame(): boolean {
    if (!this.fill(HEADER_SIZE) || (this.unread[0] | this.unread[1]) === 0) return false;
    const length = HEADER_SIZE + Number(readUnsigned(this.unread.subarray(2, HEADER_SIZE), this.order));
    if (!this.fill(length)) throw new FormatError(`Trace frame ${this.known.length} is cut short.`);
    this.known.push(this.unread.subarray(0, length));
    this.unread = this.unread.subarray(length);
    return true;
  }

  private decode(number: number): TraceFrame {
    const bytes = this.known[number];
    const cursor = new Cursor(bytes, this.order, `trace frame ${number}`, HEADER_SIZE);
    const memory: TraceFrame['memory'][number][] = [];
    const variables = new Map<number, bigint>();
    let registers: Uint8Array | undefined;
    while (cursor.offset < bytes.length) {
      const kind = String.fromCharCode(cursor.u8());
      if (kind === 'R') registers = cursor.bytes(this.source.registersSize);
      else if (kind === 'M')
        memory.push({ start: cursor.bigUnsigned(8), bytes: cursor.bytes(Number(cursor.bigUnsigned(2))) });
      else if (kind === 'V') variables.set(Number(cursor.bigUnsigned(4)), cursor.bigSigned(8));
      else throw new FormatError(`Trace frame ${number} has a block of an unknown type.`);
    }
    return {
      number,
      tracepoint: Number(readUnsigned(bytes.subarray(0, 2), this.order)),
      registers,
      memory,
      variables,
    };
  }
}

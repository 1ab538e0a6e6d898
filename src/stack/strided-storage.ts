import { DebuggerError } from '../support/errors.ts';
import type { Contents, Gap, Storage } from './storage.ts';

/** One dimension: how many elements it has, and the bytes from one to the next, which may be negative. */
export interface Axis {
  readonly count: number;
  readonly stride: number;
}

/** Elements that lie apart, seen as if they were packed. So an array's type need know nothing of strides. */
export class StridedStorage implements Storage {
  /** The fastest axis comes first. `origin` is the first element's offset in `base`. */
  constructor(
    private readonly base: Storage,
    private readonly origin: number,
    private readonly elementSize: number,
    private readonly axes: readonly Axis[],
  ) {}

  addressOf(offset: number, size: number): bigint | undefined {
    if ((offset % this.elementSize) + size > this.elementSize) return undefined;
    const { base } = this;
    const at = this.placeOf(offset);
    return base.address === undefined ? base.addressOf?.(at, size) : base.address + BigInt(at);
  }

  read(offset: number, size: number): Contents {
    const bytes = new Uint8Array(size);
    const gaps: Gap[] = [];
    for (const [done, length] of this.runs(offset, size)) {
      const part = this.base.read(this.placeOf(offset + done), length);
      bytes.set(part.bytes, done);
      for (const { start, end, reason } of part.gaps ?? [])
        gaps.push({ start: start + done * 8, end: end + done * 8, reason });
    }
    return { bytes, gaps: gaps.length > 0 ? gaps : undefined };
  }

  write(offset: number, bytes: Uint8Array): void {
    if (!this.base.write) throw new DebuggerError('Left operand of assignment is not an lvalue.');
    for (const [done, length] of this.runs(offset, bytes.length))
      this.base.write(this.placeOf(offset + done), bytes.subarray(done, done + length));
  }

  private placeOf(offset: number): number {
    let index = Math.floor(offset / this.elementSize);
    let place = this.origin + (offset % this.elementSize);
    this.axes.forEach(({ count, stride }, axis) => {
      // The last axis of an assumed-size array has no end.
      place += (axis === this.axes.length - 1 ? index : index % count) * stride;
      index = Math.floor(index / count);
    });
    return place;
  }

  private *runs(offset: number, size: number): Generator<[done: number, length: number]> {
    for (let done = 0, length; done < size; done += length) {
      length = Math.min(size - done, this.elementSize - ((offset + done) % this.elementSize));
      yield [done, length];
    }
  }
}

export function isPacked(elementSize: number, axes: readonly Axis[]): boolean {
  let size = elementSize;
  for (const { count, stride } of axes) {
    if (count > 1 && stride !== size) return size === 0;
    size *= count;
  }
  return true;
}

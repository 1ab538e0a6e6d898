import type { ByteOrder } from '../../support/bytes.ts';
import { Cursor } from '../../support/cursor.ts';

export const PAGE_SIZE = 1 << 14;

/** Zeros that take no memory until they are written, and that do not hurry the garbage collector, as unshared ones do. */
export function sparseBytes(size: number): Uint8Array {
  return new Uint8Array(new SharedArrayBuffer(size));
}

/** Fills `pages`, which begin at `offset` of the whole. Only the very last page may be short. */
type Fill = (pages: Uint8Array, offset: number) => void;

/** A large section, of which only the parts in use are read. */
export class PagedBytes {
  private readonly present: Uint8Array;

  /** Without `fill`, `data` is complete. */
  constructor(
    readonly data: Uint8Array,
    private readonly fill?: Fill,
  ) {
    this.present = new Uint8Array(Math.ceil(data.length / PAGE_SIZE));
  }

  need(start: number, end: number): void {
    const { present, data, fill } = this;
    if (!fill) return;
    const limit = Math.min(Math.ceil(end / PAGE_SIZE), present.length);
    for (let page = Math.floor(start / PAGE_SIZE); page < limit; page++) {
      if (present[page]) continue;
      const first = page;
      while (page < limit && !present[page]) page++;
      fill(data.subarray(first * PAGE_SIZE, page * PAGE_SIZE), first * PAGE_SIZE);
      present.fill(1, first, page);
    }
  }

  /** From `start` to the next NUL. */
  needString(start: number): void {
    for (let at = start; this.fill && at < this.data.length;) {
      this.need(at, at + 1);
      const pageEnd = at - (at % PAGE_SIZE) + PAGE_SIZE;
      at = this.data.indexOf(0, at);
      if (at < pageEnd) return;
      at = pageEnd;
    }
  }

  all(): Uint8Array {
    this.need(0, this.data.length);
    return this.data;
  }
}

/** Asks for each page as it comes to it. What is taken from it is present, and is read at full speed. */
export class PagedCursor extends Cursor {
  constructor(
    private readonly pages: PagedBytes,
    order: ByteOrder,
    name: string,
  ) {
    super(pages.data, order, name);
  }

  override skip(count: number): number {
    const start = super.skip(count);
    this.pages.need(start, this.offset);
    return start;
  }

  override stringBytes(): Uint8Array {
    this.pages.needString(this.offset);
    return super.stringBytes();
  }
}

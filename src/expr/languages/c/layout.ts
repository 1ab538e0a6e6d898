import { hex } from '../../../support/bytes.ts';
import type { Member } from '../../../symbols/types.ts';

/** The width of the comment that begins a member's line. */
export const MARGIN = ' '.repeat(27);

/** Writes the comments of `ptype/o` for one struct or union, member by member. */
export class LayoutNotes {
  /** In bits from the start of this struct, as `start` is from that of the outermost. */
  private end = 0;

  constructor(
    private readonly isUnion: boolean,
    private readonly start: number,
    private readonly inHex: boolean,
  ) {}

  /** Lines for any hole before the member, and then its margin. */
  before({ bitOffset, bitSize }: Member, size: number): string {
    if (this.isUnion) return `/*                ${this.number(size)} */`;
    const hole = this.gapUpTo(bitOffset, 'hole');
    const position = this.start + bitOffset;
    const bit = position % 8;
    const bits = bitSize || bit ? `:${this.inHex ? ` ${hex(bit)}` : bit.toString().padStart(2)}` : '';
    this.end = bitOffset + (bitSize ?? size * 8);
    return `${hole}/* ${this.number(Math.floor(position / 8))}${bits.padEnd(5)} |  ${this.number(size)} */`;
  }

  /** Lines for the padding at the end, and for the whole size. */
  after(size: number, indent: string): string {
    const total = `/* total size (bytes): ${String(size).padStart(4)} */`;
    return `${this.gapUpTo(size * 8, 'padding')}\n${MARGIN}${indent}${total}\n`;
  }

  private gapUpTo(position: number, name: string): string {
    const bits = this.end > 0 ? Math.max(0, position - this.end) : 0;
    const line = (count: number, unit: string): string =>
      count > 0 ? `/* XXX ${String(count).padStart(2)}-${`${unit} ${name}`.padEnd(14)} */\n` : '';
    return line(bits % 8, 'bit') + line(Math.floor(bits / 8), 'byte');
  }

  private number(value: number): string {
    return this.inHex ? hex(value, 4) : String(value).padStart(6);
  }
}

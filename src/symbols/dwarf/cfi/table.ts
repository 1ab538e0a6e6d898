import { FormatError } from '../../../support/errors.ts';
import { lazy } from '../../../support/lazy.ts';
import type { ElfFile } from '../../elf/file.ts';
import { countLeading, holds, RangeMap } from '../../search.ts';
import { EntryReader, type FrameEntry } from './entries.ts';
import { EH_PE, readEncodedNumber } from './pointers.ts';

type Search = (address: bigint) => FrameEntry | undefined;

/** Finds the call-frame information for a link-time address in one section. */
export class FrameTable {
  private readonly address: bigint;
  private readonly size: number;
  private readonly reader: EntryReader;
  private readonly search = lazy(() => this.guard(() => this.linkerTable()) ?? this.scan());
  private complained = false;

  constructor(
    private readonly file: ElfFile,
    private readonly name: '.eh_frame' | '.debug_frame',
  ) {
    const cursor = file.pagedCursor(name);
    this.address = file.section(name)?.start ?? 0n;
    this.size = cursor.end;
    this.reader = new EntryReader(cursor, this.address, file.platform.addressSize);
  }

  /** Decodes the entry that covers `address`. A damaged entry is as good as none. */
  withEntryAt<T>(address: bigint, decode: (entry: FrameEntry) => T): T | undefined {
    return this.guard(() => {
      const entry = this.search()(address);
      return entry && holds(entry, address) ? decode(entry) : undefined;
    });
  }

  private guard<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      if (!this.complained) this.file.complain(`Dwarf Error: ${error.message}`);
      this.complained = true;
      return undefined;
    }
  }

  /** The sorted table in .eh_frame_hdr, in the one layout that linkers write. */
  private linkerTable(): Search | undefined {
    const section = this.name === '.eh_frame' && this.file.section('.eh_frame_hdr');
    if (!section) return undefined;
    const cursor = this.file.pagedCursor(section.name);
    const [version, pointerEncoding, countEncoding, tableEncoding] = cursor.bytes(4);
    if (version !== 1 || countEncoding === EH_PE.omit || tableEncoding !== (EH_PE.datarel | EH_PE.sdata4))
      return undefined;
    const { addressSize } = this.file.platform;
    readEncodedNumber(cursor, pointerEncoding, addressSize);
    const count = Number(readEncodedNumber(cursor, countEncoding, addressSize));
    const first = cursor.offset;
    if (first + count * 8 > cursor.end) throw cursor.error('unexpected end of data');
    const field = (row: number, column: number): number =>
      cursor.seek(first + row * 8 + column * 4).u32() | 0;
    return (address) => {
      const wanted = Number(address - section.start);
      const row = countLeading(count, (each) => field(each, 0) <= wanted) - 1;
      return row < 0
        ? undefined
        : this.reader.read(Number(section.start - this.address) + field(row, 1)).entry;
    };
  }

  private scan(): Search {
    const entries: FrameEntry[] = [];
    const code = this.file.sections.filter(({ executable }) => executable);
    this.guard(() => {
      for (let offset = 0; offset < this.size;) {
        const { entry, next } = this.reader.read(offset);
        // The entries of functions that the linker discarded are left at address 0.
        if (entry && code.some((section) => holds(section, entry.start))) entries.push(entry);
        offset = next;
      }
    });
    const map = new RangeMap(entries);
    return (address) => map.at(address);
  }
}

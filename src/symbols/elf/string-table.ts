import { lazy } from '../../support/lazy.ts';
import { decodeText, encodeText } from '../../support/text.ts';
import { occurrences } from '../search.ts';
import type { ElfFile } from './file.ts';
import type { SectionHeader } from './headers.ts';
import { PagedBytes } from './paged.ts';

const WINDOW_SIZE = 1 << 18;
/** Fresh memory for a whole table costs as much as reading it this often through one window. */
const MOST_PASSES = 24;
const VERSION_MARK = '@';

/** The names of a symbol table. A large one is searched where it lies, and only the names that are found are kept. */
export class StringTable {
  private readonly pages: PagedBytes;
  private passesLeft: number;
  private readonly window = lazy(() => new Uint8Array(2 * WINDOW_SIZE));

  constructor(
    private readonly file: ElfFile,
    private readonly section: SectionHeader | undefined,
  ) {
    const isLarge = section !== undefined && section.size > 4 * WINDOW_SIZE && file.isWorthPaging(section);
    this.pages = isLarge ? file.pagedFromDisk(section) : new PagedBytes(file.contents(section));
    this.passesLeft = isLarge ? MOST_PASSES : 0;
  }

  /** Empty for one that is not wholly in the table. */
  at(offset: number): string {
    const { pages } = this;
    pages.needString(offset);
    return decodeText(pages.data.subarray(offset, Math.max(pages.data.indexOf(0, offset), 0)));
  }

  /** Where `name` stands, whole or before a version. It may be the tail of a longer string. */
  offsetsOf(name: string): number[] {
    const [plain, versioned, mark] = [`${name}\0`, name + VERSION_MARK, VERSION_MARK].map(encodeText);
    return this.search(plain.length, (bytes) => [
      ...occurrences(bytes, plain),
      ...(occurrences(bytes, mark).next().done ? [] : occurrences(bytes, versioned)),
    ]);
  }

  /** The starts of the strings that have `text` in them. */
  containing(text: string): Set<number> {
    const wanted = encodeText(text);
    const found = this.search(wanted.length, (bytes) => [...occurrences(bytes, wanted)]);
    return new Set(found.map((offset) => this.startOf(offset)));
  }

  /** A page that is not there yet reads as NULs, so a NUL counts only once its page is. */
  private startOf(offset: number): number {
    const { pages } = this;
    for (let at = offset; at >= 0; at = pages.data.lastIndexOf(0, at)) {
      pages.need(at, at + 1);
      if (pages.data[at] === 0) return at + 1;
    }
    return 0;
  }

  /** `find` gives the offsets of matches that are `length` long. Windows overlap, so that no match is cut. */
  private search(length: number, find: (bytes: Uint8Array) => number[]): number[] {
    const { section } = this;
    if (!section || length > WINDOW_SIZE || this.passesLeft-- <= 0) return find(this.pages.all());
    const found: number[][] = [];
    for (let start = 0; start < section.size; start += WINDOW_SIZE) {
      const size = Math.min(WINDOW_SIZE + length - 1, section.size - start);
      const bytes = this.file.source.read(section.fileOffset + start, size, this.window().subarray(0, size));
      found.push(find(bytes).map((offset) => start + offset));
    }
    return found.flat();
  }
}

import { Cursor } from '../../support/cursor.ts';
import { DebuggerError, FormatError } from '../../support/errors.ts';
import { cached } from '../../support/lazy.ts';
import type { Platform } from '../model.ts';
import { inflateGnuSection, inflateSection, readPacking, type Packing } from './compression.ts';
import {
  ET,
  MAX_SECTION_SIZE,
  PT,
  readHeaders,
  readPart,
  SHT,
  type ProgramHeader,
  type SectionHeader,
} from './headers.ts';
import { findBuildId } from './notes.ts';
import { PagedBytes, PagedCursor, sparseBytes } from './paged.ts';
import { layOut, linkedContents, type Placement } from './relocatable.ts';
import type { ByteSource } from './source.ts';

const NOTHING = new Uint8Array(0);
/** A smaller section is read at once. */
const WORTH_PAGING = 1 << 17;

/** An ELF file, whose sections are read when first asked for. */
export class ElfFile {
  readonly platform: Platform;
  readonly type: number;
  readonly entry: bigint;
  readonly machineFlags: number;
  readonly sections: readonly SectionHeader[];
  readonly segments: readonly ProgramHeader[];
  /** Offers the sections that can be had in part. */
  pageSource?: (name: string) => PagedBytes | undefined;
  private readonly pages = new Map<string, PagedBytes>();
  private readonly loaded = new Map<SectionHeader, Uint8Array>();
  private readonly byName = new Map<string, SectionHeader>();

  /** Takes over `source`, and closes it if it is not an ELF file. */
  constructor(
    readonly source: ByteSource,
    private readonly warn: (message: string) => void,
    placement?: Placement,
  ) {
    try {
      const headers = readHeaders(source);
      this.platform = headers.platform;
      this.type = headers.type;
      this.entry = headers.entry;
      this.machineFlags = headers.machineFlags;
      this.sections = headers.type === ET.REL ? layOut(headers.sections, placement) : headers.sections;
      this.segments = headers.segments;
    } catch (error) {
      source.close();
      if (!(error instanceof FormatError)) throw error;
      throw new DebuggerError(`"${source.name}": not in executable format: file format not recognized`);
    }
    for (const section of this.sections.toReversed())
      if (section.hasContents && section.size > 0)
        this.byName.set(section.name.replace(/^\.zdebug/, '.debug'), section);
  }

  /** The section of that name, if it has contents. */
  section(name: string): SectionHeader | undefined {
    return this.byName.get(name);
  }

  /** A section's bytes, inflated. A missing section is empty, and so is a damaged one, after a warning. */
  contents(section: SectionHeader | undefined): Uint8Array {
    if (!section?.hasContents) return NOTHING;
    return cached(this.loaded, section, () => this.guard(NOTHING, () => this.load(section)));
  }

  cursor(section: SectionHeader | undefined, name = section?.name ?? 'a missing section'): Cursor {
    return new Cursor(this.contents(section), this.platform.byteOrder, name);
  }

  cursorNamed(name: string): Cursor {
    return this.cursor(this.section(name), name);
  }

  /** A section of which the caller will ask for the parts that it reads. */
  paged(name: string): PagedBytes {
    const section = this.section(name);
    if (this.offered(name) === undefined && section && this.isWorthPaging(section))
      this.pages.set(name, this.pagedFromDisk(section));
    return this.pages.get(name) ?? new PagedBytes(this.contents(section));
  }

  /** For a section of which little is read. */
  pagedCursor(name: string): Cursor {
    return new PagedCursor(this.paged(name), this.platform.byteOrder, name);
  }

  /** For a section that is not compressed. */
  pagedFromDisk({ fileOffset, size }: SectionHeader): PagedBytes {
    return new PagedBytes(sparseBytes(size), (pages, offset) => {
      const bytes = this.source.read(fileOffset + offset, pages.length, pages);
      if (bytes !== pages) pages.set(bytes);
    });
  }

  /** Undefined unless the section is compressed, and has a sound header. */
  packing(section: SectionHeader): Packing | undefined {
    const { addressSize, byteOrder } = this.platform;
    const length = 3 * addressSize;
    if (!section.compressed || section.size < length || !this.holds(section)) return undefined;
    const header = new Cursor(this.source.read(section.fileOffset, length), byteOrder, section.name);
    return readPacking(header, addressSize, section);
  }

  /** A section's size once inflated, unless its headers are damaged. */
  soundSize(section: SectionHeader): number | undefined {
    if (section.compressed) return this.packing(section)?.size;
    return this.holds(section) ? section.size : undefined;
  }

  /** Runs a parser. Bad bytes give `fallback` and a warning. */
  guard<T>(fallback: T, parse: () => T): T {
    try {
      return parse();
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      this.complain(error.message);
      return fallback;
    }
  }

  complain(problem: string): void {
    this.warn(`${problem} [in module ${this.source.name}]`);
  }

  interpreter(): string | undefined {
    const segment = this.segments.find(({ type, fileSize }) => type === PT.INTERP && fileSize > 0);
    return (
      segment && this.guard(undefined, () => this.segmentCursor(segment, 'the interpreter name').string())
    );
  }

  buildId(): string | undefined {
    return this.guard(undefined, () => {
      const section = this.section('.note.gnu.build-id');
      if (section) return findBuildId(this.cursor(section));
      const notes = this.sections.length
        ? this.sections.filter(({ type }) => type === SHT.NOTE).map((each) => this.cursor(each))
        : this.segments
            .filter(({ type }) => type === PT.NOTE)
            .map((each) => this.segmentCursor(each, 'a note'));
      return notes.map(findBuildId).find((id) => id !== undefined);
    });
  }

  private segmentCursor(segment: ProgramHeader, what: string): Cursor {
    const bytes = readPart(this.source, segment.fileOffset, segment.fileSize, what);
    return new Cursor(bytes, this.platform.byteOrder, what);
  }

  private holds({ fileOffset, size }: SectionHeader): boolean {
    return size <= MAX_SECTION_SIZE && fileOffset + size <= this.source.size;
  }

  isWorthPaging(section: SectionHeader): boolean {
    const isAsOnDisk = !section.compressed && !section.name.startsWith('.zdebug') && this.type !== ET.REL;
    return isAsOnDisk && section.size >= WORTH_PAGING && this.holds(section) && !this.loaded.has(section);
  }

  private offered(name: string): PagedBytes | undefined {
    const pages = this.pages.get(name) ?? this.pageSource?.(name);
    if (pages) this.pages.set(name, pages);
    return pages;
  }

  private load(section: SectionHeader): Uint8Array {
    const pages = section === this.section(section.name) ? this.offered(section.name) : undefined;
    const bytes = pages?.all() ?? this.unpacked(section);
    return this.type === ET.REL ? linkedContents(this, section, bytes) : bytes;
  }

  /** Reads and inflates a section afresh. */
  unpacked({ name, fileOffset, size, compressed }: SectionHeader): Uint8Array {
    const bytes = readPart(this.source, fileOffset, size, `section ${name}`);
    const { byteOrder, addressSize } = this.platform;
    if (compressed) return inflateSection(new Cursor(bytes, byteOrder, name), addressSize);
    return name.startsWith('.zdebug') ? inflateGnuSection(new Cursor(bytes, 'big', name)) : bytes;
  }
}

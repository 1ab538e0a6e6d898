import { Cursor } from '../../support/cursor.ts';
import { DebuggerError, FormatError } from '../../support/errors.ts';
import { cached } from '../../support/lazy.ts';
import type { Platform } from '../model.ts';
import { inflateGnuSection, inflateSection } from './compression.ts';
import { ET, PT, readHeaders, readPart, SHT, type ProgramHeader, type SectionHeader } from './headers.ts';
import { findBuildId } from './notes.ts';
import { layOut, linkedContents, type Placement } from './relocatable.ts';
import type { ByteSource } from './source.ts';

const NOTHING = new Uint8Array(0);

/** An ELF file, whose sections are read when first asked for. */
export class ElfFile {
  readonly platform: Platform;
  readonly type: number;
  readonly entry: bigint;
  readonly machineFlags: number;
  readonly sections: readonly SectionHeader[];
  readonly segments: readonly ProgramHeader[];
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

  private load(section: SectionHeader): Uint8Array {
    const bytes = this.inflated(section);
    return this.type === ET.REL ? linkedContents(this, section, bytes) : bytes;
  }

  private inflated({ name, fileOffset, size, compressed }: SectionHeader): Uint8Array {
    const bytes = readPart(this.source, fileOffset, size, `section ${name}`);
    const { byteOrder, addressSize } = this.platform;
    if (compressed) return inflateSection(new Cursor(bytes, byteOrder, name), addressSize);
    return name.startsWith('.zdebug') ? inflateGnuSection(new Cursor(bytes, 'big', name)) : bytes;
  }
}

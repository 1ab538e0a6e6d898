import { endianness } from 'node:os';
import { lazy } from '../../support/lazy.ts';
import type { DebugInfo } from '../dwarf/debug-info.ts';
import type { Inflated } from '../elf/checkpoints.ts';
import { ET, type SectionHeader } from '../elf/headers.ts';
import { PagedBytes } from '../elf/paged.ts';
import { COLUMN_NAMES, type LazyColumns } from '../index/columns.ts';
import { indexWhole, LARGE_SECTION, type WholeIndex } from '../index/whole-index.ts';
import type { OpenOptions } from '../options.ts';
import type { CacheEntry, EntryWriter } from './entry.ts';
import { readColumns, readHeads, readSection, writeHeads, writeSection } from './parts.ts';

const INFO = '.debug_info';
/** The sections that are read in part. */
const PAGED_SECTIONS = [INFO, '.debug_str', '.debug_abbrev', '.debug_line'];
/** These are read whole, and a large file's would cost its first session too much to store. */
const LIST_SECTIONS = ['.debug_aranges', '.debug_loclists', '.debug_rnglists', '.debug_loc', '.debug_ranges'];
/** A smaller .debug_info is read about as quickly as an entry. */
const WORTH_KEEPING = { compressed: 1 << 19, plain: 4 << 20 };
/** A file that was linked more recently is likely to be linked again before its entry has paid. */
const SETTLED_MS = 3_600_000;

/** Gives a sizeable file its whole index and its inflated sections: from the cache, or by one pass that fills it. */
export class IndexStore {
  private readonly folder = lazy(() => this.options.indexCache?.());
  private readonly id = lazy(() => this.info.file.buildId());
  private readonly entry = lazy(() => {
    const id = this.id();
    return (this.opened = id ? this.folder()?.open(id, this.stamp) : undefined);
  });
  private readonly stored = lazy(() => {
    const entry = this.entry();
    return entry && readColumns(entry);
  });
  private hasLostRows = false;
  private opened?: CacheEntry;
  private built?: WholeIndex;
  private state: 'untried' | 'building' | 'tried' = 'untried';

  private constructor(
    private readonly info: DebugInfo,
    private readonly section: SectionHeader,
    /** Too large for a look-up to search its bytes. */
    readonly isLarge: boolean,
    private readonly options: OpenOptions,
  ) {
    info.file.pageSource = (name) => this.pagesOf(name);
    info.storedHeads = lazy(() => {
      const entry = this.entry();
      return entry && readHeads(entry);
    });
  }

  /** Undefined for a file that is small, or whose entries are not all in its own .debug_info. */
  static of(info: DebugInfo, options: OpenOptions): IndexStore | undefined {
    const { file } = info;
    const section = file.section(INFO);
    if (section?.name !== INFO || !file.source.stamp || file.type === ET.REL || info.hasOtherSections)
      return undefined;
    const size = file.soundSize(section) ?? 0;
    return size < WORTH_KEEPING[section.compressed ? 'compressed' : 'plain']
      ? undefined
      : new IndexStore(info, section, size >= LARGE_SECTION, options);
  }

  /** The index, if it needs no building. */
  ready(): LazyColumns | undefined {
    return this.built?.columns ?? (this.hasLostRows ? undefined : this.stored());
  }

  /** The index, if to build it now is better than to search the file's bytes for one name. */
  worthwhile(): LazyColumns | undefined {
    const isSettled = Date.now() - (this.info.file.source.modified ?? 0) > SETTLED_MS;
    return this.isLarge || isSettled ? this.build(this.isLarge)?.columns : undefined;
  }

  /** Undefined if the file turns out to need the ordinary reader. */
  columns(): LazyColumns | undefined {
    return this.ready() ?? this.build(true)?.columns;
  }

  /** The stored index has turned out to be damaged. */
  forget(): void {
    this.hasLostRows = true;
  }

  close(): void {
    this.opened?.close();
  }

  private get keptSections(): readonly string[] {
    return this.isLarge ? PAGED_SECTIONS : [...PAGED_SECTIONS, ...LIST_SECTIONS];
  }

  private get stamp(): string {
    return `${this.info.file.source.stamp} ${endianness()}`;
  }

  private pagesOf(name: string): PagedBytes | undefined {
    const { file } = this.info;
    const section = file.section(name);
    if (section?.name !== name || !this.keptSections.includes(name) || !file.soundSize(section))
      return undefined;
    if (!section.compressed) return file.pagedFromDisk(section);
    const entry = this.built ? undefined : this.entry();
    const stored = entry && readSection(entry, file, section);
    if (stored) return stored;
    // Where .debug_info must be inflated anyway, the index is cheap if there is a second core or a next time.
    const inflated = (name === INFO ? this.build(this.isLarge) : this.built)?.inflated.get(name);
    return inflated && new PagedBytes(inflated.bytes);
  }

  private build(evenIfNotKept: boolean): WholeIndex | undefined {
    if (this.state !== 'untried') return this.built;
    const id = this.id();
    const writer = id ? this.folder()?.create(id, this.stamp) : undefined;
    if (!writer && !evenIfNotKept) return undefined;
    this.state = 'building';
    try {
      this.built = indexWhole(
        this.info,
        this.section,
        this.options,
        (strings) => writer && this.writeTables(writer, strings),
      );
      this.state = 'tried';
      if (this.built && writer) this.write(writer, this.built);
      return this.built;
    } finally {
      if (this.state === 'building') this.state = 'untried';
      writer?.close();
    }
  }

  private writeTables(writer: EntryWriter, strings: Inflated | undefined): void {
    const { file } = this.info;
    for (const name of this.keptSections) {
      const section = file.section(name);
      if (!section?.compressed || name === INFO) continue;
      const kept = name === '.debug_str' && strings ? strings : { bytes: file.contents(section) };
      // A damaged section is left out, so that it draws its warning each time.
      if (kept.bytes.length > 0) writeSection(writer, name, kept);
    }
  }

  private write(writer: EntryWriter, { columns, starts, inflated }: WholeIndex): void {
    const { file } = this.info;
    const info = inflated.get(INFO);
    if (info) writeSection(writer, INFO, info);
    writeHeads(writer, file.paged(INFO), starts);
    for (const name of COLUMN_NAMES) writer.append(name, columns[name]);
    writer.commit();
    this.folder()?.trim();
  }
}

import { lazy } from '../support/lazy.ts';
import { IndexStore } from './cache/index-store.ts';
import { FrameTable } from './dwarf/cfi/table.ts';
import { DebugInfo } from './dwarf/debug-info.ts';
import { UnitMap } from './dwarf/unit-map.ts';
import { Companions } from './elf/companions.ts';
import type { ElfFile } from './elf/file.ts';
import { LinkerSymbols } from './elf/linker-symbols.ts';
import { offsetTableSlots } from './elf/plt.ts';
import { NameIndex } from './index/name-index.ts';
import type { OpenOptions } from './options.ts';

/** A file's DWARF, and the two ways into it. */
export interface Dwarf {
  readonly info: DebugInfo;
  readonly unitMap: UnitMap;
  readonly index: NameIndex;
}

/** All that is known of a file wherever it is loaded. Its modules share it, and its addresses are link-time. */
export class ObjectFile {
  readonly buildId = lazy(() => this.file.buildId());
  readonly interpreter = lazy(() => this.file.interpreter());
  readonly debugFile = lazy(() => this.openDebugFile());
  readonly dwarf = lazy(() => this.openDwarf());
  readonly offsetTableSlots = lazy(() => this.file.guard(undefined, () => offsetTableSlots(this.file)));
  readonly linkerSymbols: LinkerSymbols;
  readonly exceptionFrames = lazy(() => new FrameTable(this.file, '.eh_frame'));
  readonly debugFrames = lazy(() => {
    const holder = this.file.section('.debug_frame') ? this.file : this.debugFile();
    return holder && new FrameTable(holder, '.debug_frame');
  });
  private readonly companions: Companions;
  private store?: IndexStore;

  constructor(
    readonly file: ElfFile,
    readonly options: OpenOptions,
  ) {
    this.companions = new Companions(file, options);
    this.linkerSymbols = new LinkerSymbols(file, () => this.debugFile() ?? this.companions.embedded());
  }

  isStale(): boolean {
    return this.file.source.isStale() || this.companions.isStale();
  }

  close(): void {
    this.file.source.close();
    this.companions.close();
    this.store?.close();
  }

  private openDebugFile(): ElfFile | undefined {
    const wanted = !this.options.withoutDebugInfo && !this.file.section('.debug_info');
    return wanted ? this.companions.debugFile() : undefined;
  }

  private openDwarf(): Dwarf | undefined {
    const file = this.debugFile() ?? this.file;
    if (this.options.withoutDebugInfo || !file.section('.debug_info')) return undefined;
    const info = new DebugInfo(file, this.companions, this.options.interrupt, this.options.quibble);
    this.store = IndexStore.of(info, this.options);
    const index = new NameIndex(info, this.linkerSymbols, this.options, this.store);
    return { info, unitMap: new UnitMap(info), index };
  }
}

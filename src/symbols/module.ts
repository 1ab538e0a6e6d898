import { MemoryError } from '../support/errors.ts';
import { cached, lazy } from '../support/lazy.ts';
import { outOfLineFunction } from './code.ts';
import { unwindRow } from './dwarf/cfi/rows.ts';
import { DebugFacts } from './dwarf/facts/debug-facts.ts';
import type { SourceUnit } from './dwarf/facts/source-unit.ts';
import { ET, PT, readPart, SHT } from './elf/headers.ts';
import { symbolKey } from './elf/linker-symbols.ts';
import { formatName } from './elf/machines.ts';
import { mappingAt } from './elf/mapping-symbols.ts';
import type { ElfSymbol } from './elf/symbol-table.ts';
import type {
  AddressRange,
  FunctionSymbol,
  LineEntry,
  LinkerSymbol,
  Module,
  NameKind,
  NameSort,
  Platform,
  ProgramSymbol,
  Scope,
  Section,
  Segment,
  SourceFile,
  Unit,
  UnwindRow,
} from './model.ts';
import { FunctionPattern } from './names/matcher.ts';
import { readableName } from './names/readable.ts';
import type { ObjectFile } from './object-file.ts';
import { holds, shifted } from './search.ts';

const TABLES: readonly number[] = [SHT.SYMTAB, SHT.STRTAB, SHT.REL, SHT.RELA];

/** An object file seen at one load bias. */
export class ElfModule implements Module {
  readonly path: string;
  readonly platform: Platform;
  readonly positionIndependent: boolean;
  readonly isLinked: boolean;
  readonly entry: bigint;
  readonly dynamic?: AddressRange;
  readonly sections: readonly Section[];
  readonly segments: readonly Segment[];
  private hidden: ReadonlySet<Section> = new Set();
  private readonly symbols = new Map<string, LinkerSymbol>();
  private readonly symbolsByAddress = new Map<bigint, LinkerSymbol | undefined>();
  private readonly rows = new Map<bigint, UnwindRow | undefined>();
  private readonly facts = lazy(() => {
    const dwarf = this.object.dwarf();
    return dwarf && new DebugFacts(this, dwarf.info, dwarf.unitMap, dwarf.index);
  });

  constructor(
    private readonly object: ObjectFile,
    readonly bias: bigint,
  ) {
    const { file } = object;
    this.path = file.source.name;
    this.platform = file.platform;
    this.positionIndependent = file.type === ET.DYN;
    this.isLinked = file.type !== ET.REL;
    this.entry = file.entry + bias;
    this.sections = file.sections
      .slice(1)
      .filter(({ allocated, type }) => allocated || !TABLES.includes(type))
      .map((section) => (section.allocated ? { ...section, ...shifted(section, bias) } : section));
    const segments = file.segments.map((segment) => ({ ...segment, ...shifted(segment, bias) }));
    this.segments = segments.filter(({ type }) => type === PT.LOAD);
    const dynamic = segments.find(({ type }) => type === PT.DYNAMIC);
    this.dynamic = dynamic && { start: dynamic.start, end: dynamic.end };
  }

  get machineFlags(): number {
    return this.object.file.machineFlags;
  }

  get format(): string {
    return formatName(this.platform);
  }

  get debugPath(): string | undefined {
    return this.object.debugFile()?.source.name;
  }

  get buildId(): string | undefined {
    return this.object.buildId();
  }

  get interpreter(): string | undefined {
    return this.object.interpreter();
  }

  get hasDebugInfo(): boolean {
    return this.object.dwarf() !== undefined;
  }

  relocated(bias: bigint): Module {
    return bias === this.bias ? this : new ElfModule(this.object, bias);
  }

  isStale(): boolean {
    return this.object.isStale();
  }

  close(): void {
    this.object.close();
  }

  hideSections(sections: ReadonlySet<Section>): void {
    this.hidden = sections;
    this.symbolsByAddress.clear();
    this.rows.clear();
  }

  sectionAt(address: bigint): Section | undefined {
    const holdsIt = (section: Section): boolean =>
      section.allocated && !section.threadLocal && holds(section, address);
    const first = this.sections.find(holdsIt);
    if (!first || !this.hidden.has(first)) return first;
    return this.sections.find((section) => holdsIt(section) && !this.hidden.has(section)) ?? first;
  }

  readMemory(address: bigint, length: number): Uint8Array {
    const section =
      this.sectionAt(address) ??
      this.sections.find((each) => each.threadLocal && each.hasContents && holds(each, address));
    if (!section) return new Uint8Array(0);
    const count = Math.min(length, Number(section.end - address));
    if (!section.hasContents) return new Uint8Array(count);
    const offset = section.fileOffset + Number(address - section.start);
    return readPart(this.object.file.source, offset, count, `section ${section.name} of ${this.path}`);
  }

  contentsOf({ name, fileOffset, start, end }: Section): Uint8Array {
    return readPart(
      this.object.file.source,
      fileOffset,
      Number(end - start),
      `section ${name} of ${this.path}`,
    );
  }

  writeMemory(address: bigint, bytes: Uint8Array): void {
    const section = this.sectionAt(address);
    const { source } = this.object.file;
    if (!section?.hasContents) throw new MemoryError(address);
    if (address + BigInt(bytes.length) > section.end) throw new MemoryError(section.end);
    const offset = section.fileOffset + Number(address - section.start);
    if (offset + bytes.length > source.size) throw new MemoryError(address);
    source.write(offset, bytes);
  }

  linkerSymbolAt(address: bigint): LinkerSymbol | undefined {
    const section = this.sectionAt(address);
    if (!section) return undefined;
    return cached(this.symbolsByAddress, address, () => {
      const symbol = this.object.linkerSymbols.at(address - this.bias, section.name);
      return symbol && this.place(symbol);
    });
  }

  mappingAt(address: bigint): string | undefined {
    const section = this.sectionAt(address);
    return (
      section &&
      mappingAt(this.object.linkerSymbols.mappings(), address - this.bias, section.start - this.bias)
    );
  }

  linkerSymbolsNamed(name: string): LinkerSymbol[] {
    return this.object.linkerSymbols.named(name).map((symbol) => this.place(symbol));
  }

  linkerSymbolsMatching(pattern: FunctionPattern): LinkerSymbol[] {
    const candidates = this.object.linkerSymbols.mangledWith(pattern.landmark);
    return candidates
      .filter(({ name }) => pattern.mayMatchMangled(name))
      .map((symbol) => this.place(symbol))
      .filter(({ fullName }) => pattern.matches(fullName));
  }

  stubsMatching(pattern: FunctionPattern): LinkerSymbol[] {
    const stubs = this.object.linkerSymbols.stubsWith(pattern.landmark).map((symbol) => this.place(symbol));
    return stubs.filter(({ fullName }) => pattern.matches(fullName.replace(/@plt$/, '')));
  }

  *linkerSymbols(): Iterable<LinkerSymbol> {
    for (const symbol of this.object.linkerSymbols.all()) {
      this.object.options.interrupt.poll();
      yield this.place(symbol);
    }
  }

  slotFor(name: string): bigint | undefined {
    const slot = this.object.offsetTableSlots()?.get(name);
    return slot === undefined ? slot : slot + this.bias;
  }

  unwindRowAt(pc: bigint): UnwindRow | undefined {
    return cached(this.rows, pc, () => {
      const address = pc - this.bias;
      for (const open of [this.object.exceptionFrames, this.object.debugFrames]) {
        const row = open()?.withEntryAt(address, (entry) =>
          this.isOwnEntry(entry, pc) ? unwindRow(entry, address, this) : undefined,
        );
        if (row) return row;
      }
      return undefined;
    });
  }

  unitAt(pc: bigint): Unit | undefined {
    return this.sourceUnitAt(pc);
  }

  scopeAt(pc: bigint): Scope | undefined {
    return this.sourceUnitAt(pc)?.scope.innermostAt(pc);
  }

  lineAt(pc: bigint): LineEntry | undefined {
    return this.sourceUnitAt(pc)?.lineAt(pc);
  }

  units(): readonly Unit[] {
    return this.facts()?.units() ?? [];
  }

  readAll(): void {
    this.object.dwarf()?.index.names('function');
    for (const unit of this.units()) unit.readAll();
  }

  symbolsNamed(name: string, sort?: NameSort): Iterable<ProgramSymbol> {
    return this.facts()?.symbolsNamed(name, sort) ?? [];
  }

  functionsNamed(name: string | FunctionPattern): FunctionSymbol[] {
    return this.facts()?.functionsNamed(typeof name === 'string' ? new FunctionPattern(name) : name) ?? [];
  }

  names(kind: NameKind, accept: (name: string) => boolean): string[] {
    return (
      this.object
        .dwarf()
        ?.index.names(kind)
        .filter((name) => accept(name)) ?? []
    );
  }

  sourceFilesNamed(name: string): SourceFile[] {
    return this.facts()?.sourceFilesNamed(name) ?? [];
  }

  private isContested(address: bigint): boolean {
    return this.hidden.size > 0 && [...this.hidden].some((section) => holds(section, address));
  }

  /** Where overlays share an address, the unit is the one that has the function that the symbol table names. */
  private sourceUnitAt(pc: bigint): SourceUnit | undefined {
    const facts = this.facts();
    if (!this.isContested(pc)) return facts?.unitAt(pc);
    const symbol = this.linkerSymbolAt(pc);
    const hasIt = ({ scope }: SourceUnit): boolean => {
      const found = outOfLineFunction(scope.innermostAt(pc));
      return found !== undefined && (found.linkageName ?? found.name) === symbol?.name;
    };
    return facts?.units().find(hasIt);
  }

  /** An unwind entry may be that of another overlay's function. */
  private isOwnEntry({ start, end }: AddressRange, pc: bigint): boolean {
    if (!this.isContested(pc)) return true;
    const symbol = this.linkerSymbolAt(pc);
    return symbol?.address === start + this.bias && BigInt(symbol.size) === end - start;
  }

  private place(symbol: ElfSymbol): LinkerSymbol {
    return cached(this.symbols, symbolKey(symbol), () => {
      const { name, size, kind, global, section: home } = symbol;
      const moves = kind !== 'absolute' && kind !== 'thread-local';
      // The symbol may come from the debug file, which numbers its sections differently.
      const section =
        home &&
        this.sections.find((each) => each.name === home.name && each.start === home.start + this.bias);
      let fullName: string | undefined;
      return {
        name,
        get fullName() {
          return (fullName ??= readableName(name));
        },
        address: symbol.address + (moves ? this.bias : 0n),
        size,
        kind,
        global,
        section,
        module: this,
      };
    });
  }
}

import { cached, lazy } from '../../support/lazy.ts';
import { compareText } from '../../support/text.ts';
import type { ElfFile } from './file.ts';
import { SHT, type SectionHeader } from './headers.ts';
import { isPltSection, PLT_SUFFIX, pltSymbols } from './plt.ts';
import { SymbolTable, type ElfSymbol } from './symbol-table.ts';

const LARGE_TABLE = 1 << 20;

/** The same for each copy of a symbol that stands in several tables. */
export function symbolKey({ name, address }: ElfSymbol): string {
  return `${address} ${name}`;
}

function covers(symbol: ElfSymbol, address: bigint): boolean {
  return symbol.address <= address && address < symbol.address + BigInt(symbol.size);
}

/** A large .dynsym is not worth reading beside a .symtab that has kept its globals, unless it alone tells versions apart. */
function isRepeated(file: ElfFile, dynamic: SectionHeader): boolean {
  const full = file.sections.find(({ type }) => type === SHT.SYMTAB);
  if (!full || dynamic.size < LARGE_TABLE || file.section('.gnu.version_d')) return false;
  const globals = ({ size, info, entrySize }: SectionHeader): number => size - info * entrySize;
  // The counts differ by a few symbols that define nothing. One that `strip` has thinned lacks nearly all.
  return globals(full) >= 0.99 * globals(dynamic);
}

function tablesOf(file: ElfFile | undefined): SymbolTable[] {
  if (!file) return [];
  return file.sections
    .filter((each) => each.type === SHT.SYMTAB || (each.type === SHT.DYNSYM && !isRepeated(file, each)))
    .map((section) => new SymbolTable(file, section));
}

/** Merges tables, from an address downwards. Of the names for one address, gdb prefers the last in order. */
function* downFrom(tables: readonly SymbolTable[], address: bigint, section: string): Generator<ElfSymbol> {
  const walks = tables.map((table) => table.downFrom(address, section));
  const heads = walks.map((walk) => walk.next().value);
  for (;;) {
    const top = heads.reduce((most, head) => (head && head[0].address > most ? head[0].address : most), -1n);
    if (top < 0n) return;
    const group = new Map<string, ElfSymbol>();
    heads.forEach((head, index) => {
      if (head?.[0].address !== top) return;
      for (const symbol of head) group.set(symbol.name, symbol);
      heads[index] = walks[index].next().value;
    });
    yield* [...group.values()].sort((a, b) => compareText(b.name, a.name));
  }
}

/**
 * The nearest symbol that has a size wins if it covers the address, and so does the one before it,
 * which may enclose it. Failing that, a label after them stands for all that follows it.
 */
function bestAt(tables: readonly SymbolTable[], address: bigint, section: string): ElfSymbol | undefined {
  let label: ElfSymbol | undefined;
  let missed = false;
  for (const symbol of downFrom(tables, address, section)) {
    if (symbol.kind === 'thread-local') continue;
    if (covers(symbol, address)) return symbol;
    if (missed) break;
    if (symbol.size === 0) label ??= symbol;
    else missed = true;
  }
  return label;
}

/** The symbol tables of a file and of its separate debug file, as one. Addresses are link-time. */
export class LinkerSymbols {
  readonly mappings = lazy(() =>
    [...this.own(), ...this.separate()]
      .flatMap((table) => table.mappings())
      .sort((left, right) => Number(left.address - right.address)),
  );
  private readonly own = lazy(() => tablesOf(this.file));
  private readonly separate = lazy(() => tablesOf(this.debugFile()));
  private readonly stubs = lazy(() => pltSymbols(this.file));
  private readonly byIdentifier = new Map<string | undefined, readonly ElfSymbol[]>();
  private readonly byName = new Map<string, readonly ElfSymbol[]>();

  constructor(
    private readonly file: ElfFile,
    private readonly debugFile: () => ElfFile | undefined,
  ) {}

  at(address: bigint, sectionName: string): ElfSymbol | undefined {
    const stub = isPltSection(sectionName) && this.stubs().find((each) => covers(each, address));
    if (stub) return stub;
    const own = bestAt(this.own(), address, sectionName);
    // An exported name is better known than the internal aliases that the debug file adds.
    if (own?.address === address) return own;
    const separate = bestAt(this.separate(), address, sectionName);
    return separate && (!own || separate.address > own.address) ? separate : own;
  }

  /** Global before local, and the current version first. */
  named(name: string): readonly ElfSymbol[] {
    return cached(this.byName, name, () => {
      if (name.endsWith(PLT_SUFFIX)) return this.stubs().filter((stub) => stub.name === name);
      const rank = (symbol: ElfSymbol): number => (symbol.global ? 0 : 2) + (symbol.superseded ? 1 : 0);
      const found = [...this.own(), ...this.separate()].flatMap((table) => table.named(name));
      return [...distinct(found.filter((symbol) => symbol.name === name).sort((a, b) => rank(a) - rank(b)))];
    });
  }

  /** The mangled names that spell out an identifier, found without demangling any; with none, those of operators. */
  mangledWith(identifier: string | undefined): readonly ElfSymbol[] {
    return cached(this.byIdentifier, identifier, () => {
      const text = identifier === undefined ? '_Z' : `${Buffer.byteLength(identifier)}${identifier}`;
      const found = [...this.own(), ...this.separate()].flatMap((table) => table.containing(text));
      return [...distinct(found.filter(({ name }) => (identifier ? /^_[ZR]/ : /^_Z(St)?[a-z]/).test(name)))];
    });
  }

  /** The PLT stubs of such names. */
  stubsWith(identifier = ''): ElfSymbol[] {
    return this.stubs().filter(({ name }) => name.startsWith('_Z') && name.includes(identifier));
  }

  all(): Iterable<ElfSymbol> {
    return distinct(this.entries());
  }

  private *entries(): Generator<ElfSymbol> {
    for (const table of [...this.own(), ...this.separate()])
      for (let index = 0; index < table.count; index++) {
        const symbol = table.symbol(index);
        if (symbol) yield symbol;
      }
    yield* this.stubs();
  }
}

function* distinct(symbols: Iterable<ElfSymbol>): Generator<ElfSymbol> {
  const seen = new Set<string>();
  for (const symbol of symbols) {
    const key = symbolKey(symbol);
    if (seen.has(key)) continue;
    seen.add(key);
    yield symbol;
  }
}

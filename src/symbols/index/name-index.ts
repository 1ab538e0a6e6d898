import { cached, lazy } from '../../support/lazy.ts';
import { encodeText } from '../../support/text.ts';
import type { IndexStore } from '../cache/index-store.ts';
import type { DebugInfo } from '../dwarf/debug-info.ts';
import { symbolName } from '../dwarf/qualified-name.ts';
import type { DwarfUnit } from '../dwarf/unit.ts';
import type { LinkerSymbols } from '../elf/linker-symbols.ts';
import type { NameKind, NameSort } from '../model.ts';
import type { OpenOptions } from '../options.ts';
import {
  ANY_SCOPE,
  hashName,
  KIND,
  NO_SCOPE,
  scopeHashed,
  LostRows,
  type IndexColumns,
  type LazyColumns,
} from './columns.ts';
import { buildIndex } from './indexer.ts';
import { withProgress } from './progress.ts';
import { mayBorrowNames, spellingsIn, unitsMentioning } from './sieve.ts';

/** Below this size on disk, inflating costs too little to be worth avoiding. */
const COSTLY_SECTION = 1 << 16;
/** The cost of sieving the whole section, as a share of that of indexing it. */
const SIEVE_COST = 0.1;

/** The kinds of row that count once another entry completes them. */
const COMPLETED_BY_INSTANCE: Partial<Record<NameKind, number>> = {
  function: KIND.functionWithoutCode,
  variable: KIND.variableDeclaration,
};

function scopeNamed(name: string | undefined): number {
  if (name === '') return NO_SCOPE;
  const identifier = name && /^([\w$]+)(<.*>)?$/.exec(name)?.[1];
  return identifier ? scopeHashed(hashName(encodeText(identifier), 0)) : ANY_SCOPE;
}

function rowsHolding(column: Int32Array, value: number): number[] {
  const rows: number[] = [];
  for (let row = column.indexOf(value); row >= 0; row = column.indexOf(value, row + 1)) rows.push(row);
  return rows;
}

function rowsAmong(column: Int32Array, values: ReadonlySet<number>): number[] {
  // There can be millions of rows, and most are ruled out without asking the set.
  const endings = new Uint8Array(1 << 16);
  for (const value of values) endings[value & 0xffff] = 1;
  const rows: number[] = [];
  for (let row = 0; row < column.length; row++)
    if (endings[column[row] & 0xffff] && values.has(column[row])) rows.push(row);
  return rows;
}

/**
 * Finds entries of .debug_info by name. The first lookups index only the units that mention their
 * name. Once they would have cost as much as the whole index, that is built.
 */
export class NameIndex {
  private built?: LazyColumns;
  /** What lookups have cost so far, as a share of the cost of the whole index. */
  private spent = 0;
  private readonly borrowsNames = lazy(() => mayBorrowNames(this.info));
  private readonly found = new Map<string, readonly number[]>();
  private readonly partial = new Map<string, IndexColumns | undefined>();
  private readonly namesByKind = new Map<NameKind, readonly string[]>();

  constructor(
    private readonly info: DebugInfo,
    private readonly linkerSymbols: LinkerSymbols,
    private readonly options: OpenOptions,
    private readonly store?: IndexStore,
  ) {}

  private get columns(): LazyColumns {
    return (this.built ??= this.store?.columns() ?? this.indexOf(this.info.allUnits()));
  }

  private indexOf(units: readonly DwarfUnit[]): IndexColumns {
    const { info, options } = this;
    return withProgress(info.companions.program.source.name, options, (advance) =>
      buildIndex(info, units, advance),
    );
  }

  /**
   * The offsets, in order, of the file-scope definitions and the copies of functions that may have
   * that name. Hashes can collide, so the caller checks the name. `scope` is the last part of its qualifier,
   * which is empty at the top.
   */
  candidates(name: string, scope?: string, sort?: NameSort): readonly number[] {
    const wanted = scopeNamed(scope);
    return this.answer(this.found, `${wanted} ${sort} ${name}`, () => {
      const columns = this.isBuilt() ? this.columns : cached(this.partial, name, () => this.columnsFor(name));
      return columns ? this.search(columns, name, wanted, sort) : [];
    });
  }

  names(kind: NameKind): readonly string[] {
    return this.answer(this.namesByKind, kind, () => {
      const { offsets, kinds, strings, origins } = this.columns;
      for (const column of ['offsets', 'kinds', 'strings', 'origins'] as const) this.columns.need?.(column);
      const completed = new Set(kind in COMPLETED_BY_INSTANCE ? origins : []);
      const seen = new Set<number>();
      const names = new Set<string>();
      for (let row = 0; row < kinds.length; row++) {
        const counts =
          kinds[row] === KIND[kind] ||
          (kinds[row] === KIND.tag && kind === 'type') ||
          (kinds[row] === COMPLETED_BY_INSTANCE[kind] && completed.has(offsets[row]));
        if (!counts || seen.has(strings[row])) continue;
        this.info.interrupt.poll();
        const unit = this.info.unitHolding(offsets[row]);
        // The same text can be another name in another namespace.
        if (strings[row] >= 0 && !unit?.hasNamespaces) seen.add(strings[row]);
        const name = unit?.guard(undefined, () => symbolName(unit.dieAt(offsets[row] - unit.base)));
        if (name) names.add(name);
      }
      return [...names];
    });
  }

  /** Works something out once, and again from the file itself if the cache lets it down. */
  private answer<K, V>(known: Map<K, V>, key: K, find: () => V): V {
    return cached(known, key, () => {
      try {
        return find();
      } catch (error) {
        if (!(error instanceof LostRows)) throw error;
        this.store?.forget();
        this.built = this.store?.columns();
        return find();
      }
    });
  }

  /** Rows among which are all of those with that name. */
  private columnsFor(name: string): IndexColumns | undefined {
    if (this.isSurelyAbsent(name)) return undefined;
    const units = this.store?.worthwhile() ? undefined : this.sieve(name);
    if (units?.length === 0) return undefined;
    return units && !this.isBuilt() ? this.indexOf(units) : this.columns;
  }

  private isBuilt(): boolean {
    return (this.built ?? this.store?.ready()) !== undefined;
  }

  /**
   * Spares inflating and indexing a large library to learn that it lacks a name. Compilers put every
   * name in .debug_str that is longer than a reference to it; assemblers may not, but their names
   * are linker symbols too.
   */
  private isSurelyAbsent(name: string): boolean {
    const { file } = this.info;
    const section = file.section('.debug_info');
    if (!section?.compressed || section.size < COSTLY_SECTION || !file.section('.debug_str')) return false;
    const is64Bit = (): boolean =>
      file
        .cursorNamed('.debug_aranges')
        .data.subarray(0, 4)
        .every((byte) => byte === 0xff);
    if (name.length < 4 || (name.length < 8 && is64Bit())) return false;
    // This is known sooner, and .debug_str can then be inflated at the same time as .debug_info.
    if (this.store?.isLarge && this.linkerSymbols.mangledWith(name).length > 0) return false;
    if (file.section('.debug_addr') && this.info.isScattered) return false;
    const tables = [this.info.sections, this.info.supplement()?.sections];
    return (
      !tables.some((each) => each && spellingsIn(each.strings().data, name).next().done === false) &&
      this.linkerSymbols.named(name).length === 0
    );
  }

  /** The only units that a lookup has to index, unless it had better index them all. */
  private sieve(name: string): DwarfUnit[] | undefined {
    const units = this.info.isScattered ? undefined : unitsMentioning(this.info, name);
    if (!units || (units.length > 0 && this.borrowsNames())) return undefined;
    const size = units.reduce((sum, { offset, end }) => sum + end - offset, 0);
    this.spent += SIEVE_COST + size / this.info.file.cursorNamed('.debug_info').end;
    return this.spent < 1 ? units : undefined;
  }

  private search(columns: LazyColumns, name: string, scope: number, sort?: NameSort): number[] {
    const { offsets, hashes, kinds, scopes } = columns;
    columns.need?.('hashes');
    const named = rowsHolding(hashes, hashName(encodeText(name), 0));
    for (const column of ['offsets', 'kinds', 'scopes'] as const)
      for (const row of named) columns.need?.(column, row);
    const rows = named.filter(
      (row) =>
        (scope === ANY_SCOPE || scopes[row] === ANY_SCOPE || scopes[row] === scope) &&
        (!sort || (kinds[row] === KIND.tag) === (sort === 'tag')),
    );
    const mayHaveInstances = (row: number): boolean =>
      kinds[row] !== KIND.type && kinds[row] !== KIND.tag && kinds[row] !== KIND.constant;
    const { instances, completed } = this.instancesOf(
      columns,
      rows.filter(mayHaveInstances).map((row) => offsets[row]),
    );
    // With link-time optimisation a variable is described twice, and only the instance has a location.
    const defines = (row: number): boolean =>
      kinds[row] < KIND.functionWithoutCode && !(kinds[row] === KIND.variable && completed.has(offsets[row]));
    return [...rows.filter(defines).map((row) => offsets[row]), ...instances].sort((a, b) => a - b);
  }

  /** The entries that lead to those at `offsets` through their origins, and the origins on the way. */
  private instancesOf(
    columns: LazyColumns,
    offsets: readonly number[],
  ): { instances: Set<number>; completed: Set<number> } {
    const { origins, instances: column } = columns;
    const instances = new Set<number>();
    const completed = new Set<number>();
    for (let wanted = new Set(offsets); wanted.size > 0;) {
      this.info.interrupt.poll();
      const next = new Set<number>();
      columns.need?.('origins');
      for (const row of rowsAmong(origins, wanted)) {
        columns.need?.('instances', row);
        if (instances.has(column[row])) continue;
        completed.add(origins[row]);
        instances.add(column[row]);
        next.add(column[row]);
      }
      wanted = next;
    }
    return { instances, completed };
  }
}

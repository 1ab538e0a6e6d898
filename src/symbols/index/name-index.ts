import { cached, lazy } from '../../support/lazy.ts';
import { encodeText } from '../../support/text.ts';
import type { DebugInfo } from '../dwarf/debug-info.ts';
import { symbolName } from '../dwarf/qualified-name.ts';
import type { DwarfUnit } from '../dwarf/unit.ts';
import type { NameKind } from '../model.ts';
import { hashName, KIND, type IndexColumns } from './columns.ts';
import { buildIndex } from './indexer.ts';
import { mayBorrowNames, spellingsIn, unitsMentioning } from './sieve.ts';

/** Below this size on disk, inflating costs too little to be worth avoiding. */
const LARGE_SECTION = 1 << 16;
/** The cost of sieving the whole section, as a share of that of indexing it. */
const SIEVE_COST = 0.1;

/** The kinds of row that count once another entry completes them. */
const COMPLETED_BY_INSTANCE: Partial<Record<NameKind, number>> = {
  function: KIND.functionWithoutCode,
  variable: KIND.variableDeclaration,
};

function rowsHolding(column: Int32Array, value: number): number[] {
  const rows: number[] = [];
  for (let row = column.indexOf(value); row >= 0; row = column.indexOf(value, row + 1)) rows.push(row);
  return rows;
}

/**
 * Finds entries of .debug_info by name. The first lookups index only the units that mention their
 * name. Once they would have cost as much as the whole index, that is built.
 */
export class NameIndex {
  private built?: IndexColumns;
  /** What lookups have cost so far, as a share of the cost of the whole index. */
  private spent = 0;
  private readonly borrowsNames = lazy(() => mayBorrowNames(this.info));
  private readonly found = new Map<string, readonly number[]>();
  private readonly namesByKind = new Map<NameKind, readonly string[]>();

  constructor(
    private readonly info: DebugInfo,
    private readonly isLinkerSymbol: (name: string) => boolean,
  ) {}

  private get columns(): IndexColumns {
    return (this.built ??= buildIndex(this.info, this.info.allUnits()));
  }

  /**
   * The offsets, in order, of the file-scope definitions and the copies of functions that may have
   * that name. Hashes can collide, so the caller checks the name.
   */
  candidates(name: string): readonly number[] {
    return cached(this.found, name, () => {
      if (this.built) return this.search(this.built, name);
      if (this.isSurelyAbsent(name)) return [];
      const units = this.sieve(name);
      if (units?.length === 0) return [];
      return this.search(units ? buildIndex(this.info, units) : this.columns, name);
    });
  }

  names(kind: NameKind): readonly string[] {
    return cached(this.namesByKind, kind, () => {
      const { offsets, kinds, strings, origins } = this.columns;
      const completed = new Set(kind in COMPLETED_BY_INSTANCE ? origins : []);
      const seen = new Set<number>();
      const names = new Set<string>();
      for (let row = 0; row < kinds.length; row++) {
        const counts =
          kinds[row] === KIND[kind] ||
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

  /**
   * Spares inflating and indexing a large library to learn that it lacks a name. Compilers put every
   * name in .debug_str that is longer than a reference to it; assemblers may not, but their names
   * are linker symbols too.
   */
  private isSurelyAbsent(name: string): boolean {
    const { file } = this.info;
    const section = file.section('.debug_info');
    if (!section?.compressed || section.size < LARGE_SECTION || !file.section('.debug_str')) return false;
    const is64Bit = (): boolean =>
      file
        .cursorNamed('.debug_aranges')
        .data.subarray(0, 4)
        .every((byte) => byte === 0xff);
    if (name.length < 4 || (name.length < 8 && is64Bit())) return false;
    if (file.section('.debug_addr') && this.info.isScattered) return false;
    const tables = [this.info.sections, this.info.supplement()?.sections];
    return (
      !tables.some((each) => each && spellingsIn(each.strings().data, name).next().done === false) &&
      !this.isLinkerSymbol(name)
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

  private search(columns: IndexColumns, name: string): number[] {
    const { offsets, hashes, kinds } = columns;
    const rows = rowsHolding(hashes, hashName(encodeText(name), 0));
    const mayHaveInstances = (row: number): boolean =>
      kinds[row] !== KIND.type && kinds[row] !== KIND.constant;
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
    { origins, instances: column }: IndexColumns,
    offsets: readonly number[],
  ): { instances: Set<number>; completed: Set<number> } {
    const instances = new Set<number>();
    const completed = new Set<number>();
    for (let wanted = new Set(offsets); wanted.size > 0;) {
      this.info.interrupt.poll();
      const next = new Set<number>();
      for (let row = 0; row < origins.length; row++) {
        if (!wanted.has(origins[row]) || instances.has(column[row])) continue;
        completed.add(origins[row]);
        instances.add(column[row]);
        next.add(column[row]);
      }
      wanted = next;
    }
    return { instances, completed };
  }
}

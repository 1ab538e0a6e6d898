import { ROLE, type Abbreviation } from '../dwarf/abbreviations.ts';
import { TAG } from '../dwarf/constants.ts';
import type { DebugInfo } from '../dwarf/debug-info.ts';
import { resolveForm } from '../dwarf/forms.ts';
import type { DwarfUnit } from '../dwarf/unit.ts';
import { EntryWalker } from '../dwarf/walker.ts';
import {
  ANY_SCOPE,
  Column,
  COLUMN_NAMES,
  columnsFrom,
  hashName,
  KIND,
  NO_SCOPE,
  scopeHashed,
  type IndexColumns,
} from './columns.ts';
import { mayBorrowNames } from './sieve.ts';

const NOT_INDEXED = -1;
const HASH_CACHE_SIZE = 1 << 16;

const DEEPEST_SCOPE = 32;
/** Real files have at least twice as many. */
const LEAST_BYTES_PER_ROW = 16;
const SCOPE_TAGS: readonly number[] = [TAG.namespace, TAG.structure_type, TAG.class_type, TAG.union_type];

const FUNCTIONS = ROLE.function | ROLE.inlinedCopy;

function kindOf({ tag, role, isDeclaration, hasCode }: Abbreviation): number {
  if (role !== ROLE.dataOrType) return hasCode ? KIND.function : KIND.functionWithoutCode;
  if (tag === TAG.enumerator) return KIND.constant;
  if (tag === TAG.variable || tag === TAG.constant || tag === TAG.member)
    return isDeclaration ? KIND.variableDeclaration : KIND.variable;
  if (isDeclaration) return NOT_INDEXED;
  const isTag =
    tag === TAG.structure_type ||
    tag === TAG.class_type ||
    tag === TAG.union_type ||
    tag === TAG.enumeration_type;
  return isTag ? KIND.tag : KIND.type;
}

/**
 * One pass over .debug_info, which makes no object, string or BigInt for an entry. It goes through
 * function bodies too, because only there does it show which functions were inlined, or nested.
 */
export class Indexer {
  private readonly offsets: Column;
  private readonly hashes: Column;
  private readonly kinds: Column;
  private readonly strings: Column;
  private readonly scopes: Column;
  private readonly instances: Column;
  private readonly origins: Column;
  /** By depth: the parent of the entries there, the last namespace or class that was, and its scope. */
  private readonly parents = new Int32Array(DEEPEST_SCOPE);
  private readonly namedParents = new Int32Array(DEEPEST_SCOPE);
  private readonly parentScopes = new Int32Array(DEEPEST_SCOPE);
  /** Whether a declaration that nothing in its own unit completes can be forgotten. In C++ most rows are such. */
  private readonly prunes: boolean;
  private readonly stringsSize: number;
  /** For each byte of the present unit, whether an entry there is another's origin. */
  private isOrigin = new Uint8Array(0);

  /** `isWhole` says that all of a file that is not scattered is to be indexed. */
  constructor(
    readonly info: DebugInfo,
    isWhole: boolean,
  ) {
    const { file } = info;
    const sizeOf = (name: string): number | undefined => {
      const section = file.section(name);
      return section?.name === name ? file.soundSize(section) : undefined;
    };
    const room = isWhole ? Math.ceil((sizeOf('.debug_info') ?? 0) / LEAST_BYTES_PER_ROW) : 0;
    [this.offsets, this.hashes, this.kinds, this.strings, this.scopes, this.instances, this.origins] =
      COLUMN_NAMES.map(() => new Column(room));
    this.stringsSize = sizeOf('.debug_str') ?? info.sections.strings().end;
    this.prunes = isWhole && !mayBorrowNames(info);
  }

  /** Until `hashStrings`, a name in .debug_str has no hash, and a scope with such a name is its offset. */
  rows(): IndexColumns {
    return columnsFrom((name) => this[name].values());
  }

  append(rows: IndexColumns): void {
    for (const name of COLUMN_NAMES) this[name].append(rows[name]);
  }

  /** A damaged unit adds nothing: what came before the damage may have been misread too. */
  add(unit: DwarfUnit): void {
    const columns = COLUMN_NAMES.map((name) => this[name]);
    const lengths = columns.map(({ length }) => length);
    if (!unit.guard(false, () => this.scan(unit))) columns.forEach((each, at) => (each.length = lengths[at]));
  }

  scan(unit: DwarfUnit): true {
    const [firstRow, firstInstance] = [this.offsets.length, this.origins.length];
    const walker = new EntryWalker(unit, unit.firstEntry, 1);
    const hasScopes = !unit.isPartial && unit.language === 'c++';
    if (hasScopes) walker.parents = this.parents;
    this.namedParents.fill(-1);
    // The depth to return to, while within a function.
    let floor = 0;
    while (walker.position < unit.end) {
      const shape = walker.next(floor > 0 ? FUNCTIONS : FUNCTIONS | ROLE.dataOrType, floor);
      if (shape === undefined) {
        if (floor === 0) break;
        floor = 0;
        continue;
      }
      const isScoped = hasScopes && floor === 0;
      this.record(
        unit,
        shape,
        walker.offset,
        walker.start,
        isScoped ? this.scopeAt(walker.level) : ANY_SCOPE,
      );
      if (isScoped && shape.hasChildren && shape.role === ROLE.dataOrType) this.enter(unit, shape, walker);
      if (floor === 0 && shape.role === ROLE.function && shape.hasChildren && !shape.isOpaque)
        floor = walker.depth - 1;
    }
    if (this.prunes) this.prune(unit, firstRow, this.origins.values().subarray(firstInstance));
    return true;
  }

  private scopeAt(depth: number): number {
    // The unit's own entry is at depth 1.
    if (depth === 2) return NO_SCOPE;
    const isNamed = depth < DEEPEST_SCOPE && this.namedParents[depth] === this.parents[depth];
    return isNamed ? this.parentScopes[depth] : ANY_SCOPE;
  }

  private enter(unit: DwarfUnit, shape: Abbreviation, { offset, start, level }: EntryWalker): void {
    if (shape.name < 0 || level + 1 >= DEEPEST_SCOPE || !SCOPE_TAGS.includes(shape.tag)) return;
    const { cursor } = unit;
    const form = resolveForm(shape.seek(cursor, start, shape.name), shape.forms[shape.name]);
    const string = unit.sections === this.info.sections ? unit.readStringOffset(cursor, form) : -1;
    const elsewhere = string < 0 ? unit.findString(cursor, form) : undefined;
    this.namedParents[level + 1] = offset;
    this.parentScopes[level + 1] = elsewhere
      ? scopeHashed(hashName(elsewhere.data, elsewhere.offset))
      : string;
  }

  private prune(unit: DwarfUnit, firstRow: number, origins: Int32Array): void {
    const start = unit.base + unit.offset;
    if (this.isOrigin.length < unit.end - unit.offset)
      this.isOrigin = new Uint8Array(2 * (unit.end - unit.offset));
    const { isOrigin } = this;
    const { offsets, hashes, kinds, strings, scopes } = this.rows();
    for (let row = 0; row < origins.length; row++) isOrigin[origins[row] - start] = 1;
    let kept = firstRow;
    for (let row = firstRow; row < offsets.length; row++) {
      if (kinds[row] >= KIND.functionWithoutCode && !isOrigin[offsets[row] - start]) continue;
      offsets[kept] = offsets[row];
      hashes[kept] = hashes[row];
      kinds[kept] = kinds[row];
      scopes[kept] = scopes[row];
      strings[kept++] = strings[row];
    }
    for (let row = 0; row < origins.length; row++) isOrigin[origins[row] - start] = 0;
    for (const column of [this.offsets, this.hashes, this.kinds, this.strings, this.scopes])
      column.length = kept;
  }

  private record(unit: DwarfUnit, shape: Abbreviation, offset: number, start: number, scope: number): void {
    const { cursor } = unit;
    const kind = kindOf(shape);
    if (kind === NOT_INDEXED) return;
    if (shape.name >= 0) {
      const form = resolveForm(shape.seek(cursor, start, shape.name), shape.forms[shape.name]);
      const string = unit.sections === this.info.sections ? unit.readStringOffset(cursor, form) : -1;
      const elsewhere = string < 0 ? unit.findString(cursor, form) : undefined;
      if (string < 0 && !elsewhere) return;
      if (string >= this.stringsSize) throw cursor.error('name outside .debug_str', offset);
      this.offsets.push(unit.base + offset);
      this.hashes.push(elsewhere ? hashName(elsewhere.data, elsewhere.offset) : 0);
      this.kinds.push(kind);
      this.strings.push(string);
      // A definition stands anywhere, and a base type is never qualified.
      this.scopes.push(shape.origin >= 0 || shape.tag === TAG.base_type ? ANY_SCOPE : scope);
    } else if (shape.origin >= 0) {
      const form = resolveForm(shape.seek(cursor, start, shape.origin), shape.forms[shape.origin]);
      this.instances.push(unit.base + offset);
      this.origins.push(unit.readReference(cursor, form));
    }
  }
}

/** Fills in the hashes of the names that stand in `text`, which is .debug_str. */
export function hashStrings(columns: IndexColumns, text: Uint8Array): IndexColumns {
  const { strings, hashes, scopes } = columns;
  // Every unit repeats the names in its headers, so hashes are remembered by string offset.
  const knownOffsets = new Int32Array(HASH_CACHE_SIZE).fill(-1);
  const knownHashes = new Int32Array(HASH_CACHE_SIZE);
  const hashAt = (string: number): number => {
    const slot = string & (HASH_CACHE_SIZE - 1);
    if (knownOffsets[slot] !== string) {
      knownOffsets[slot] = string;
      knownHashes[slot] = hashName(text, string);
    }
    return knownHashes[slot];
  };
  for (let row = 0; row < strings.length; row++) {
    if (strings[row] >= 0) hashes[row] = hashAt(strings[row]);
    if (scopes[row] >= 0) scopes[row] = scopeHashed(hashAt(scopes[row]));
  }
  return columns;
}

export function buildIndex(
  info: DebugInfo,
  units: readonly DwarfUnit[],
  advance: (share: number) => void,
): IndexColumns {
  const indexer = new Indexer(info, false);
  units.forEach((unit, done) => {
    advance(done / units.length);
    indexer.add(unit);
  });
  return hashStrings(indexer.rows(), info.sections.strings().data);
}

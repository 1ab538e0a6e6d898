import { ROLE, type Abbreviation } from '../dwarf/abbreviations.ts';
import { TAG } from '../dwarf/constants.ts';
import type { DebugInfo } from '../dwarf/debug-info.ts';
import { resolveForm } from '../dwarf/forms.ts';
import type { DwarfUnit } from '../dwarf/unit.ts';
import { EntryWalker } from '../dwarf/walker.ts';
import { Column, hashName, KIND, type IndexColumns } from './columns.ts';

const NOT_INDEXED = -1;
const HASH_CACHE_SIZE = 1 << 16;

const FUNCTIONS = ROLE.function | ROLE.inlinedCopy;

function kindOf({ tag, role, isDeclaration, hasCode }: Abbreviation): number {
  if (role !== ROLE.dataOrType) return hasCode ? KIND.function : KIND.functionWithoutCode;
  if (tag === TAG.enumerator) return KIND.constant;
  if (tag === TAG.variable || tag === TAG.constant || tag === TAG.member)
    return isDeclaration ? KIND.variableDeclaration : KIND.variable;
  return isDeclaration ? NOT_INDEXED : KIND.type;
}

/**
 * One pass over .debug_info, which makes no object, string or BigInt for an entry. It goes through
 * function bodies too, because only there does it show which functions were inlined, or nested.
 */
class Indexer {
  private readonly offsets = new Column();
  private readonly hashes = new Column();
  private readonly kinds = new Column();
  private readonly strings = new Column();
  private readonly instances = new Column();
  private readonly origins = new Column();
  /** Every unit repeats the names in its headers, so hashes are remembered by string offset. */
  private readonly cachedOffsets = new Int32Array(HASH_CACHE_SIZE).fill(-1);
  private readonly cachedHashes = new Int32Array(HASH_CACHE_SIZE);
  private readonly text: Uint8Array;

  constructor(private readonly info: DebugInfo) {
    this.text = info.sections.strings().data;
  }

  finish(): IndexColumns {
    return {
      offsets: this.offsets.finish(),
      hashes: this.hashes.finish(),
      kinds: this.kinds.finish(),
      strings: this.strings.finish(),
      instances: this.instances.finish(),
      origins: this.origins.finish(),
    };
  }

  /** A damaged unit adds nothing: what came before the damage may have been misread too. */
  add(unit: DwarfUnit): void {
    const columns = [this.offsets, this.hashes, this.kinds, this.strings, this.instances, this.origins];
    const lengths = columns.map(({ length }) => length);
    if (!unit.guard(false, () => this.scan(unit))) columns.forEach((each, at) => (each.length = lengths[at]));
  }

  private scan(unit: DwarfUnit): true {
    const walker = new EntryWalker(unit, unit.firstEntry, 1);
    // The depth to return to, while within a function.
    let floor = 0;
    while (walker.position < unit.end) {
      const shape = walker.next(floor > 0 ? FUNCTIONS : FUNCTIONS | ROLE.dataOrType, floor);
      if (shape === undefined) {
        if (floor === 0) break;
        floor = 0;
        continue;
      }
      this.record(unit, shape, walker.offset, walker.start);
      if (floor === 0 && shape.role === ROLE.function && shape.hasChildren && !shape.isOpaque)
        floor = walker.depth - 1;
    }
    return true;
  }

  private record(unit: DwarfUnit, shape: Abbreviation, offset: number, start: number): void {
    const { cursor } = unit;
    const kind = kindOf(shape);
    if (kind === NOT_INDEXED) return;
    if (shape.name >= 0) {
      const form = resolveForm(shape.seek(cursor, start, shape.name), shape.forms[shape.name]);
      const string = unit.sections === this.info.sections ? unit.readStringOffset(cursor, form) : -1;
      const elsewhere = string < 0 ? unit.findString(cursor, form) : undefined;
      if (string < 0 && !elsewhere) return;
      if (string >= this.text.length) throw cursor.error('name outside .debug_str', offset);
      this.offsets.push(unit.base + offset);
      this.hashes.push(elsewhere ? hashName(elsewhere.data, elsewhere.offset) : this.hashAt(string));
      this.kinds.push(kind);
      this.strings.push(string);
    } else if (shape.origin >= 0) {
      const form = resolveForm(shape.seek(cursor, start, shape.origin), shape.forms[shape.origin]);
      this.instances.push(unit.base + offset);
      this.origins.push(unit.readReference(cursor, form));
    }
  }

  private hashAt(string: number): number {
    const slot = string & (HASH_CACHE_SIZE - 1);
    if (this.cachedOffsets[slot] !== string) {
      this.cachedOffsets[slot] = string;
      this.cachedHashes[slot] = hashName(this.text, string);
    }
    return this.cachedHashes[slot];
  }
}

export function buildIndex(info: DebugInfo, units: readonly DwarfUnit[]): IndexColumns {
  const indexer = new Indexer(info);
  for (const unit of units) {
    info.interrupt.poll();
    indexer.add(unit);
  }
  return indexer.finish();
}

import type { Cursor } from '../../support/cursor.ts';
import type { Abbreviation } from '../dwarf/abbreviations.ts';
import { TAG } from '../dwarf/constants.ts';
import type { DebugInfo } from '../dwarf/debug-info.ts';
import { jumpToSibling } from '../dwarf/die.ts';
import { resolveForm } from '../dwarf/forms.ts';
import type { DwarfUnit } from '../dwarf/unit.ts';
import { Column, hashName, KIND, type IndexColumns } from './columns.ts';

const NOT_INDEXED = -1;
const HASH_CACHE_SIZE = 1 << 16;

function fileScopeKind({ tag, isDeclaration }: Abbreviation): number {
  switch (tag) {
    case TAG.variable:
    case TAG.constant:
      return isDeclaration ? KIND.variableDeclaration : KIND.variable;
    case TAG.enumerator:
      return KIND.constant;
    case TAG.typedef:
    case TAG.base_type:
    case TAG.structure_type:
    case TAG.union_type:
    case TAG.class_type:
    case TAG.enumeration_type:
      return isDeclaration ? NOT_INDEXED : KIND.type;
    default:
      return NOT_INDEXED;
  }
}

/** Whether the children of such an entry can be passed over unread. */
function isOpaque(tag: number): boolean {
  return (
    tag === TAG.call_site ||
    tag === TAG.GNU_call_site ||
    tag === TAG.structure_type ||
    tag === TAG.subroutine_type ||
    tag === TAG.array_type
  );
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

  constructor(info: DebugInfo) {
    this.text = info.strings().data;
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
    const cursor = unit.cursorAt(unit.firstEntry);
    // How many lists of children are open, counted from the outermost function.
    let depthInFunction = 0;
    while (cursor.offset < cursor.end) {
      const { offset } = cursor;
      const shape = unit.readAbbreviation(cursor);
      if (shape === undefined) {
        if (depthInFunction > 0) depthInFunction--;
        continue;
      }
      const { offset: start } = cursor;
      const { tag } = shape;
      const isFunction = tag === TAG.subprogram || tag === TAG.inlined_subroutine;
      if (isFunction || depthInFunction === 0) {
        const kind = !isFunction
          ? fileScopeKind(shape)
          : shape.hasCode
            ? KIND.function
            : KIND.functionWithoutCode;
        if (kind !== NOT_INDEXED) this.record(unit, cursor, shape, offset, kind);
      }
      if (shape.hasChildren) {
        if ((shape.isDeclaration || isOpaque(tag)) && jumpToSibling(unit, cursor, shape, start)) continue;
        if (isFunction || depthInFunction > 0) depthInFunction++;
      }
      shape.skip(cursor, start);
    }
    return true;
  }

  /** `cursor` stands at the entry's first attribute. */
  private record(unit: DwarfUnit, cursor: Cursor, shape: Abbreviation, offset: number, kind: number): void {
    const { offset: start } = cursor;
    if (shape.name >= 0) {
      const form = resolveForm(shape.seek(cursor, start, shape.name), shape.forms[shape.name]);
      const string = unit.readStringOffset(cursor, form);
      const elsewhere = string < 0 ? unit.findString(cursor, form) : undefined;
      if (string < 0 && !elsewhere) return;
      if (string >= this.text.length) throw cursor.error('name outside .debug_str', offset);
      this.offsets.push(offset);
      this.hashes.push(elsewhere ? hashName(elsewhere.data, elsewhere.offset) : this.hashAt(string));
      this.kinds.push(kind);
      this.strings.push(string);
    } else if (shape.origin >= 0) {
      const form = resolveForm(shape.seek(cursor, start, shape.origin), shape.forms[shape.origin]);
      this.instances.push(offset);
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

export function buildIndex(info: DebugInfo): IndexColumns {
  const indexer = new Indexer(info);
  for (const unit of info.units()) {
    info.interrupt.poll();
    indexer.add(unit);
  }
  return indexer.finish();
}

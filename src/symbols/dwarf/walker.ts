import type { Cursor } from '../../support/cursor.ts';
import type { Abbreviation, AbbreviationTable } from './abbreviations.ts';
import { FORM } from './constants.ts';
import { skipForm } from './forms.ts';
import type { DwarfUnit } from './unit.ts';

/** Where an entry's children end, if it says so and is to be believed; else -1. */
export function siblingOffset(unit: DwarfUnit, shape: Abbreviation, start: number): number {
  if (shape.sibling < 0) return -1;
  const { cursor } = unit;
  const target =
    unit.readReference(shape.seek(cursor, start, shape.sibling), shape.forms[shape.sibling]) - unit.base;
  return target >= cursor.offset && target <= unit.end ? target : -1;
}

/**
 * Runs through entries, and stops at those with a wanted role. Every long walk shares this loop. It
 * reads the usual cases in line, because much of a walk is over before the JIT has compiled it.
 */
export class EntryWalker {
  /** Of the entry last found, and of its first attribute. */
  offset = 0;
  start = 0;
  /** The depth of the entry last found. */
  level = 0;
  /** If given, is kept up with the offset of the entry whose children are at each depth. */
  parents?: Int32Array;
  private readonly isC: boolean;
  private readonly cursor: Cursor;
  private readonly table: AbbreviationTable;

  /** `position` is that of the next entry, and `depth` counts the lists of children open around it. */
  constructor(
    private readonly unit: DwarfUnit,
    public position: number,
    public depth: number,
  ) {
    unit.load();
    this.isC = !unit.hasNamespaces;
    this.cursor = unit.cursor;
    this.table = unit.abbreviations;
  }

  /** The next entry with one of `roles`, unless the unit ends or the depth falls to `floor` first. */
  next(roles: number, floor: number): Abbreviation | undefined {
    const { cursor, table, unit, isC, parents } = this;
    const { data, end } = cursor;
    let { position: at, depth } = this;
    let found: Abbreviation | undefined;
    while (at < end && depth > floor && found === undefined) {
      const offset = at;
      let code = data[at++];
      if (code === 0) {
        depth--;
        continue;
      }
      if (code > 0x7f) {
        code = cursor.seek(offset).uleb();
        at = cursor.offset;
      }
      const shape = table[code];
      if (shape === undefined) throw cursor.error(`unknown abbreviation ${code}`, offset);
      if ((shape.role & roles) !== 0) {
        found = shape;
        this.offset = offset;
        this.start = at;
        this.level = depth;
      }
      const sibling = (isC ? shape.isOpaqueInC : shape.isOpaque) ? siblingOffset(unit, shape, at) : -1;
      if (sibling >= 0) {
        at = sibling;
        continue;
      }
      if (shape.hasChildren) {
        depth++;
        if (parents !== undefined && depth < parents.length) parents[depth] = offset;
      }
      at += shape.fixedSize;
      for (let index = 0, { steps } = shape; index < steps.length; index += 2) {
        if (steps[index] === FORM.exprloc && data[at] < 0x80) at += 1 + data[at];
        else {
          skipForm(cursor.seek(at), steps[index], unit.encoding);
          at = cursor.offset;
        }
        at += steps[index + 1];
      }
    }
    if (at > end) throw cursor.error('entry that runs past its unit', end);
    this.position = at;
    this.depth = depth;
    return found;
  }
}

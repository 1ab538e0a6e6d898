/*
 * Finds the units that may mention a name, from their bytes alone. An entry holds its name either as
 * text or as an offset in a string section, and looking for those is ten times quicker than parsing.
 */
import { integerBytes } from '../../support/bytes.ts';
import { encodeText } from '../../support/text.ts';
import { AT, FORM } from '../dwarf/constants.ts';
import type { DebugInfo } from '../dwarf/debug-info.ts';
import type { DwarfUnit } from '../dwarf/unit.ts';
import { occurrences } from '../search.ts';

/** The search takes a pass for each pattern, and a name such as "t" is the tail of thousands of others. */
const MOST_PATTERNS = 64;
const LESS_THAN = 0x3c;

function holdsBytes(bytes: Uint8Array, wanted: Uint8Array): boolean {
  return !occurrences(bytes, wanted).next().done;
}

/** Whether an entry may take its name from one in another unit, as after link-time optimisation. */
export function mayBorrowNames({ file }: DebugInfo): boolean {
  const { data } = file.cursorNamed('.debug_abbrev');
  // After the two zeros that end a declaration, the same bytes are a code and a tag.
  const isAttribute = (at: number): boolean => data[at - 1] !== 0 || data[at - 2] !== 0;
  return [AT.abstract_origin, AT.specification].some((attribute) =>
    [FORM.ref_addr, FORM.ref_sig8, FORM.indirect].some((form) =>
      [...occurrences(data, Uint8Array.of(attribute, form))].some(isAttribute),
    ),
  );
}

/** Where a table has a name, by itself or with template arguments. It may be the tail of another string. */
export function* spellingsIn(table: Uint8Array, name: string): Generator<number> {
  const text = encodeText(name);
  for (const at of occurrences(table, text)) {
    const next = table[at + text.length];
    if (next === 0 || next === LESS_THAN || name === 'operator') yield at;
  }
}

/** In order, and with some that only seem to. Undefined if the bytes cannot tell. */
export function unitsMentioning(info: DebugInfo, name: string): DwarfUnit[] | undefined {
  if (name === 'operator') return undefined;
  // A name is kept in the entry itself only if it is short.
  const texts = [`${name}\0`, ...(name.length < 5 ? [`${name}<`] : [])].map((each) => encodeText(each));
  const { data, order } = info.file.cursorNamed('.debug_info');
  // Linkers share the tails of strings, so any place where the text stands may be the one in use.
  const places = [info.sections.strings(), info.sections.lineStrings()].flatMap((table) => [
    ...spellingsIn(table.data, name),
  ]);
  if (places.length > MOST_PATTERNS) return undefined;
  // An offset of eight bytes has these four in it.
  const offsets = places.map((place) => integerBytes(BigInt(place), 4, order));
  if (offsets.some((offset) => holdsBytes(info.sections.stringOffsets().data, offset))) return undefined;
  const units = new Set<DwarfUnit>();
  for (const pattern of [...texts, ...offsets]) {
    info.interrupt.poll();
    for (const unit of unitsHolding(info, data, pattern)) units.add(unit);
  }
  return [...units].sort((a, b) => a.offset - b.offset);
}

function* unitsHolding(info: DebugInfo, section: Uint8Array, pattern: Uint8Array): Generator<DwarfUnit> {
  const bytes = Buffer.from(section.buffer, section.byteOffset, section.length);
  for (let at = bytes.indexOf(pattern); at >= 0;) {
    const unit = info.unitHolding(at);
    if (unit) yield unit;
    at = bytes.indexOf(pattern, unit?.end ?? at + 1);
  }
}

import type { Cursor } from '../../support/cursor.ts';
import type { AddressRange } from '../model.ts';
import { holds } from '../search.ts';
import type { Attribute } from './attribute.ts';
import { AT, FORM } from './constants.ts';
import type { Die } from './die.ts';
import type { DwarfUnit } from './unit.ts';

/* Range lists and location lists. They differ only in their numbering, and in what follows each range. */

type EntryKind =
  | 'end_of_list'
  | 'base_addressx'
  | 'startx_endx'
  | 'startx_length'
  | 'offset_pair'
  | 'default_location'
  | 'base_address'
  | 'start_end'
  | 'start_length'
  | 'GNU_view_pair';

const COMMON_KINDS = ['end_of_list', 'base_addressx', 'startx_endx', 'startx_length', 'offset_pair'] as const;
const DIRECT_KINDS = ['base_address', 'start_end', 'start_length'] as const;
/** DW_RLE_* and DW_LLE_*, by number. */
const RANGE_KINDS: readonly EntryKind[] = [...COMMON_KINDS, ...DIRECT_KINDS];
const LOCATION_KINDS: readonly EntryKind[] = [
  ...COMMON_KINDS,
  'default_location',
  ...DIRECT_KINDS,
  'GNU_view_pair',
];

const EVERYWHERE: AddressRange = { start: 0n, end: 1n << 64n };

/** Before DWARF 5. */
function* pairs(unit: DwarfUnit, cursor: Cursor): Generator<AddressRange> {
  const size = unit.encoding.addressSize;
  const selectsBase = BigInt.asUintN(size * 8, -1n);
  for (let base = unit.baseAddress; ;) {
    const start = cursor.bigUnsigned(size);
    const end = cursor.bigUnsigned(size);
    if (start === 0n && end === 0n) return;
    if (start === selectsBase) base = end;
    else yield { start: base + start, end: base + end };
  }
}

function* entries(unit: DwarfUnit, cursor: Cursor, kinds: readonly EntryKind[]): Generator<AddressRange> {
  const direct = (): bigint => cursor.bigUnsigned(unit.encoding.addressSize);
  const indexed = (): bigint => unit.indexedAddress(cursor.uleb());
  // Split DWARF 4 already had these entries, but with lengths of four bytes.
  const length = (): bigint => (unit.encoding.version < 5 ? cursor.bigUnsigned(4) : cursor.bigUleb());
  const withLength = (start: bigint): AddressRange => ({ start, end: start + length() });
  for (let base = unit.baseAddress; ;) {
    const kind = kinds.at(cursor.u8());
    if (kind === 'end_of_list') return;
    else if (kind === 'offset_pair') yield { start: base + cursor.bigUleb(), end: base + cursor.bigUleb() };
    else if (kind === 'base_address') base = direct();
    else if (kind === 'base_addressx') base = indexed();
    else if (kind === 'start_end') yield { start: direct(), end: direct() };
    else if (kind === 'startx_endx') yield { start: indexed(), end: indexed() };
    else if (kind === 'start_length') yield withLength(direct());
    else if (kind === 'startx_length') yield withLength(indexed());
    else if (kind === 'default_location') yield EVERYWHERE;
    else if (kind === 'GNU_view_pair') for (let view = 0; view < 2; view++) cursor.uleb();
    else throw cursor.error('unknown kind of list entry', cursor.offset - 1);
  }
}

/** A cursor at the list that an attribute points to, directly or through the table of offsets at `base`. */
function openList(attribute: Attribute, section: string, base: number): Cursor {
  const { sections, encoding } = attribute.unit;
  const cursor = sections.pagedCursor(section);
  const value = attribute.number();
  if (attribute.form !== FORM.rnglistx && attribute.form !== FORM.loclistx) return cursor.seek(value);
  return cursor.seek(base + cursor.seek(base + value * encoding.offsetSize).unsigned(encoding.offsetSize));
}

function readRangeList(attribute: Attribute): Iterable<AddressRange> {
  const { unit } = attribute;
  return unit.encoding.version < 5
    ? pairs(
        unit,
        unit.info.sections.pagedCursor('.debug_ranges').seek(unit.bases.rangeLists + attribute.number()),
      )
    : entries(unit, openList(attribute, '.debug_rnglists', unit.bases.rangeLists), RANGE_KINDS);
}

/** A default location comes last, and covers every address. */
export function readLocationList(attribute: Attribute): { range: AddressRange; code: Uint8Array }[] {
  const { unit } = attribute;
  const old = unit.encoding.version < 5;
  const cursor = openList(attribute, old ? '.debug_loc' : '.debug_loclists', unit.bases.locationLists);
  const ranges = old && !unit.sections.isSplit ? pairs(unit, cursor) : entries(unit, cursor, LOCATION_KINDS);
  const list = Array.from(ranges, (range) => ({
    range,
    code: cursor.bytes(old ? cursor.u16() : cursor.uleb()),
  }));
  return list.sort((a, b) => Number(a.range === EVERYWHERE) - Number(b.range === EVERYWHERE));
}

function declaredRanges(die: Die): AddressRange[] {
  const list = die.own(AT.ranges);
  if (list) return [...readRangeList(list)];
  const start = die.own(AT.low_pc)?.address();
  const high = die.own(AT.high_pc);
  if (start === undefined || !high) return [];
  return [{ start, end: high.address() ?? start + (high.constant() ?? 0n) }];
}

/** An entry's code in the compiler's order, without empty ranges and those that the linker discarded. */
export function codeRanges(die: Die): AddressRange[] {
  return declaredRanges(die).filter(({ start, end }) => start < end && die.unit.info.isCode(start));
}

/** Where a function with those ranges, at least one, is entered. */
export function entryAddress(die: Die, ranges: readonly AddressRange[]): bigint {
  const first = ranges[0].start;
  const attribute = die.own(AT.entry_pc);
  const entry = attribute?.address() ?? first + (attribute?.constant() ?? 0n);
  return ranges.some((range) => holds(range, entry)) ? entry : first;
}

import type { Cursor } from '../../support/cursor.ts';
import type { Contribution } from './sections.ts';

/** DW_SECT_*, from 1, in gcc's version 2 of the index and in DWARF 5's. */
const COLUMNS: Readonly<Record<number, readonly string[] | undefined>> = {
  2: ['info', 'types', 'abbrev', 'line', 'loc', 'str_offsets', 'macinfo', 'macro'],
  5: ['info', '', 'abbrev', 'line', 'loclists', 'str_offsets', 'macro', 'rnglists'],
};

/** Reads .debug_cu_index or .debug_tu_index of a .dwp file: for each unit, its share of each section. */
export function readPackageIndex(cursor: Cursor): Map<string, Contribution>[] {
  if (cursor.atEnd) return [];
  const version = cursor.u16() === 5 ? 5 : cursor.seek(0).u32();
  const known = COLUMNS[version];
  if (!known) throw cursor.error(`package index of unknown version ${version}`, 0);
  const [columns, rows, slots] = [cursor.seek(4).u32(), cursor.u32(), cursor.u32()];
  // The hash table is of no use here, since each unit also states its own id.
  cursor.skip(slots * 12);
  const [heading, offsets, sizes] = [1, rows, rows].map((count) => cursor.take(count * columns * 4));
  const names = Array.from({ length: columns }, () => `.debug_${known[heading.u32() - 1]}`);
  return Array.from(
    { length: columns > 0 ? rows : 0 },
    () => new Map(names.map((name) => [name, { offset: offsets.u32(), size: sizes.u32() }])),
  );
}

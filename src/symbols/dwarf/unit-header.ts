import type { Cursor } from '../../support/cursor.ts';
import { type Encoding, takeUnit } from './forms.ts';

const UT = { compile: 1, type: 2, partial: 3, skeleton: 4, split_compile: 5, split_type: 6 } as const;

/** Room for any header and for nearly any first entry, which are often all that is read of a unit. */
export const UNIT_HEAD_SIZE = 96;

/** Where each unit of .debug_info begins, and its first UNIT_HEAD_SIZE bytes. */
export interface UnitHeads {
  readonly starts: Int32Array;
  readonly bytes: Uint8Array;
}

export interface UnitHeader {
  readonly offset: number;
  /** Stands at the first entry, and ends with the unit. */
  readonly body: Cursor;
  readonly encoding: Encoding;
  readonly abbreviations: number;
  /** Pairs a skeleton with its split unit, or names a type unit. */
  readonly id?: bigint;
  /** In a type unit, where its type stands, counted from `offset`. */
  readonly typeOffset?: number;
}

/** Undefined for padding and for unknown kinds of unit. DWARF 4 keeps type units in a section of their own. */
export function readUnitHeader(section: Cursor): UnitHeader | undefined {
  const { offset } = section;
  const { body, offsetSize } = takeUnit(section);
  if (body.atEnd) return undefined;
  const version = body.u16();
  if (version < 2 || version > 5) throw body.error(`unit of unknown version ${version}`, offset);
  const type = version === 5 ? body.u8() : section.name.includes('debug_types') ? UT.type : UT.compile;
  const earlySize = version === 5 ? body.u8() : undefined;
  const abbreviations = body.unsigned(offsetSize);
  const addressSize = earlySize ?? body.u8();
  if (![2, 4, 8].includes(addressSize)) throw body.error(`unit with ${addressSize}-byte addresses`, offset);
  if (type < UT.compile || type > UT.split_type) return undefined;
  const id = type === UT.compile || type === UT.partial ? undefined : body.bigUnsigned(8);
  const typeOffset = type === UT.type || type === UT.split_type ? body.unsigned(offsetSize) : undefined;
  return { offset, body, encoding: { version, addressSize, offsetSize }, abbreviations, id, typeOffset };
}

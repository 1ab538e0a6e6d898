import type { Cursor } from '../../support/cursor.ts';
import { FORM } from './constants.ts';

/** What the sizes of forms depend on. */
export interface Encoding {
  readonly version: number;
  readonly addressSize: number;
  /** 4, or 8 in 64-bit DWARF. */
  readonly offsetSize: number;
}

export const VARIABLE_SIZE = -1;

/** Reads the length that begins a unit or table, and takes the bytes that it covers. */
export function takeUnit(cursor: Cursor): { body: Cursor; offsetSize: number } {
  const length = cursor.u32();
  return length === 0xffffffff
    ? { body: cursor.take(cursor.unsigned(8)), offsetSize: 8 }
    : { body: cursor.take(length), offsetSize: 4 };
}

export function formSize(form: number, encoding: Encoding): number {
  switch (form) {
    case FORM.flag_present:
    case FORM.implicit_const:
      return 0;
    case FORM.data1:
    case FORM.ref1:
    case FORM.flag:
    case FORM.strx1:
    case FORM.addrx1:
      return 1;
    case FORM.data2:
    case FORM.ref2:
    case FORM.strx2:
    case FORM.addrx2:
      return 2;
    case FORM.strx3:
    case FORM.addrx3:
      return 3;
    case FORM.data4:
    case FORM.ref4:
    case FORM.ref_sup4:
    case FORM.strx4:
    case FORM.addrx4:
      return 4;
    case FORM.data8:
    case FORM.ref8:
    case FORM.ref_sig8:
    case FORM.ref_sup8:
      return 8;
    case FORM.data16:
      return 16;
    case FORM.addr:
      return encoding.addressSize;
    case FORM.ref_addr:
      return encoding.version === 2 ? encoding.addressSize : encoding.offsetSize;
    case FORM.strp:
    case FORM.line_strp:
    case FORM.sec_offset:
    case FORM.strp_sup:
    case FORM.GNU_ref_alt:
    case FORM.GNU_strp_alt:
      return encoding.offsetSize;
    default:
      return VARIABLE_SIZE;
  }
}

/** Reads the length of a block, or returns undefined if the form is not one. */
export function readBlockLength(cursor: Cursor, form: number): number | undefined {
  switch (form) {
    case FORM.exprloc:
    case FORM.block:
      return cursor.uleb();
    case FORM.block1:
      return cursor.u8();
    case FORM.block2:
      return cursor.u16();
    case FORM.block4:
      return cursor.u32();
    default:
      return undefined;
  }
}

/** Reads the number that a form stores, whether it is a constant, an offset or an index. */
export function readRaw(cursor: Cursor, form: number, encoding: Encoding): number {
  const size = formSize(form, encoding);
  if (size !== VARIABLE_SIZE) return cursor.unsigned(size);
  switch (form) {
    case FORM.sdata:
      return cursor.sleb();
    case FORM.udata:
    case FORM.ref_udata:
    case FORM.strx:
    case FORM.addrx:
    case FORM.loclistx:
    case FORM.rnglistx:
    case FORM.GNU_addr_index:
    case FORM.GNU_str_index:
      return cursor.uleb();
    default:
      throw cursor.error(`unexpected form 0x${form.toString(16)}`);
  }
}

/** The form in force: DW_FORM_indirect stores the real one before the value. */
export function resolveForm(cursor: Cursor, form: number): number {
  while (form === FORM.indirect) form = cursor.uleb();
  return form;
}

export function skipForm(cursor: Cursor, declared: number, encoding: Encoding): void {
  const form = resolveForm(cursor, declared);
  const length = readBlockLength(cursor, form);
  if (length !== undefined) cursor.skip(length);
  else if (form === FORM.string) while (cursor.u8() !== 0);
  else readRaw(cursor, form, encoding);
}

export function isIndexedString(form: number): boolean {
  return form === FORM.strx || (form >= FORM.strx1 && form <= FORM.strx4) || form === FORM.GNU_str_index;
}

export function isIndexedAddress(form: number): boolean {
  return form === FORM.addrx || (form >= FORM.addrx1 && form <= FORM.addrx4) || form === FORM.GNU_addr_index;
}

export function isConstant(form: number): boolean {
  return (
    (form >= FORM.data2 && form <= FORM.data8) ||
    form === FORM.data1 ||
    form === FORM.sdata ||
    form === FORM.udata ||
    form === FORM.implicit_const
  );
}

/** Whether a location in this form is a list. Before DWARF 4, plain constants served as offsets. */
export function isListPointer(form: number, { version }: Encoding): boolean {
  return (
    form === FORM.sec_offset ||
    form === FORM.loclistx ||
    (version < 4 && (form === FORM.data4 || form === FORM.data8))
  );
}

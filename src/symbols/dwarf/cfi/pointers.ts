import type { Cursor } from '../../../support/cursor.ts';

/** DW_EH_PE_*: the low four bits say how a pointer is stored, and the next three what it counts from. */
export const EH_PE = {
  absptr: 0x00,
  uleb128: 0x01,
  udata2: 0x02,
  udata4: 0x03,
  udata8: 0x04,
  sleb128: 0x09,
  sdata2: 0x0a,
  sdata4: 0x0b,
  sdata8: 0x0c,
  pcrel: 0x10,
  datarel: 0x30,
  omit: 0xff,
} as const;

export function readEncodedNumber(cursor: Cursor, encoding: number, addressSize: number): bigint {
  const format = encoding & 0x0f;
  if (format === EH_PE.absptr) return cursor.bigUnsigned(addressSize);
  if (format === EH_PE.uleb128) return cursor.bigUleb();
  if (format === EH_PE.sleb128) return cursor.bigSleb();
  if (format <= EH_PE.udata8) return cursor.bigUnsigned(2 << (format - EH_PE.udata2));
  if (format >= EH_PE.sdata2 && format <= EH_PE.sdata8) return cursor.bigSigned(2 << (format - EH_PE.sdata2));
  throw cursor.error(`unknown pointer encoding ${encoding}`);
}

/** `section` is the address of the bytes that the cursor reads. */
export function readPointer(cursor: Cursor, encoding: number, addressSize: number, section: bigint): bigint {
  const relation = encoding & 0xf0;
  if (relation !== EH_PE.absptr && relation !== EH_PE.pcrel)
    throw cursor.error(`unsupported pointer encoding ${encoding}`);
  const base = relation === EH_PE.pcrel ? section + BigInt(cursor.offset) : 0n;
  return BigInt.asUintN(addressSize * 8, base + readEncodedNumber(cursor, encoding, addressSize));
}

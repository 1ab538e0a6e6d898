import { hex } from '../../support/bytes.ts';
import { Cursor } from '../../support/cursor.ts';
import type { DwarfExpression } from '../../symbols/model.ts';

/** An operation of a DWARF expression, by the standard's name for it. GNU's forerunners go by that name too. */
export interface Operation {
  readonly name: string;
  /** Its offset in the expression, and that of the next. */
  readonly start: number;
  readonly end: number;
  readonly operands: readonly bigint[];
  readonly block?: Uint8Array;
}

/*
 * Each name is followed by its operands: u and s with a size in bytes, or alone for LEB128; a for an
 * address; r for a reference into .debug_info; b and b1 for a block after a LEB128 or one-byte length.
 */
const FIRST_NAMES =
  ',,,addr a,,,deref,,const u1,const s1,const u2,const s2,const u4,const s4,const u8,const s8,const u,const s,' +
  'dup,drop,over,pick u1,swap,rot,xderef,abs,and,div,minus,mod,mul,neg,not,or,plus,plus_uconst u,shl,shr,shra,xor,' +
  'bra s2,eq,ge,gt,le,lt,ne,skip s2';
const LATER_NAMES =
  'reg u,fbreg s,breg u s,piece u,deref_size u1,xderef_size u1,nop,push_object_address,call u2,call u4,call_ref r,' +
  'form_tls_address,call_frame_cfa,bit_piece u u,implicit_value b,stack_value,implicit_pointer r s,addrx u,constx u,' +
  'entry_value b,const_type u b1,regval_type u u,deref_type u1 u,xderef_type u1 u,convert u,reinterpret u';
const GNU_NAMES =
  'nop,,implicit_pointer r s,entry_value b,const_type u b1,regval_type u u,deref_type u1 u,convert u,,reinterpret u,' +
  'parameter_ref u4,addrx u,constx u,variable_value r';

function formsFrom(first: number, names: string): [number, string[]][] {
  return names.split(',').flatMap((form, index) => (form ? [[first + index, form.split(' ')]] : []));
}

const FORMS = new Map([
  ...formsFrom(0, FIRST_NAMES),
  ...formsFrom(0x90, LATER_NAMES),
  ...formsFrom(0xe0, 'form_tls_address'),
  ...formsFrom(0xf0, GNU_NAMES),
]);

/** Each expression's operations by offset. A deep stack evaluates the same few in every frame. */
const DECODED = new WeakMap<DwarfExpression, Operation[]>();

export function operationAt(expression: DwarfExpression, start: number): Operation {
  let operations = DECODED.get(expression);
  if (!operations) DECODED.set(expression, (operations = []));
  return (operations[start] ??= decode(expression, start));
}

/** The operation that is all of an expression, if it has just one. */
export function soleOperation(expression: DwarfExpression): Operation | undefined {
  const first = expression.code.length > 0 ? operationAt(expression, 0) : undefined;
  return first?.end === expression.code.length ? first : undefined;
}

/** Decodes the operation at an offset. `lit5`, `reg5` and `breg5` come out as `const`, `reg` and `breg` with 5 first. */
function decode({ code, context }: DwarfExpression, start: number): Operation {
  const cursor = new Cursor(code, context.module.platform.byteOrder, 'a DWARF expression', start);
  const opcode = cursor.u8();
  const family =
    opcode >= 0x30 && opcode < 0x90 ? [['const'], ['reg'], ['breg', 's']][(opcode - 0x30) >> 5] : undefined;
  const [name, ...forms] = family ?? FORMS.get(opcode) ?? [];
  if (!name) throw cursor.error(`Unhandled DWARF expression opcode ${hex(opcode)}`, start);
  const operands = family ? [BigInt((opcode - 0x30) & 31)] : [];
  let block: Uint8Array | undefined;
  for (const form of forms) {
    const size = form === 'a' ? context.addressSize : form === 'r' ? context.referenceSize : Number(form[1]);
    if (form[0] === 'b') block = cursor.bytes(size ? cursor.u8() : cursor.uleb());
    else if (form[0] === 's') operands.push(size ? cursor.bigSigned(size) : cursor.bigSleb());
    else operands.push(size ? cursor.bigUnsigned(size) : cursor.bigUleb());
  }
  return { name, start, end: cursor.offset, operands, block };
}

export function operationsOf(expression: DwarfExpression): Operation[] {
  const operations: Operation[] = [];
  for (let at = 0; at < expression.code.length; at = operations[operations.length - 1].end)
    operations.push(operationAt(expression, at));
  return operations;
}

import type { Cursor } from '../../../support/cursor.ts';
import { FormatError } from '../../../support/errors.ts';
import type { DwarfExpression, ExpressionContext, Module, RegisterRule, UnwindRow } from '../../model.ts';
import type { CommonEntry, FrameEntry } from './entries.ts';

/** DW_CFA_*. The first three hold an operand in their low six bits. */
const CFA = {
  advance_loc: 0x40,
  offset: 0x80,
  restore: 0xc0,
  nop: 0x00,
  set_loc: 0x01,
  advance_loc1: 0x02,
  advance_loc2: 0x03,
  advance_loc4: 0x04,
  offset_extended: 0x05,
  restore_extended: 0x06,
  undefined: 0x07,
  same_value: 0x08,
  register: 0x09,
  remember_state: 0x0a,
  restore_state: 0x0b,
  def_cfa: 0x0c,
  def_cfa_register: 0x0d,
  def_cfa_offset: 0x0e,
  def_cfa_expression: 0x0f,
  expression: 0x10,
  offset_extended_sf: 0x11,
  def_cfa_sf: 0x12,
  def_cfa_offset_sf: 0x13,
  val_offset: 0x14,
  val_offset_sf: 0x15,
  val_expression: 0x16,
  AARCH64_negate_ra_state: 0x2d,
  GNU_args_size: 0x2e,
  GNU_negative_offset_extended: 0x2f,
} as const;

/** Far more than any CPU has, or any compiler remembers: they bound what a damaged entry can cost. */
const MAX_RULES = 1024;
const MAX_REMEMBERED = 1024;

interface State {
  register?: number;
  offset: bigint;
  expression?: DwarfExpression;
  readonly rules: Map<number, RegisterRule>;
}

function frameContext(module: Module, addressSize: number): ExpressionContext {
  const refuse = (): never => {
    throw new FormatError('An expression in call-frame information refers to debug information.');
  };
  const lookups = {
    indexedAddress: refuse,
    keyInUnit: refuse,
    keyInSection: refuse,
    typeAt: refuse,
    objectAt: refuse,
  };
  return { module, addressSize, referenceSize: 4, ...lookups };
}

class Interpreter {
  state: State = { offset: 0n, rules: new Map() };
  private initial: ReadonlyMap<number, RegisterRule> = new Map();
  private readonly remembered: State[] = [];
  private readonly common: CommonEntry;
  private location: bigint;

  constructor(
    private readonly entry: FrameEntry,
    private readonly module: Module,
  ) {
    this.common = entry.common;
    this.location = entry.start;
  }

  runTo(address: bigint): void {
    this.run(this.common.instructions(), address);
    this.initial = new Map(this.state.rules);
    this.run(this.entry.instructions(), address);
  }

  private run(cursor: Cursor, address: bigint): void {
    while (!cursor.atEnd && this.location <= address) {
      const byte = cursor.u8();
      const [opcode, operand] = byte & 0xc0 ? [byte & 0xc0, byte & 0x3f] : [byte, undefined];
      if (
        this.move(opcode, operand, cursor) ||
        this.defineFrame(opcode, cursor) ||
        this.other(opcode, cursor)
      )
        continue;
      const register = operand ?? cursor.uleb();
      const rule = this.readRule(opcode, register, cursor);
      if (rule) this.state.rules.set(register, rule);
      else this.state.rules.delete(register);
      if (this.state.rules.size > MAX_RULES) throw cursor.error('too many registers');
    }
  }

  private move(opcode: number, operand: number | undefined, cursor: Cursor): boolean {
    if (opcode === CFA.set_loc) this.location = this.common.readAddress(cursor);
    else if (opcode === CFA.advance_loc || (opcode >= CFA.advance_loc1 && opcode <= CFA.advance_loc4)) {
      const delta = operand ?? cursor.unsigned(1 << (opcode - CFA.advance_loc1));
      this.location += BigInt(delta) * this.common.codeAlignment;
    } else return false;
    return true;
  }

  private defineFrame(opcode: number, cursor: Cursor): boolean {
    const { state } = this;
    if (opcode === CFA.def_cfa || opcode === CFA.def_cfa_sf || opcode === CFA.def_cfa_register) {
      state.register = cursor.uleb();
      state.expression = undefined;
    }
    if (opcode === CFA.def_cfa || opcode === CFA.def_cfa_offset) state.offset = cursor.bigUleb();
    else if (opcode === CFA.def_cfa_sf || opcode === CFA.def_cfa_offset_sf)
      state.offset = cursor.bigSleb() * this.common.dataAlignment;
    else if (opcode === CFA.def_cfa_expression) state.expression = this.readExpression(cursor);
    else return opcode === CFA.def_cfa_register;
    return true;
  }

  private other(opcode: number, cursor: Cursor): boolean {
    if (opcode === CFA.remember_state) {
      const depth = this.remembered.push({ ...this.state, rules: new Map(this.state.rules) });
      if (depth > MAX_REMEMBERED) throw cursor.error('too many remembered states');
    } else if (opcode === CFA.restore_state) this.state = this.remembered.pop() ?? this.state;
    else if (opcode === CFA.GNU_args_size) cursor.uleb();
    else return opcode === CFA.nop || opcode === CFA.AARCH64_negate_ra_state;
    return true;
  }

  private readRule(opcode: number, register: number, cursor: Cursor): RegisterRule | undefined {
    const scale = this.common.dataAlignment;
    switch (opcode) {
      case CFA.offset:
      case CFA.offset_extended:
        return { kind: 'offset', offset: cursor.bigUleb() * scale };
      case CFA.offset_extended_sf:
        return { kind: 'offset', offset: cursor.bigSleb() * scale };
      case CFA.GNU_negative_offset_extended:
        return { kind: 'offset', offset: -cursor.bigUleb() * scale };
      case CFA.val_offset:
        return { kind: 'value-offset', offset: cursor.bigUleb() * scale };
      case CFA.val_offset_sf:
        return { kind: 'value-offset', offset: cursor.bigSleb() * scale };
      case CFA.restore:
      case CFA.restore_extended:
        return this.initial.get(register);
      case CFA.undefined:
        return { kind: 'undefined' };
      case CFA.same_value:
        return { kind: 'same-value' };
      case CFA.register:
        return { kind: 'register', register: cursor.uleb() };
      case CFA.expression:
        return { kind: 'expression', expression: this.readExpression(cursor) };
      case CFA.val_expression:
        return { kind: 'value-expression', expression: this.readExpression(cursor) };
      default:
        throw cursor.error(`unknown call-frame instruction ${opcode}`);
    }
  }

  private readExpression(cursor: Cursor): DwarfExpression {
    return { code: cursor.bytes(cursor.uleb()), context: frameContext(this.module, this.common.addressSize) };
  }
}

/** The row for a link-time address that `entry` covers. Undefined if it does not say where the frame is. */
export function unwindRow(entry: FrameEntry, address: bigint, module: Module): UnwindRow | undefined {
  const interpreter = new Interpreter(entry, module);
  interpreter.runTo(address);
  const { register, offset, expression, rules } = interpreter.state;
  const { returnAddressRegister, isSignalFrame } = entry.common;
  const row = { rules, returnAddressRegister, isSignalFrame };
  if (expression) return { cfa: { kind: 'expression', expression }, ...row };
  return register === undefined ? undefined : { cfa: { kind: 'register', register, offset }, ...row };
}

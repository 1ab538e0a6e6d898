export type Flavor = 'att' | 'intel';

export interface Wording {
  readonly mnemonic: string;
  readonly operands: readonly string[];
}

/** One instruction as iced words it, with the facts of its encoding that show in gdb's text. */
export interface Statement extends Wording {
  readonly isLongMode: boolean;
  /** iced's name for the exact form, such as "Shl_rm32_1". */
  readonly code: string;
  /** The mnemonic with no suffix. */
  readonly name: string;
  /** The legacy prefix bytes, in order. */
  readonly prefixes: readonly number[];
  /** The REX byte, or 0. */
  readonly rex: number;
  /** There is an F2 or F3 prefix that is not part of the opcode. */
  readonly repeats: boolean;
}

/** The operand size's suffix, for the moves and comparisons that work on strings. */
export function stringOperation({ code }: Statement): { name: string; size: string } | undefined {
  const match = /^(Movs|Cmps|Stos|Lods|Scas|Ins|Outs)([bwdq])_(?!.*xmm)/.exec(code);
  return match ? { name: match[1].toLowerCase(), size: match[2] } : undefined;
}

/** iced drops the source of a three-operand imul when it is also the destination. */
function multiplyOperands({ operands }: Statement, flavor: Flavor): readonly string[] {
  if (operands.length === 3) return operands;
  return flavor === 'att' ? [...operands, operands[1]] : [operands[0], ...operands];
}

export function isShiftByOne({ code }: Statement): boolean {
  return /_rm\d+_1$/.test(code);
}

/** The mnemonics that gdb spells differently in both flavours. */
export function commonMnemonic({ code, mnemonic, isLongMode }: Statement): string {
  if (isLongMode && /^Mov_(r64_imm64|.*moffs)/.test(code)) return 'movabs';
  if (code === 'Wait') return 'fwait';
  if (code.startsWith('Reservednop')) return 'nop';
  return mnemonic.replace(/^sal(?=[bwlq]?$)/, 'shl');
}

/** gdb writes out the x87 operand that the opcode implies, which is "st", and numbers the other one. */
function x87Operands({ code, operands }: Statement, flavor: Flavor): readonly string[] {
  const form = /_(st0_sti|sti_st0|sti)$/.exec(code)?.[1];
  if (!form) return operands.filter((operand) => operand !== 'st');
  const top = flavor === 'att' ? '%st' : 'st';
  const numbers = operands.map((operand) => Number(/\d/.exec(operand)?.[0] ?? 0));
  const other = `${top}(${numbers.length === 0 ? 1 : Math.max(...numbers)})`;
  if (form === 'sti' || /^(Fxch|Fu?comp?|Fstp?|Fld)_/.test(code)) return [other];
  return (form === 'st0_sti') === (flavor === 'intel') ? [top, other] : [other, top];
}

/** The operands, with those that iced and gdb treat differently put in or left out. */
export function explicitOperands(statement: Statement, flavor: Flavor): readonly string[] {
  if (statement.name === 'reservednop') return [statement.operands[flavor === 'att' ? 1 : 0]];
  if (statement.code[0] === 'F') return x87Operands(statement, flavor);
  return /^Imul_.*_imm/.test(statement.code) ? multiplyOperands(statement, flavor) : statement.operands;
}

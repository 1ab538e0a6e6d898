import { stringOperation, type Flavor, type Statement } from './statement.ts';

const OPERAND_SIZE = 0x66;
const ADDRESS_SIZE = 0x67;
const LOCK = 0xf0;
const REPNE = 0xf2;
const REP = 0xf3;
const CS = 0x2e;
const DS = 0x3e;
const REX_W = 8;
/** All it can do is choose sil and its like over dh and its like. */
const EMPTY_REX = 0x40;

const NAMES: Readonly<Record<number, string>> = {
  0x26: 'es',
  [CS]: 'cs',
  0x36: 'ss',
  [DS]: 'ds',
  0x64: 'fs',
  0x65: 'gs',
  [OPERAND_SIZE]: 'data16',
  [ADDRESS_SIZE]: 'addr32',
  [LOCK]: 'lock',
  [REPNE]: 'repnz',
  [REP]: 'repz',
};

export function readPrefixes(bytes: Uint8Array, isLongMode: boolean): { prefixes: number[]; rex: number } {
  const count = bytes.findIndex((byte) => !(byte in NAMES));
  return {
    prefixes: [...bytes.subarray(0, count)],
    rex: isLongMode && bytes[count] >> 4 === 4 ? bytes[count] : 0,
  };
}

function isBranch({ name }: Statement): boolean {
  return name[0] === 'j' || name === 'call' || name === 'ret';
}

function isConditionalJump({ name }: Statement): boolean {
  return name[0] === 'j' && name !== 'jmp';
}

function repeatWord(prefix: number, statement: Statement): string {
  if (prefix === REPNE && isBranch(statement)) return 'bnd';
  if (statement.prefixes.includes(LOCK)) return prefix === REPNE ? 'xacquire' : 'xrelease';
  const operation = stringOperation(statement)?.name;
  return prefix === REP && operation && operation !== 'cmps' && operation !== 'scas' ? 'rep' : NAMES[prefix];
}

/** Undefined for a prefix that shows in the mnemonic or the operands. */
function wordFor(
  prefix: number,
  isLastOfKind: boolean,
  statement: Statement,
  flavor: Flavor,
): string | undefined {
  const { code, operands, rex } = statement;
  const name = NAMES[prefix];
  if (!isLastOfKind || prefix === LOCK) return name;
  const hasMemory = operands.some((operand) => (flavor === 'att' ? /^[^$%]|:/ : /\[/).test(operand));
  const accessesMemory = hasMemory && !/_rel\d/.test(code);
  if (prefix === REP || prefix === REPNE)
    return statement.repeats ? repeatWord(prefix, statement) : undefined;
  if (prefix === ADDRESS_SIZE)
    return accessesMemory || stringOperation(statement) || /^Jecxz/.test(code) ? undefined : name;
  if (prefix === OPERAND_SIZE) {
    const overridden = (rex & REX_W) !== 0 && !/mm|^Adcx/.test(code);
    return overridden || isBranch(statement) ? name : undefined;
  }
  if (prefix === DS && /^(Call|Jmp)_rm/.test(code)) return 'notrack';
  if ((prefix === CS || prefix === DS) && isConditionalJump(statement)) return undefined;
  return (name === 'fs' || name === 'gs') && accessesMemory ? undefined : name;
}

/** gdb spells out each prefix that changes nothing else in the text. Linkers leave many such as padding. */
export function prefixWords(statement: Statement, flavor: Flavor): { words: string[]; branchHint: string } {
  const { prefixes, rex, code } = statement;
  const words = prefixes.flatMap(
    (prefix, index) => wordFor(prefix, prefixes.lastIndexOf(prefix) === index, statement, flavor) ?? [],
  );
  // These work on 64 bits with or without REX.W.
  if (rex & REX_W && (isBranch(statement) || /^(Push|Pop)_/.test(code))) {
    words.push(`rex.${[...'WRXB'].filter((_, bit) => rex & (REX_W >> bit)).join('')}`);
  }
  if (rex === EMPTY_REX && !statement.operands.some((operand) => /\b(si|di|bp|sp)l$/.test(operand)))
    words.push('rex');
  const hint = prefixes.includes(DS) ? ',pt' : prefixes.includes(CS) ? ',pn' : '';
  return { words, branchHint: isConditionalJump(statement) ? hint : '' };
}

import {
  commonMnemonic,
  isShiftByOne,
  stringOperation,
  explicitOperands,
  type Statement,
  type Wording,
} from './statement.ts';

function operandText(operand: string): string {
  return (
    operand
      .replace(/^\w+ ptr /, (size) => size.toUpperCase())
      // Of the segments, only fs and gs mean anything in 64-bit code. The others are printed as prefixes.
      .replace(/\b[cdes]s:/, '')
      .replace(/(\b[fg]s:)?\[(0x\w+|0)\]/, (_, segment = 'ds:', address: string) => segment + address)
      .replace(
        /\[rip-(0x\w+)\]/,
        (_, back: string) => `[rip+0x${BigInt.asUintN(64, -BigInt(back)).toString(16)}]`,
      )
  );
}

function stringWording(statement: Statement, { name, size }: { name: string; size: string }): Wording {
  const operands = statement.operands.map((operand) =>
    operandText(operand)
      .replace(/ (\[.di\])/, ' es:$1')
      .replace(/ (\[.si\])/, ' ds:$1'),
  );
  const accumulator = { b: 'al', w: 'ax', d: 'eax' }[size] ?? 'rax';
  if (name === 'stos') operands.push(accumulator);
  if (name === 'lods' || name === 'scas') operands.unshift(accumulator);
  return { mnemonic: name, operands };
}

/** iced and gdb hang AVX-512's masks, rounding modes and broadcasts on different operands. */
function placeDecorations(operands: readonly string[]): string[] {
  const placed = [...operands];
  if (/^k\d$/.test(placed[1]) && /\[.*mm\d/.test(placed.join()))
    placed.splice(0, 2, `${placed[0]}{${placed[1]}}`);
  const rounding = /\{[\w-]*sae\}/.exec(placed[0])?.[0];
  if (rounding) {
    placed[0] = placed[0].replace(rounding, '');
    placed[placed.findLastIndex((operand) => !operand.startsWith('0x'))] += rounding.replace('rne', 'rn');
  }
  return placed.map((operand) => operand.replace(/PTR (.*)\{1to\d+\}/, 'BCST $1'));
}

/** Where gdb and iced part ways over a single form. */
const SPELLINGS: Readonly<Record<string, string>> = {
  pushfq: 'pushf',
  popfq: 'popf',
  iretd: 'iret',
  'ret far': 'retf',
  'call far': 'call',
  'jmp far': 'jmp',
  prefetch_exclusive: 'prefetch',
};
const IMPLIES_XMM0 = /^(Pblendvb|Blendvp[sd]|Sha256rnds2)_/;
const SHOWS_NO_SIZE = /^Mov_.*moffs|[Ll]ddqu|^Movdir64b|^Wru?ss|^[SL][gi]dt/;

export function intelSyntax(statement: Statement): Wording {
  const operation = stringOperation(statement);
  if (operation) return stringWording(statement, operation);
  const operands = placeDecorations(explicitOperands(statement, 'intel').map(operandText));
  const mnemonic = SPELLINGS[statement.mnemonic] ?? commonMnemonic(statement);
  if (IMPLIES_XMM0.test(statement.code)) operands.push('xmm0');
  if (SHOWS_NO_SIZE.test(statement.code))
    return { mnemonic, operands: operands.map((operand) => operand.replace(/^\w+ PTR /, '')) };
  if (isShiftByOne(statement)) return { mnemonic, operands: [operands[0], '1'] };
  return { mnemonic, operands };
}

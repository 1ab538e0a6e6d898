import { hex } from '../../support/bytes.ts';
import type { DisassemblyOptions } from '../architecture.ts';
import { type Decoded, inDecimal, numberIn, statement } from '../common/capstone.ts';

const ENDS_IN_ADDRESS = /^(bl?|b\.\w+|[ct]bn?z|adrp?|ldr|ldrsw|prfm)$/;
const DECIMAL = /^(ld|st|prf|ls[lr]|asr|ror|[su]?bf[xi]|[su]?shr|shl|[su]shll|extr|tbn?z|fcm)/;
const CONDITIONS: Readonly<Record<string, string>> = { hs: 'cs', lo: 'cc' };
/** The other names of each condition, which gdb adds in a comment. */
// prettier-ignore
const SYNONYMS: Readonly<Record<string, readonly string[] | undefined>> = {
  eq: ['none'], ne: ['any'], cs: ['hs', 'nlast'], cc: ['lo', 'ul', 'last'], mi: ['first'], pl: ['nfrst'],
  hi: ['pmore'], ls: ['plast'], ge: ['tcont'], lt: ['tstop'],
};

function immediates(mnemonic: string, operands: string): string {
  if (mnemonic === 'fmov')
    return operands.replace(
      /#(-?\d+\.\d+)$/,
      (_, digits: string) =>
        `#${Number(digits)
          .toExponential(18)
          .replace(/e([-+])/, 'e$10')}`,
    );
  if (DECIMAL.test(mnemonic)) return inDecimal(operands);
  return operands.replace(
    /(?<!(?:ls[lr]|asr|ror|msl|xt[bhwx]) )#(\d+)\b/g,
    (_, digits: string) => `#${hex(BigInt(digits))}`,
  );
}

function move(register: string, value: bigint): string {
  const width = register.startsWith('w') ? 32 : 64;
  return `mov\t${register}, #${hex(BigInt.asUintN(width, value)).padEnd(22)}\t// #${BigInt.asIntN(width, value)}`;
}

/** Turns Capstone's text into gdb's. */
export function wording({ mnemonic, operands }: Decoded, options: DisassemblyOptions): string {
  const [, head, last] = /^([^[]*?)#(-?\w+)$/.exec(operands) ?? [];
  if (last && mnemonic === 'mov' && /^[wx]/.test(head)) return move(head.slice(0, -2), numberIn(last));
  if (last && ENDS_IN_ADDRESS.test(mnemonic)) {
    const target = inDecimal(head) + options.formatAddress(BigInt.asUintN(64, numberIn(last)));
    if (!mnemonic.startsWith('b.')) return statement(mnemonic, target);
    const condition = CONDITIONS[mnemonic.slice(2)] ?? mnemonic.slice(2);
    const others = SYNONYMS[condition]?.map((name) => `b.${name}`).join(', ');
    return `b.${condition}\t${target}${others ? `  // ${others}` : ''}`;
  }
  const text = statement(mnemonic, immediates(mnemonic, operands));
  return text.replace(/(?<=, )(eq|ne|hs|lo|mi|pl|hi|ls|ge|lt)$/, (name) => {
    const condition = CONDITIONS[name] ?? name;
    return `${condition}\t// ${condition} = ${SYNONYMS[condition]?.join(', ')}`;
  });
}

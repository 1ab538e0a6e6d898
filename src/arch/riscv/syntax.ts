import { hex } from '../../support/bytes.ts';
import { type Decoded, inDecimal, numberIn, statement } from '../common/capstone.ts';

type Words = readonly string[];

/** A compressed instruction as the full one that it stands for. */
function expanded([mnemonic, ...operands]: Words): Words {
  if (!mnemonic.startsWith('c.')) return [mnemonic, ...operands];
  const name = mnemonic.slice(2).replace(/(16sp|4spn|(?<=[wd])sp)$/, '');
  if (name === 'jr' && operands[0] === 'ra') return ['ret'];
  if (name === 'addiw' && operands[1] === '0') return ['sext.w', operands[0], operands[0]];
  const repeats = operands.length === 2 && /^(add|sub|and|or|xor|s[lr][la]i)/.test(name);
  return [name, ...(repeats ? [operands[0]] : []), ...operands];
}

function aliased(words: Words): Words {
  const [mnemonic, target, source, last] = words;
  if (mnemonic === 'addi' && source === 'zero') return ['li', target, last];
  if (mnemonic === 'mv' && source === 'zero') return ['li', target, '0'];
  if (mnemonic === 'andi' && last === '255') return ['zext.b', target, source];
  if (mnemonic === 'jalr' && words.length === 4) {
    const place = last === '0' ? source : `${last}(${source})`;
    return target === 'ra' ? ['jalr', place] : target === 'zero' ? ['jr', place] : ['jalr', target, place];
  }
  return words;
}

/**
 * Turns Capstone's text into gdb's. `upper` is the register that the instruction before set with lui or
 * auipc, and its value, from which gdb works out the address that the pair makes.
 */
export function wording(
  { mnemonic: given, operands: text }: Decoded,
  address: bigint,
  upper: { register: string; value: bigint } | undefined,
  formatAddress: (address: bigint) => string,
): string {
  const [mnemonic, ...operands] = aliased(expanded([given, ...(text ? inDecimal(text).split(', ') : [])]));
  const last = operands.length - 1;
  const isNumber = /^-?\d+$/.test(operands[last] ?? '');
  if (isNumber && /^(j|jal|b(eq|ne|lt|ge|gt|le)[uz]?)$/.test(mnemonic))
    operands[last] = formatAddress(address + numberIn(operands[last]));
  else if (isNumber && /^(lui|auipc|s[lr][la]iw?)$/.test(mnemonic))
    operands[last] = hex(BigInt.asUintN(20, numberIn(operands[last])));
  const sum = mnemonic === 'addi' ? `${operands[2]}(${operands[1]})` : (operands[last] ?? '');
  const [, offset, base] = /^(-?\d+)\((\w+)\)$/.exec(sum) ?? [];
  const comment =
    upper && base === upper.register ? ` # ${formatAddress(upper.value + numberIn(offset))}` : '';
  return (
    statement(mnemonic.replace(/^(add|and|or|xor|s[lr][la])i(w?)$/, '$1$2'), operands.join(',')) + comment
  );
}

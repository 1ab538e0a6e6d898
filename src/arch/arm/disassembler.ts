import { hex } from '../../support/bytes.ts';
import { orUndefined } from '../../support/errors.ts';
import type { DisassemblyOptions, Instruction, ReadMemory } from '../architecture.ts';
import { CAPSTONE, Capstone, type Decoded, inDecimal, numberIn, statement } from '../common/capstone.ts';
import { fetch } from '../common/instructions.ts';
import { isWide } from './prologue.ts';

const CONDITION = '(?:eq|ne|cs|cc|mi|pl|vs|vc|hi|ls|ge|lt|gt|le)?';
const BRANCH = new RegExp(`^(b${CONDITION}(\\.w)?|blx?${CONDITION}|cbn?z)$`);
const NARROW_BRANCH = new RegExp(`^b${CONDITION}$`);
/** Capstone's names for r9 to r12. */
const ROLES = ['sb', 'sl', 'fp', 'ip'];
const LONGEST_BLOCK = 18;

/** Capstone's "hs" and "lo" are gdb's "cs" and "cc". */
function withGdbConditions(text: string): string {
  return text.replace(/(hs|lo)(?=$|\.)/, (name) => (name === 'hs' ? 'cs' : 'cc'));
}

/** gdb repeats a constant in hex unless it is small, and works out an address that is relative to the pc. */
function comment(operands: string, pc: bigint, isNarrow: boolean, options: DisassemblyOptions): string {
  const relative = /\[pc(?:, #(-?\d+))?\]$/.exec(operands);
  if (relative) {
    const target = options.formatAddress((pc & ~3n) + BigInt(relative.at(1) ?? 0));
    return isNarrow ? `\t@ (${target})` : `\t@ ${target}`;
  }
  const value = Number(/#(-?\d+)\]?!?$/.exec(operands)?.[1] ?? 0);
  return value > 32 || value < -16 ? `\t@ ${hex(value >>> 0)}` : '';
}

/** gdb gives the eight bits of the encoding, then the float's bits and its value. */
function floatConstant(operands: string): string {
  const [head, digits] = operands.split('#');
  const value = Number(digits);
  const [word] = new Uint32Array(Float32Array.of(value).buffer);
  const encoding = ((word >>> 24) & 0x80) | ((word >>> 19) & 0x7f);
  const decimals = [1, 3].find((count) => Number(value.toFixed(count)) === value) ?? 7;
  return `${head}#${encoding}\t@ ${hex(word, 8)} ${value < 0 ? '' : ' '}${value.toFixed(decimals)}`;
}

function wording(decoded: Decoded, address: bigint, isThumb: boolean, options: DisassemblyOptions): string {
  const mnemonic = withGdbConditions(decoded.mnemonic);
  const isNarrow = decoded.length === 2;
  const [, head, target] = /^(.*)#(\w+)$/.exec(decoded.operands) ?? [];
  if (target && BRANCH.test(mnemonic))
    return statement(
      isNarrow && NARROW_BRANCH.test(mnemonic) ? `${mnemonic}.n` : mnemonic,
      head + options.formatAddress(numberIn(target)),
    );
  if (target && mnemonic === 'svc')
    return statement(mnemonic, isThumb ? inDecimal(target) : hex(numberIn(target), 8));
  if (target && mnemonic === 'bkpt') return statement(mnemonic, hex(numberIn(target), 4));
  if (mnemonic.startsWith('vmov') && /#-?\d\.\d+e/.test(decoded.operands))
    return statement(mnemonic, floatConstant(decoded.operands));
  let operands = inDecimal(decoded.operands).replace(
    /\b(sb|sl|fp|ip)\b/g,
    (name) => `r${9 + ROLES.indexOf(name)}`,
  );
  if (isThumb && /^(ld|st)m(\.w)?$/.test(mnemonic)) return statement(mnemonic.replace('m', 'mia'), operands);
  if (mnemonic === 'push.w') return statement('stmdb', `sp!, ${operands}`);
  if (mnemonic === 'pop.w') return statement('ldmia.w', `sp!, ${operands}`);
  if (mnemonic.startsWith('it')) operands = withGdbConditions(operands);
  if (isNarrow && /^(ldr|str)/.test(mnemonic)) operands = operands.replace(/\[(\w+)\]$/, '[$1, #0]');
  return statement(mnemonic, operands) + comment(operands, address + (isThumb ? 4n : 8n), isNarrow, options);
}

export class Disassembler {
  private readonly capstone = new Capstone(CAPSTONE.arm);
  /** The last "it" instruction seen. Those that it governs are decoded along with it, to get their conditions. */
  private blockStart: bigint | undefined;

  constructor(private readonly profile: number) {}

  arm(address: bigint, read: ReadMemory, options: DisassemblyOptions): Instruction {
    const decoded = this.decode(0, read(address, 4), address).at(0);
    return {
      length: 4,
      text: decoded
        ? wording(decoded, address, false, options)
        : undefinedInstruction(fetch(read, address, 4), 8),
    };
  }

  thumb(address: bigint, read: ReadMemory, options: DisassemblyOptions): Instruction {
    const first = fetch(read, address, 2);
    const length = isWide(first) ? 4 : 2;
    const mode = CAPSTONE.thumb | this.profile;
    const decoded =
      this.inBlock(mode, address, length, read) ?? this.decode(mode, read(address, length), address).at(0);
    if (!decoded)
      return {
        length,
        text: undefinedInstruction(
          length === 2 ? first : first * 0x10000 + fetch(read, address + 2n, 2),
          length * 2,
        ),
      };
    if (/^it[te]*$/.test(decoded.mnemonic)) this.blockStart = address;
    return { length, text: wording(decoded, address, true, options) };
  }

  private inBlock(mode: number, address: bigint, length: number, read: ReadMemory): Decoded | undefined {
    const { blockStart: start } = this;
    const size = start === undefined ? 0 : Number(address - start) + length;
    if (start === undefined || size <= length || size > LONGEST_BLOCK) return undefined;
    const block = orUndefined(() => this.decode(mode, read(start, size), start, size)) ?? [];
    return block.reduce((sum, each) => sum + each.length, 0) === size && block.at(-1)?.length === length
      ? block.at(-1)
      : undefined;
  }

  /** Armv8 added some instructions and dropped others. */
  private decode(mode: number, bytes: Uint8Array, address: bigint, count = 1): Decoded[] {
    const found = this.capstone.decode(mode, bytes, address, count);
    return found.length > 0 ? found : this.capstone.decode(mode | CAPSTONE.v8, bytes, address, count);
  }
}

function undefinedInstruction(word: number, digits: number): string {
  return `\t\t@ <UNDEFINED> instruction: ${hex(word, digits)}`;
}

import type * as Iced from 'iced-x86';
import { attSyntax } from './att-syntax.ts';
import { intelSyntax } from './intel-syntax.ts';
import { prefixWords, readPrefixes } from './prefixes.ts';
import type { Flavor, Statement } from './statement.ts';

export const MNEMONIC_WIDTH = 6;

function createFormatter(iced: typeof Iced, flavor: Flavor): Iced.Formatter {
  const formatter = new iced.Formatter(
    flavor === 'att' ? iced.FormatterSyntax.Gas : iced.FormatterSyntax.Intel,
  );
  formatter.hexPrefix = '0x';
  formatter.hexSuffix = '';
  formatter.uppercaseHex = false;
  formatter.smallHexNumbersInDecimal = false;
  formatter.addLeadingZeroToHexNumbers = false;
  formatter.branchLeadingZeros = false;
  formatter.showBranchSize = false;
  formatter.ripRelativeAddresses = true;
  formatter.alwaysShowScale = true;
  formatter.showZeroDisplacements = true;
  formatter.memorySizeOptions =
    flavor === 'att' ? iced.MemorySizeOptions.Default : iced.MemorySizeOptions.Always;
  return formatter;
}

/** Turns iced's text for an instruction into gdb's. */
export class InstructionPrinter {
  private readonly formatters: Partial<Record<Flavor, Iced.Formatter>> = {};

  constructor(private readonly iced: typeof Iced) {}

  print(
    instruction: Iced.Instruction,
    bytes: Uint8Array,
    flavor: Flavor,
    formatAddress: (address: bigint) => string,
  ): string {
    const statement = this.statement(instruction, bytes, flavor);
    const prefixes = prefixWords(statement, flavor);
    let { mnemonic, operands } = (flavor === 'att' ? attSyntax : intelSyntax)(statement);
    if ([this.iced.OpKind.NearBranch64, this.iced.OpKind.NearBranch32].includes(instruction.op0Kind)) {
      operands = [formatAddress(instruction.nearBranchTarget)];
      mnemonic += prefixes.branchHint;
    }
    const head = [...prefixes.words, mnemonic].join(' ');
    if (operands.length === 0) return head;
    const comment = instruction.isIpRelMemoryOperand
      ? `        # ${formatAddress(instruction.ipRelMemoryAddress)}`
      : '';
    return `${head.padEnd(MNEMONIC_WIDTH)} ${operands.join(',')}${comment}`;
  }

  private statement(instruction: Iced.Instruction, bytes: Uint8Array, flavor: Flavor): Statement {
    const { iced } = this;
    const formatter = (this.formatters[flavor] ??= createFormatter(iced, flavor));
    const isLongMode = instruction.codeSize === iced.CodeSize.Code64;
    return {
      isLongMode,
      code: iced.Code[instruction.code],
      name: iced.Mnemonic[instruction.mnemonic].toLowerCase(),
      mnemonic: formatter.formatMnemonicOptions(instruction, iced.FormatMnemonicOptions.NoPrefixes),
      operands: Array.from({ length: formatter.operandCount(instruction) }, (_, index) =>
        formatter.formatOperand(instruction, index),
      ),
      ...readPrefixes(bytes, isLongMode),
      repeats: instruction.hasRepPrefix || instruction.hasRepnePrefix,
    };
  }
}

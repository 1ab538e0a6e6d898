import {
  commonMnemonic,
  isShiftByOne,
  stringOperation,
  x87Operands,
  type Statement,
  type Wording,
} from './statement.ts';

function operandText(operand: string): string {
  return (
    operand
      .replace(/^\w+ (?:ptr|bcst) /, (size) => size.toUpperCase())
      // Of the segments, only fs and gs mean anything in 64-bit code. The others are printed as prefixes.
      .replace(/\b[cdes]s:/, '')
      .replace(/(\b[fg]s:)?\[(0x\w+|0)\]/, (_, segment = 'ds:', address: string) => segment + address)
      .replace(
        /\[rip-(0x\w+)\]/,
        (_, back: string) => `[rip+0x${BigInt.asUintN(64, -BigInt(back)).toString(16)}]`,
      )
  );
}

function stringWording(statement: Statement, name: string): Wording {
  const operands = statement.operands.map((operand) =>
    operandText(operand)
      .replace(/ (\[.di\])/, ' es:$1')
      .replace(/ (\[.si\])/, ' ds:$1'),
  );
  return { mnemonic: name, operands };
}

export function intelSyntax(statement: Statement): Wording {
  const operation = stringOperation(statement);
  if (operation) return stringWording(statement, operation.name);
  const operands = x87Operands(statement, 'intel').map(operandText);
  const mnemonic = commonMnemonic(statement);
  if (isShiftByOne(statement)) return { mnemonic, operands: [operands[0], '1'] };
  return { mnemonic, operands };
}

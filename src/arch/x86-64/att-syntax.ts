import {
  commonMnemonic,
  isShiftByOne,
  stringOperation,
  explicitOperands,
  type Statement,
  type Wording,
} from './statement.ts';

/** Instructions whose size is 64 bits unless they say otherwise, and so take no suffix for it. */
const NATURAL_SIZE = /^(call|jmp|ret|push|pop|pushf|popf|leave|enter|loop|loope|loopne)q$/;

function operandText(operand: string): string {
  // Of the segments, only fs and gs mean anything in 64-bit code. The others are printed as prefixes.
  return operand
    .replace(',)', ')')
    .replace(/%[cdes]s:/, '')
    .replace(/^(\*?(?:%.s:)?)0\(/, '$10x0(');
}

function stringWording(statement: Statement, { name, size }: { name: string; size: string }): Wording {
  const operands = statement.operands.map((operand) =>
    operand
      .replace(',)', ')')
      .replace(/^(?:%es:)?(\(%.di\))/, '%es:$1')
      .replace(/^(\(%.si\))/, '%ds:$1'),
  );
  const sized = name === 'stos' || name === 'lods' || name === 'scas';
  return { mnemonic: sized ? name : name + size.replace('d', 'l'), operands };
}

export function attSyntax(statement: Statement): Wording {
  const operation = stringOperation(statement);
  if (operation) return stringWording(statement, operation);
  const operands = explicitOperands(statement, 'att').map(operandText);
  const mnemonic = commonMnemonic(statement).replace(NATURAL_SIZE, '$1');
  if (isShiftByOne(statement)) return { mnemonic, operands: operands.slice(-1) };
  return { mnemonic, operands };
}

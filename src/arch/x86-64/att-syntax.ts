import {
  commonMnemonic,
  isShiftByOne,
  stringOperation,
  explicitOperands,
  type Statement,
  type Wording,
} from './statement.ts';

/** Instructions whose size is the machine's unless they say otherwise, and so take no suffix for it. */
const NATURAL_SIZE = /^(call|jmp|ret|push|pop|pushf|popf|leave|enter|loop|loope|loopne)[ql]$/;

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

/** Where gdb and iced part ways over a single form. */
const SPELLINGS: Readonly<Record<string, string>> = {
  lretl: 'lret',
  iretl: 'iret',
  lcalll: 'lcall',
  ljmpl: 'ljmp',
};

/** A port is written like an address. */
function withPort({ name }: Statement, { mnemonic, operands }: Wording): Wording {
  const usesPort = /^(in|out)(s[bwd])?$/.test(name);
  return {
    mnemonic,
    operands: operands.map((operand) => (usesPort && operand === '%dx' ? '(%dx)' : operand)),
  };
}

export function attSyntax(statement: Statement): Wording {
  const operation = stringOperation(statement);
  if (operation) return withPort(statement, stringWording(statement, operation));
  if (statement.name === 'xlatb')
    return { mnemonic: 'xlat', operands: [statement.operands[0].replace(/^\(/, '%ds:(').replace(',)', ')')] };
  const operands = explicitOperands(statement, 'att').map(operandText);
  const mnemonic = commonMnemonic(statement).replace(NATURAL_SIZE, '$1');
  if (isShiftByOne(statement)) return { mnemonic, operands: operands.slice(-1) };
  return withPort(statement, { mnemonic: SPELLINGS[mnemonic] ?? mnemonic, operands });
}

import type { Architecture } from '../../arch/architecture.ts';
import { type Operation, operationsOf } from '../../stack/dwarf/operations.ts';
import { hex } from '../../support/bytes.ts';
import { enclosingFunction } from '../../symbols/code.ts';
import type { DwarfExpression, Variable } from '../../symbols/model.ts';

/** The standard's names for the opcodes from 0x08 on, which the decoder knows only as "const". */
const CONSTANTS = ['1u', '1s', '2u', '2s', '4u', '4s', '8u', '8s', 'u', 's'];
const NUMBERED = ['lit', 'reg', 'breg'];
const FIRST_NUMBERED = 0x30;
const FIRST_GNU = 0xe0;

function isPiece({ name }: Operation): boolean {
  return name === 'piece' || name === 'bit_piece';
}

/** Puts a variable's location into words, and where it has no plain ones, lists its DWARF operations. */
class Describer {
  constructor(
    private readonly arch: Architecture,
    private readonly frameBase: readonly Operation[],
  ) {}

  describe(expression: DwarfExpression): string {
    const parts: string[] = [];
    let pending: Operation[] = [];
    const describePending = (): string =>
      this.inWords(pending, expression) ??
      `a complex DWARF expression:\n${this.listing(pending, expression, 0, 0)}`;
    for (const operation of operationsOf(expression)) {
      if (!isPiece(operation)) {
        pending.push(operation);
        continue;
      }
      const [size, offset] = operation.operands;
      const unit = operation.name === 'piece' ? 'byte' : 'bit';
      const where = unit === 'bit' ? `, offset ${offset} bits` : '';
      const plain = this.inWords(pending, expression) !== undefined;
      parts.push(
        pending.length > 0
          ? `${describePending()}${plain ? '' : '   '} [${size}-${unit} piece${where}]`
          : `an empty ${size}-${unit} piece`,
      );
      pending = [];
    }
    return [...parts, ...(pending.length > 0 ? [describePending()] : [])].join(', and ');
  }

  private register(number: bigint): string {
    return `$${this.arch.dwarfRegister(Number(number))?.name ?? `<register ${number}>`}`;
  }

  private inWords(operations: readonly Operation[], { context, code }: DwarfExpression): string | undefined {
    const [first, second] = operations.at(0)?.operands ?? [];
    const { module } = context;
    const base = this.frameBase.length === 1 ? this.frameBase[0] : undefined;
    switch (operations.map(({ name }) => name).join(' ')) {
      case 'reg':
        return `a variable in ${this.register(first)}`;
      case 'breg':
        return `a variable at offset ${second} from base reg ${this.register(first)}`;
      case 'fbreg':
        if (base?.name !== 'reg' && base?.name !== 'breg') return undefined;
        return `a variable at frame base reg ${this.register(base.operands[0])} offset ${base.operands.at(1) ?? 0}+${first}`;
      case 'addr':
        return `static storage at address ${hex(first + module.bias)}`;
      case 'addrx':
        return `static storage at address ${hex(context.indexedAddress(Number(first)) + module.bias)}`;
      case 'const form_tls_address':
      case 'addr form_tls_address':
        return `a thread-local variable at offset ${hex(first)} in the thread-local storage for \`${module.path}'`;
      case 'const stack_value':
        return code[operations[0].start] >= FIRST_NUMBERED ? `the constant ${first}` : undefined;
      default:
        return undefined;
    }
  }

  private listing(
    operations: readonly Operation[],
    expression: DwarfExpression,
    origin: number,
    indent: number,
  ): string {
    const lines = operations.map((operation) => {
      const { name, start, end, block } = operation;
      const line = `${String(origin + start).padStart(indent + 6)}: DW_OP_${this.spell(operation, expression.code[start])}\n`;
      if (name !== 'entry_value' || !block) return line;
      const inner = { ...expression, code: block };
      return line + this.listing(operationsOf(inner), inner, origin + end - block.length, indent + 2);
    });
    return lines.join('');
  }

  private spell({ name, operands, block, end }: Operation, opcode: number): string {
    const [first, second] = operands;
    const family = opcode >= FIRST_NUMBERED ? NUMBERED.at((opcode - FIRST_NUMBERED) >> 5) : undefined;
    if (family === 'lit') return `lit${first}`;
    if (name === 'const') return `const${CONSTANTS[opcode - 8]} ${first}`;
    if (name === 'reg') return `${family ? 'reg' : 'regx '}${first} [${this.register(first)}]`;
    if (name === 'breg') return `${family ? 'breg' : 'bregx '}${first} ${second} [${this.register(first)}]`;
    if (name === 'addr') return `addr ${hex(first)}`;
    if (name === 'skip' || name === 'bra') return `${name} to ${BigInt(end) + first}`;
    const bytes =
      name === 'implicit_value' && block
        ? [`${block.length} byte block:`, ...[...block].map((byte) => byte.toString(16))]
        : [];
    return [opcode >= FIRST_GNU ? `GNU_${name}` : name, ...operands, ...bytes].join(' ');
  }
}

/** What follows "Symbol x is ". */
export function describeVariable({ location, scope }: Variable, arch: Architecture): string {
  const base = enclosingFunction(scope)?.frameBase;
  const describer = new Describer(arch, base?.kind === 'expression' ? operationsOf(base.expression) : []);
  switch (location.kind) {
    case 'expression':
      return describer.describe(location.expression);
    case 'list': {
      const ranges = location.entries.map(
        ({ start, end, expression }) =>
          `  Range ${hex(start)}-${hex(end)}: ${describer.describe(expression)}\n`,
      );
      return `multi-location:\n${ranges.join('')}`;
    }
    case 'constant':
      return 'constant';
    case 'external':
      return 'unresolved';
    case 'optimized-out':
      return 'optimized out';
  }
}

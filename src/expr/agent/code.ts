import { integerBytes } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';

/** Each operation's number, and the size of its operand if it has one. */
const OPERATIONS = {
  add: [0x02],
  sub: [0x03],
  mul: [0x04],
  div_signed: [0x05],
  div_unsigned: [0x06],
  rem_signed: [0x07],
  rem_unsigned: [0x08],
  lsh: [0x09],
  rsh_signed: [0x0a],
  rsh_unsigned: [0x0b],
  trace: [0x0c],
  trace_quick: [0x0d, 1],
  log_not: [0x0e],
  bit_and: [0x0f],
  bit_or: [0x10],
  bit_xor: [0x11],
  bit_not: [0x12],
  equal: [0x13],
  less_signed: [0x14],
  less_unsigned: [0x15],
  ext: [0x16, 1],
  ref8: [0x17],
  ref16: [0x18],
  ref32: [0x19],
  ref64: [0x1a],
  if_goto: [0x20, 2],
  goto: [0x21, 2],
  const8: [0x22, 1],
  const16: [0x23, 2],
  const32: [0x24, 4],
  const64: [0x25, 8],
  reg: [0x26, 2],
  end: [0x27],
  dup: [0x28],
  pop: [0x29],
  zero_ext: [0x2a, 1],
  swap: [0x2b],
  getv: [0x2c, 2],
  setv: [0x2d, 2],
  tracev: [0x2e, 2],
  tracenz: [0x2f],
} satisfies Record<string, number[]>;

export type OperationName = keyof typeof OPERATIONS;

/** A jump's operand is how many instructions it skips, so that pieces of code can be joined. */
export type Instruction = OperationName | readonly [OperationName, number | bigint];
export type Code = readonly Instruction[];

const LONGEST = 0xffff;

export function constant(value: bigint | number): Code {
  const number = BigInt.asIntN(64, BigInt(value));
  const magnitude = number < 0n ? -2n * number - 1n : number;
  const bits = ([8, 16, 32] as const).find((each) => magnitude >> BigInt(each) === 0n) ?? 64;
  return [[`const${bits}`, number], ...(number < 0n ? extend(bits, true) : [])];
}

export function extend(bits: number, signed: boolean): Code {
  return bits < 64 ? [[signed ? 'ext' : 'zero_ext', bits]] : [];
}

export function offsetBy(offset: bigint | number): Code {
  return BigInt(offset) === 0n ? [] : [...constant(offset), 'add'];
}

/** Takes the top of the stack, and runs one of two pieces. */
export function choose(yes: Code, no: Code): Code {
  return [['if_goto', no.length + 1], ...no, ['goto', yes.length], ...yes];
}

export function usesRegisters(code: Code): boolean {
  return code.some((instruction) => instruction[0] === 'reg');
}

interface Placed {
  readonly offset: number;
  readonly name: OperationName;
  readonly operand?: bigint;
}

function sizeOf(name: OperationName): number {
  return OPERATIONS[name].at(1) ?? 0;
}

function place(code: Code): Placed[] {
  const whole = [...code, 'end' as const].map((each) =>
    typeof each === 'string' ? ([each] as const) : each,
  );
  const offsets = [0];
  for (const [index, [name]] of whole.entries()) offsets.push(offsets[index] + 1 + sizeOf(name));
  if (offsets[whole.length] > LONGEST) throw new DebuggerError('Expression is too complicated.');
  return whole.map(([name, operand], index) => ({
    offset: offsets[index],
    name,
    operand:
      operand === undefined
        ? operand
        : BigInt(name.endsWith('goto') ? offsets[index + 1 + Number(operand)] : operand),
  }));
}

export function assemble(code: Code): Uint8Array {
  return Uint8Array.from(
    place(code).flatMap(({ name, operand = 0n }) => [
      OPERATIONS[name][0],
      ...integerBytes(operand, sizeOf(name), 'big'),
    ]),
  );
}

export function listing(code: Code): string[] {
  return place(code).map(
    ({ offset, name, operand }) =>
      `${String(offset).padStart(3)}  ${name}${operand === undefined ? '' : ` ${operand}`}`,
  );
}

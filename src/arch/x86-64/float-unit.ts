import { hex, integerBytes } from '../../support/bytes.ts';
import { attempt, UnavailableError } from '../../support/errors.ts';
import { formatMagnitude } from '../../support/float/digits.ts';
import { decodeFloat } from '../../support/float/encoding.ts';

const TAGS = ['Valid', 'Zero', 'Special', 'Empty'];
const PRECISIONS = [
  'Single Precision (24-bits)',
  'Reserved',
  'Double Precision (53-bits)',
  'Extended Precision (64-bits)',
];
const ROUNDINGS = ['Round to nearest', 'Round down', 'Round up', 'Round toward zero'];
const STATUS_FLAGS = [
  { IE: 0, DE: 1, ZE: 2, OE: 3, UE: 4, PE: 5 },
  { ES: 7 },
  { SF: 6 },
  { C0: 8, C1: 9, C2: 10, C3: 14 },
];
const CONTROL_FLAGS = { IM: 0, DM: 1, ZM: 2, OM: 3, UM: 4, PM: 5 };
const QUIET = 1n << 62n;
const INDENT = ' '.repeat(23);

function flags(word: number, bits: object): string {
  return Object.entries(bits)
    .map(([name, bit]: [string, number]) => ((word >> bit) & 1 ? name : '  '))
    .join(' ');
}

function describeNumber(bits: bigint): string {
  const sign = bits >> 79n ? '-' : '+';
  const exponent = (bits >> 64n) & 0x7fffn;
  const hasIntegerBit = ((bits >> 63n) & 1n) === 1n;
  const fraction = BigInt.asUintN(63, bits);
  if (exponent !== 0n && !hasIntegerBit) return 'Unsupported';
  if (exponent === 0x7fffn) {
    if (fraction === 0n) return `${sign}Inf`;
    return sign === '-' && fraction === QUIET ? 'Real Indefinite (QNaN)' : fraction & QUIET ? 'QNaN' : 'SNaN';
  }
  const digits =
    sign + formatMagnitude(decodeFloat(integerBytes(bits, 10, 'little'), 'x87', 'little'), 'g', 19);
  const note = exponent !== 0n ? '' : hasIntegerBit ? ' Pseudo-Denormal' : fraction ? ' Denormal' : '';
  return digits.padEnd(27) + note;
}

const UNCOLLECTED = [
  ...['Status Word:', 'Control Word:', 'Tag Word:'].map((label) => `${label.padEnd(21)}<unavailable>`),
  ...['Instruction Pointer:', 'Operand Pointer:'].map(
    (label) => `${label.padEnd(21)}<unavailable>:<unavailable>`,
  ),
  'Opcode:              <unavailable>',
];

/** The x87's stack, and its control and status words spelt out. */
export function describeFloatUnit(read: (name: string) => bigint): string[] {
  if (attempt(() => read('fstat')) instanceof UnavailableError) return UNCOLLECTED;
  const [status, control, tags, opcode] = ['fstat', 'fctrl', 'ftag', 'fop'].map((name) => Number(read(name)));
  const top = (status >> 11) & 7;
  const stack = [7, 6, 5, 4, 3, 2, 1, 0].map((index) => {
    const tag = TAGS[(tags >> (2 * index)) & 3];
    const bits = read(`st${(index + 8 - top) % 8}`);
    return `${index === top ? '=>' : '  '}R${index}: ${tag.padEnd(8)}${hex(bits, 20)}${tag === 'Empty' ? '' : ` ${describeNumber(bits)}`}`;
  });
  const pointer = (segment: string, offset: string): string =>
    `${hex(read(segment), 2)}:${hex(read(offset), 8)}`;
  return [
    ...stack,
    '',
    `Status Word:         ${hex(status, 4)}   ${STATUS_FLAGS.map((bits) => flags(status, bits)).join('   ')}`,
    `${INDENT}TOP: ${top}`,
    `Control Word:        ${hex(control, 4)}   ${flags(control, CONTROL_FLAGS)}`,
    `${INDENT}PC: ${PRECISIONS[(control >> 8) & 3]}`,
    `${INDENT}RC: ${ROUNDINGS[(control >> 10) & 3]}`,
    `Tag Word:            ${hex(tags, 4)}`,
    `Instruction Pointer: ${pointer('fiseg', 'fioff')}`,
    `Operand Pointer:     ${pointer('foseg', 'fooff')}`,
    `Opcode:              ${hex(opcode && opcode | 0xd800, 4)}`,
  ];
}

import type { Type } from '../../symbols/types.ts';
import type { TargetDescription } from '../description.ts';
import { coreRegisters } from '../common/core-notes.ts';
import { numbered, RegisterFile, type Run } from '../common/register-file.ts';
import { BFLOAT16, DOUBLE, FLOAT, HALF, lanes, signed, union, unsigned } from '../common/register-types.ts';

export const [FP, LR, SP, PC, V0] = [29, 30, 31, 32, 64];
/** DWARF has no number for it. */
export const CPSR = 0x4000;

const X = numbered('x', 0, 30);
const V = numbered('v', 0, 31);
const GENERAL: readonly Run[] = [
  [X, 8],
  [['sp'], 8, 'data_ptr'],
  [['pc'], 8, 'code_ptr'],
];
const FLOATS: readonly Run[] = [
  [V, 16],
  [['fpsr', 'fpcr'], 4],
];
export const STANDARD: readonly Run[] = [...GENERAL, [['cpsr'], 4], ...FLOATS];

export const CORE_REGISTERS = coreRegisters(
  [...GENERAL, [['cpsr', ''], 4]],
  [{ owner: 'CORE', type: 2, runs: [...FLOATS, [[''], 8]] }],
);

/** The ways to read a lane of each width: its letter, its size, and its floating-point types. */
const WIDTHS: readonly (readonly [string, number, readonly (readonly [string, Type])[]])[] = [
  ['q', 16, []],
  ['d', 8, [['f', DOUBLE]]],
  ['s', 4, [['f', FLOAT]]],
  [
    'h',
    2,
    [
      ['bf', BFLOAT16],
      ['f', HALF],
    ],
  ],
  ['b', 1, []],
];
const SCALARS = WIDTHS.map(
  ([letter, size, floats]) => [letter, [...floats, ['u', unsigned(size)], ['s', signed(size)]]] as const,
);
const VECTOR = union(
  'aarch64v',
  [...SCALARS.slice(1), SCALARS[0]].map(([letter, members]) => [
    letter,
    union(
      `vn${letter}`,
      members.map(([name, type]) => [name, lanes(type, 16)]),
    ),
  ]),
);

export function registersOf(description: TargetDescription | undefined): RegisterFile {
  const isScalable = description?.registers.some(({ name }) => name === 'z0');
  const wholes = isScalable ? numbered('z', 0, 31) : V;
  const registers = new RegisterFile(
    {
      addressSize: 8,
      standard: isScalable ? [] : STANDARD,
      adjust: (register, { feature }) =>
        !feature && V.includes(register.name)
          ? { ...register, type: VECTOR, groups: ['vector', 'all'] }
          : register,
    },
    description,
  );
  for (const [letter, members] of SCALARS) {
    const type = union(`__gdb_builtin_type_vn${letter}`, members);
    const groups = ['all', 'vector', ...(letter === 'd' || letter === 's' ? ['float'] : [])];
    wholes.forEach((whole, index) => registers.view(`${letter}${index}`, type, [whole], groups));
  }
  wholes.forEach((whole, index) => registers.view(V[index], VECTOR, [whole], ['all', 'vector']));
  X.forEach((whole, index) => registers.view(`w${index}`, unsigned(4), [whole], ['all']));
  for (const names of [
    ['x30', 'lr'],
    ['x29', 'fp'],
    ['x16', 'ip0'],
    ['x17', 'ip1'],
    ['cpsr', 'ps'],
  ])
    registers.alias(...names);
  registers.number(0, [...X, 'sp', 'pc']);
  registers.number(46, ['vg']);
  registers.number(V0, wholes);
  registers.number(CPSR, ['cpsr']);
  return registers;
}

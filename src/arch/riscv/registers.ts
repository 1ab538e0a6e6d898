import type { CoreRegisters, Register, RegisterTexts } from '../architecture.ts';
import type { DescribedRegister, TargetDescription } from '../description.ts';
import { coreRegisters } from '../common/core-notes.ts';
import { numbered, RegisterFile, type Run } from '../common/register-file.ts';
import { DOUBLE, FLOAT, union } from '../common/register-types.ts';

export const [RA, SP, FP, F0] = [1, 2, 8, 32];
/** DWARF has no number for it. */
export const PC = 0x4000;

const X = [
  'zero',
  'ra',
  'sp',
  'gp',
  'tp',
  't0',
  't1',
  't2',
  'fp',
  's1',
  ...numbered('a', 0, 7),
  ...numbered('s', 2, 11),
  ...numbered('t', 3, 6),
];
const F = [
  ...numbered('ft', 0, 7),
  'fs0',
  'fs1',
  ...numbered('fa', 0, 7),
  ...numbered('fs', 2, 11),
  ...numbered('ft', 8, 11),
];
const FLOAT_STATUS = ['fflags', 'frm', 'fcsr'];
const EITHER_FLOAT = union('riscv_double', [
  ['float', FLOAT],
  ['double', DOUBLE],
]);

export function generalRegisters(word: number): Run[] {
  return [
    [['zero'], word],
    [['ra'], word, 'code_ptr'],
    [X.slice(2, 5), word, 'data_ptr'],
    [X.slice(5, 8), word],
    [['fp'], word, 'data_ptr'],
    [X.slice(9), word],
    [['pc'], word, 'code_ptr'],
  ];
}

export function coreRegistersOf(word: number): CoreRegisters {
  const layout = coreRegisters(
    [[['pc', ...X.slice(1)], word]],
    [
      {
        owner: 'CORE',
        type: 2,
        runs: [
          [F, 8],
          [['fcsr', ''], 4],
        ],
      },
    ],
  );
  return { ...layout, decode: (...notes) => layout.decode(...notes).set('zero', new Uint8Array(word)) };
}

function adjust(register: Register, { name, feature, size }: DescribedRegister): Register {
  if (name === 'zero' || name === 'x0') return { ...register, groups: ['all'] };
  if (F.includes(name) || /^f\d+$/.test(name))
    return { ...register, type: size === 8 ? EITHER_FLOAT : register.type, groups: ['float', 'all'] };
  if (FLOAT_STATUS.includes(name)) return { ...register, groups: ['float', 'all'] };
  if (feature === '' || feature.endsWith('.cpu')) return register;
  return { ...register, groups: ['all', ...(feature.endsWith('.vector') ? ['vector'] : ['system', 'csr'])] };
}

export function registersOf(description: TargetDescription | undefined, word: number): RegisterFile {
  // The privilege level is listed after the control registers.
  const ordered = description && {
    ...description,
    registers: description.registers.toSorted(
      (left, right) => Number(left.name === 'priv') - Number(right.name === 'priv'),
    ),
  };
  const standard: Run[] = description?.registers.length
    ? []
    : [...generalRegisters(word), [F, 8], [['fcsr'], 4]];
  const registers = new RegisterFile({ addressSize: word, standard, adjust }, ordered);
  X.forEach((name, index) => registers.alias(name, `x${index}`, ...(name === 'fp' ? ['s0'] : [])));
  F.forEach((name, index) => registers.alias(name, `f${index}`));
  registers.number(0, [...X, ...F]);
  registers.number(PC, ['pc']);
  return registers;
}

const ROUNDING = [
  'RNE (round to nearest; ties to even)',
  'RTZ (Round towards zero)',
  'RDN (Round down towards -INF)',
  'RUP (Round up towards +INF)',
  'RMM (Round to nearest; ties to max magnitude)',
  'INVALID[5]',
  'INVALID[6]',
  'dynamic rounding mode',
];
const PRIVILEGES = ['User/Application', 'Supervisor', 'Hypervisor', 'Machine'];

function meaningOf(name: string, value: bigint): string | undefined {
  const low = Number(value & 0xffn);
  const flags = ['NV', 'DZ', 'OF', 'UF', 'NX']
    .map((flag, index) => `${flag}:${(low >> (4 - index)) & 1}`)
    .join(' ');
  const rounding = (mode: number): string => `FRM:${mode} [${ROUNDING[mode]}]`;
  if (name === 'fflags') return flags;
  if (name === 'frm') return rounding(low & 7);
  if (name === 'fcsr') return `${flags} ${rounding(low >> 5)}`;
  return name === 'priv' ? `prv:${low} [${PRIVILEGES.at(low) ?? 'INVALID'}]` : undefined;
}

export function describeRegister(
  { name, type }: Register,
  { bits, hex, natural, raw }: RegisterTexts,
): string {
  if (type === EITHER_FLOAT || type.kind === 'float') return `${natural}\t${raw}`;
  return `${hex}\t${meaningOf(name, bits) ?? natural}`;
}

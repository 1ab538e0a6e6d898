import type { Register } from '../architecture.ts';
import type { DescribedRegister, TargetDescription } from '../description.ts';
import { coreRegisters } from '../common/core-notes.ts';
import { numbered, RegisterFile, type Run } from '../common/register-file.ts';
import { signed } from '../common/register-types.ts';
import { EFLAGS, MXCSR, XMM } from '../x86-64/register-types.ts';

export const [ESP, EBP, EIP] = [4, 5, 8];

const GENERAL = ['eax', 'ecx', 'edx', 'ebx', 'esp', 'ebp', 'esi', 'edi'];
const X87_CONTROL = ['fctrl', 'fstat', 'ftag', 'fiseg', 'fioff', 'foseg', 'fooff', 'fop'];
const BASIC: readonly Run[] = [
  [GENERAL.slice(0, 4), 4, 'int32'],
  [['esp', 'ebp'], 4, 'data_ptr'],
  [['esi', 'edi'], 4, 'int32'],
  [['eip'], 4, 'code_ptr'],
  [['eflags', 'cs', 'ss', 'ds', 'es', 'fs', 'gs'], 4, 'int32'],
  [numbered('st', 0, 7), 10, 'i387_ext'],
  [X87_CONTROL, 4],
];
export const STANDARD: readonly Run[] = [...BASIC, [numbered('xmm', 0, 7), 16], [['mxcsr'], 4]];

export const CORE_REGISTERS = coreRegisters(
  [['ebx ecx edx esi edi ebp eax ds es fs gs orig_eax eip cs eflags esp ss'.split(' '), 4]],
  [],
);

function adjust(register: Register, { name, feature }: DescribedRegister): Register {
  if (X87_CONTROL.includes(name)) return { ...register, groups: ['float', 'all'] };
  if (name === 'orig_eax') return { ...register, groups: ['system'] };
  if (name === 'eflags' && !feature) return { ...register, type: EFLAGS };
  if (!/^(xmm|mxcsr)/.test(name)) return register;
  const type = feature ? register.type : name === 'mxcsr' ? MXCSR : XMM;
  // QEMU has them in its core feature, and gdb then lists them with the general registers.
  return { name, type, groups: ['vector', 'sse', 'all', ...(feature.endsWith('.core') ? ['general'] : [])] };
}

export function registersOf(description: TargetDescription | undefined): RegisterFile {
  const registers = new RegisterFile(
    { addressSize: 4, standard: description?.registers.length ? BASIC : STANDARD, adjust },
    description,
  );
  for (const names of [
    ['eip', 'pc'],
    ['esp', 'sp'],
    ['ebp', 'fp'],
    ['eflags', 'ps'],
  ])
    registers.alias(...names);
  for (const name of GENERAL) {
    registers.view(name.slice(1), signed(2), [name], []);
    if (name.endsWith('x'))
      ['l', 'h'].forEach((half, offset) => registers.view(name[1] + half, signed(1), [name], [], offset));
  }
  registers.number(0, [...GENERAL, 'eip', 'eflags']);
  registers.number(11, numbered('st', 0, 7));
  registers.number(21, numbered('xmm', 0, 7));
  registers.number(39, ['mxcsr', 'es', 'cs', 'ss', 'ds', 'fs', 'gs']);
  return registers;
}

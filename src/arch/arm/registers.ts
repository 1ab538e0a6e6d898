import type { TargetDescription } from '../description.ts';
import { coreRegisters } from '../common/core-notes.ts';
import { numbered, RegisterFile, type Run, sizesOf } from '../common/register-file.ts';
import { DOUBLE, FLOAT, lanes, union, unsigned } from '../common/register-types.ts';
import type { Type } from '../../symbols/types.ts';

export const [SP, LR, PC, S0, D0] = [13, 14, 15, 64, 256];
/** DWARF has no numbers for these. */
export const [STATUS, PSP, MSP] = [0x4000, 0x4001, 0x4002];

const D = numbered('d', 0, 31);
const GENERAL: readonly Run[] = [
  [numbered('r', 0, 12), 4, 'uint32'],
  [['sp'], 4, 'data_ptr'],
  [['lr'], 4],
  [['pc'], 4, 'code_ptr'],
];
const VFP: readonly Run[] = [
  [D, 8, 'ieee_double'],
  [['fpscr'], 4],
];

export const CORE_REGISTERS = coreRegisters(
  [...GENERAL, [['cpsr', ''], 4]],
  [{ owner: 'LINUX', type: 0x400, runs: VFP }],
);

const statusName = (isMicrocontroller: boolean): string => (isMicrocontroller ? 'xpsr' : 'cpsr');

/** The packet keeps room for the registers of a floating-point unit that is long gone. */
export function packetRegisters(isMicrocontroller: boolean): (readonly [string, number])[] {
  return sizesOf([...GENERAL, [numbered('f', 0, 7), 12], [['fps', statusName(isMicrocontroller)], 4]]);
}

function quadType(): Type {
  const integers = [1, 2, 4, 8].map((size) => [`u${size * 8}`, lanes(unsigned(size), 16)] as const);
  return union('neon_q', [...integers, ['f32', lanes(FLOAT, 16)], ['f64', lanes(DOUBLE, 16)]]);
}

export function registersOf(
  description: TargetDescription | undefined,
  isMicrocontroller: boolean,
): RegisterFile {
  const standard: Run[] = [
    ...GENERAL,
    [[statusName(isMicrocontroller)], 4],
    ...(isMicrocontroller && !description ? [] : VFP),
  ];
  const registers = new RegisterFile({ addressSize: 4, standard }, description);
  const S = numbered('s', 0, 31);
  S.forEach((name, index) => registers.view(name, FLOAT, [D[index >> 1]], ['float', 'all'], (index & 1) * 4));
  if (description?.registers.some(({ name }) => name === 'd31'))
    numbered('q', 0, 15).forEach((name, index) =>
      registers.view(name, quadType(), D.slice(index * 2, index * 2 + 2), ['vector', 'all']),
    );
  const aliases = 'sp r13,lr r14,pc r15,r9 sb,r10 sl,r12 ip,xpsr xPSR cpsr ps,msp MSP,psp PSP';
  for (const names of aliases.split(',')) registers.alias(...names.split(' '));
  registers.number(0, numbered('r', 0, 15));
  registers.number(S0, S);
  registers.number(D0, D);
  registers.number(STATUS, ['ps', 'psp', 'msp']);
  return registers;
}

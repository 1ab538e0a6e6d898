import { enumSetting, setting } from '../support/settings.ts';
import type { Surroundings } from './architecture.ts';

export const DISASSEMBLY_FLAVOR = enumSetting(
  'disassembly-flavor',
  ['att', 'intel'],
  'att',
  'The syntax in which x86 instructions are shown.\n"att" puts the source operand first, and "intel" the destination.',
  'The disassembly flavor is "%s".',
);

const MODES = ['auto', 'arm', 'thumb'] as const;

export const ARM_FORCE_MODE = enumSetting(
  'arm force-mode',
  MODES,
  'auto',
  'The instruction set that Arm code is taken to be in, whatever its symbols say.',
  'The current execution mode assumed (even when symbols are available) is "%s".',
);

export const ARM_FALLBACK_MODE = enumSetting(
  'arm fallback-mode',
  MODES,
  'auto',
  'The instruction set that Arm code without symbols is taken to be in.\nWith "auto" it is the one that the CPU is running.',
  'The current execution mode assumed (when symbols are unavailable) is "%s".',
);

export const DEBUG_ARCH = setting(
  'debug arch',
  { kind: 'number' },
  0,
  'Whether each choice of an architecture is printed; 0 for no.',
  'Architecture debugging is %s.',
);

/* These two have commands of their own, since what `show` prints depends on the program. */

export const ARCHITECTURE = setting<string>(
  'architecture',
  { kind: 'string' },
  'auto',
  'The CPU that is being debugged.',
  '%s',
);

export const OS_ABIS = ['auto', 'default', 'none', 'GNU/Linux'];
export const OS_ABI = enumSetting(
  'osabi',
  OS_ABIS,
  'auto',
  'The operating system whose conventions the program follows.',
  '%s',
);

export function isLinux({ settings, description }: Pick<Surroundings, 'settings' | 'description'>): boolean {
  const chosen = settings.get(OS_ABI);
  return chosen === 'auto' ? (description?.osabi ?? 'GNU/Linux') === 'GNU/Linux' : chosen !== 'none';
}

import { DebuggerError } from '../support/errors.ts';
import type { Setting } from '../support/settings.ts';
import type { Platform } from '../symbols/model.ts';
import type { Architecture } from './architecture.ts';
import { DISASSEMBLY_FLAVOR } from './settings.ts';
import { X86_64_PLATFORM, x86_64 } from './x86-64/index.ts';

export const ARCHITECTURE_SETTINGS: readonly Setting[] = [DISASSEMBLY_FLAVOR];

/** By ELF's e_machine. */
const MACHINE_NAMES: Readonly<Record<number, string>> = {
  3: 'i386',
  8: 'MIPS',
  20: 'PowerPC',
  21: 'PowerPC64',
  22: 'S/390',
  40: 'Arm',
  62: 'x32',
  183: 'AArch64',
  243: 'RISC-V',
};

function unsupported(name: string): DebuggerError {
  return new DebuggerError(`The ${name} architecture is not supported; gander debugs x86-64 programs.`);
}

/** Without `registerNames`, the architecture has the registers that every such CPU has. */
export function architectureFor(platform: Platform, registerNames?: ReadonlySet<string>): Architecture {
  if (platform.machine === X86_64_PLATFORM.machine && platform.addressSize === 8)
    return x86_64(registerNames);
  throw unsupported(MACHINE_NAMES[platform.machine] ?? `ELF machine ${platform.machine}`);
}

export function hostArchitecture(): Architecture {
  if (process.arch !== 'x64') throw unsupported(process.arch);
  return architectureFor(X86_64_PLATFORM);
}

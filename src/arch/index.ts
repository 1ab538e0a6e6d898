import { DebuggerError, MemoryError } from '../support/errors.ts';
import { type Setting, Settings } from '../support/settings.ts';
import { Code } from '../symbols/code.ts';
import type { Platform } from '../symbols/model.ts';
import { aarch64 } from './aarch64/index.ts';
import type { Architecture, Surroundings } from './architecture.ts';
import { arm, ARM_VERSIONS } from './arm/index.ts';
import type { TargetDescription } from './description.ts';
import { i386 } from './i386/index.ts';
import { riscv } from './riscv/index.ts';
import { ARM_FALLBACK_MODE, ARM_FORCE_MODE, DEBUG_ARCH, DISASSEMBLY_FLAVOR } from './settings.ts';
import { X86_64_PLATFORM, x86_64 } from './x86-64/index.ts';

export { holdsVector } from './common/register-types.ts';

export const ARCHITECTURE_SETTINGS: readonly Setting[] = [
  DISASSEMBLY_FLAVOR,
  ARM_FORCE_MODE,
  ARM_FALLBACK_MODE,
  DEBUG_ARCH,
];

interface Cpu {
  readonly names: readonly string[];
  readonly platform: Platform;
  /** Begins the names of the features in its target descriptions. */
  readonly feature: string;
  create(platform: Platform, around: Surroundings, registerNames?: ReadonlySet<string>): Architecture;
}

const little = (machine: number, addressSize: 4 | 8): Platform => ({
  machine,
  addressSize,
  byteOrder: 'little',
});

const CPUS: readonly Cpu[] = [
  {
    names: ['i386:x86-64'],
    platform: X86_64_PLATFORM,
    feature: 'i386',
    create: (_, { description }, names) => x86_64(names, description),
  },
  { names: ['i386'], platform: little(3, 4), feature: 'i386', create: i386 },
  { names: ['aarch64'], platform: little(183, 8), feature: 'aarch64', create: aarch64 },
  { names: ['arm', ...ARM_VERSIONS], platform: little(40, 4), feature: 'arm', create: arm },
  { names: ['riscv:rv64', 'riscv'], platform: little(243, 8), feature: 'riscv', create: riscv },
  { names: ['riscv:rv32'], platform: little(243, 4), feature: 'riscv', create: riscv },
];

export const ARCHITECTURE_NAMES: readonly string[] = CPUS.flatMap(({ names }) => names);

/** By ELF's e_machine. */
const MACHINE_NAMES: Readonly<Record<number, string>> = {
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
  return new DebuggerError(
    `The ${name} architecture is not supported; gander debugs little-endian x86, Arm and RISC-V programs.`,
  );
}

export function sameCpu(left: Platform, right: Platform): boolean {
  return (
    left.machine === right.machine &&
    left.addressSize === right.addressSize &&
    left.byteOrder === right.byteOrder
  );
}

export function platformNamed(name: string): Platform | undefined {
  return CPUS.find(({ names }) => names.includes(name))?.platform;
}

/** The CPU that a stub names, or else the one whose registers it lists. */
export function describedPlatform({ architecture, registers }: TargetDescription): Platform | undefined {
  const first = registers.at(0);
  const listed = CPUS.find(
    ({ feature, platform }) =>
      first?.feature.startsWith(`org.gnu.gdb.${feature}.`) && first.size === platform.addressSize,
  );
  const platform = platformNamed(architecture ?? '') ?? listed?.platform;
  if (!platform && architecture) throw unsupported(architecture);
  return platform;
}

function noSurroundings(): Surroundings {
  return {
    settings: new Settings(),
    codeAt: (address) => new Code(address, undefined),
    read(address) {
      throw new MemoryError(address);
    },
    readRegister: () => undefined,
  };
}

/** Without `registerNames` or a description, the architecture has the registers that every such CPU has. */
export function architectureFor(
  platform: Platform,
  registerNames?: ReadonlySet<string>,
  around = noSurroundings(),
): Architecture {
  const cpu = CPUS.find((each) => sameCpu(each.platform, platform));
  if (cpu) return cpu.create(cpu.platform, around, registerNames);
  const name = MACHINE_NAMES[platform.machine] ?? `ELF machine ${platform.machine}`;
  throw unsupported(platform.byteOrder === 'big' ? `big-endian ${name}` : name);
}

export function hostArchitecture(): Architecture {
  if (process.arch !== 'x64') throw new DebuggerError(`gander runs on x86-64, not on ${process.arch}.`);
  return architectureFor(X86_64_PLATFORM);
}

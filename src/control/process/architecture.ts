import type { Architecture } from '../../arch/architecture.ts';
import type { TargetDescription } from '../../arch/description.ts';
import { architectureFor, describedPlatform, platformNamed, sameCpu } from '../../arch/index.ts';
import { ARCHITECTURE, DEBUG_ARCH } from '../../arch/settings.ts';
import { readUnsigned } from '../../support/bytes.ts';
import { DebuggerError, orUndefined } from '../../support/errors.ts';
import type { Module, Platform } from '../../symbols/model.ts';
import { readMemory } from '../../target/memory.ts';
import type { Inferior } from '../inferior.ts';

export interface Clues {
  readonly description?: TargetDescription;
  readonly program?: Module;
}

/** A target's registers settle the CPU. Failing that the user's choice does, and then the file's. */
export function chooseArchitecture(inferior: Inferior, fallback: Platform, clues: Clues): Architecture {
  const { settings, debug, target } = inferior;
  const { description = target?.process?.description, program = inferior.executable } = clues;
  const described = description && describedPlatform(description);
  const named = platformNamed(settings.get(ARCHITECTURE));
  const platform = described ?? named ?? fallback;
  if (described && named && !sameCpu(described, named))
    throw new DebuggerError(
      `Selected architecture ${settings.get(ARCHITECTURE)} is not compatible with the target's.`,
    );
  const names = description?.registers.length
    ? new Set(description.registers.map(({ name }) => name))
    : target?.process?.registerNames;
  const arch = architectureFor(platform, names, {
    settings,
    description,
    program: program && sameCpu(program.platform, platform) ? program : undefined,
    codeAt: (address) => inferior.space.codeAt(address),
    read: (address, length) => readMemory(inferior.memory, address, length),
    readRegister(register) {
      const bytes = orUndefined(() => debug.thread?.readRaw(register));
      return bytes && readUnsigned(bytes, platform.byteOrder);
    },
  });
  if (described && program && !sameCpu(program.platform, described))
    debug.events.warning.emit(`"${program.path}" is not for the target's architecture, ${arch.name}.`);
  if (settings.get(DEBUG_ARCH) > 0) {
    const source = described ? "the target's description" : named ? 'the user' : 'the program';
    debug.events.trace.emit(
      `[arch] ${arch.name}, chosen by ${source}, with ${arch.registers.length} registers`,
    );
  }
  return arch;
}

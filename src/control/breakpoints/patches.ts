import type { Patch } from '../../arch/analysis.ts';
import { attempt, DebuggerError } from '../../support/errors.ts';
import { booleanSetting } from '../../support/settings.ts';
import { readMemory } from '../../target/memory.ts';
import type { Inferior } from '../inferior.ts';
import { ProcFiles } from '../process/proc-files.ts';

export const PATCHING = booleanSetting(
  'breakpoint patching',
  true,
  'Whether a breakpoint that is passed often may be served by code that is added to the running program.\nA condition then costs nanoseconds. The code is gone whenever the program has stopped.',
  'Patching of breakpoints into the program is %s.',
);

/** Their compilers keep to the system's rules for the stack. Go's does not. */
const LANGUAGES = ['c', 'c++', 'rust', 'fortran', 'modula-2'];

function makePatch(inferior: Inferior, address: bigint, conditions: readonly Uint8Array[]): Patch {
  const { arch, target, pid = 0, settings } = inferior;
  const code = inferior.space.codeAt(address);
  const owner = code.function();
  if (!settings.get(PATCHING)) throw new DebuggerError('patching is off');
  if (!owner || !LANGUAGES.includes(code.scope()?.unit.language ?? ''))
    throw new DebuggerError('the code is not known to be a compiled function');
  const occupied = target?.files && new ProcFiles(target.files, pid).mappings('maps');
  if (!arch.analysis || !occupied) throw new DebuggerError('the target takes no patches');
  const layout = [...(target.agent?.layout ?? [])];
  return arch.analysis().makePatch({
    address,
    conditions,
    occupied,
    ranges: owner.body.ranges,
    read: (at, length) => readMemory(inferior.memory, at, length),
    registerName: (wanted) => layout.find(([, { number }]) => number === wanted)?.[0],
  });
}

/**
 * Patches a breakpoint's conditions into the program, and says why if it cannot. Failing that, it adds at least
 * a copy of the breakpoint's instruction, so that a hit needs no single step.
 */
export function installPatch(
  inferior: Inferior,
  address: bigint,
  conditions: readonly Uint8Array[],
): string | undefined {
  const patch = attempt(() => makePatch(inferior, address, conditions));
  if (!(patch instanceof DebuggerError))
    return inferior.target?.shortcuts?.patch(patch)
      ? undefined
      : 'memory cannot safely be added to the program';
  if (conditions.length > 0) installPatch(inferior, address, []);
  return patch.message;
}

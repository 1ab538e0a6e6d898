import { join } from 'node:path';
import { attempt, DebuggerError } from '../../support/errors.ts';
import { visible } from '../../support/text.ts';
import type { Module } from '../../symbols/model.ts';
import { CoreTarget } from '../../target/core/target.ts';
import { signalToHost } from '../../target/signals.ts';
import { WRITE } from '../files/settings.ts';
import type { Inferior } from '../inferior.ts';
import { AT_ENTRY, auxiliaryVector } from '../process/auxv.ts';
import { adoptProcess, kill } from '../process/lifecycle.ts';
import { SYSROOT } from '../settings.ts';
import type { Thread } from '../thread.ts';

export function coreOf({ target }: Inferior): CoreTarget | undefined {
  return target instanceof CoreTarget ? target : undefined;
}

function locate({ settings }: Inferior, path: string): string {
  return join(settings.get(SYSROOT).replace(/^target:/, ''), path);
}

/** Uses the executable that the core names, unless the user has named one. */
function findExecutable(inferior: Inferior, core: CoreTarget): void {
  const { debug, files } = inferior;
  const path = core.process.executablePath();
  if (path === undefined || ((files.executable ?? files.symbols) && !files.foundByCore)) return;
  const found = attempt(() => debug.modules.open(locate(inferior, path)));
  const module = found instanceof DebuggerError ? undefined : found;
  if (module) debug.events.programFound.emit(module);
  files.setExecutable(module);
  files.setSymbols(module);
  files.foundByCore = true;
}

/** By build id, or else by where the entry point is in its page. */
function isOtherProgram(inferior: Inferior, core: CoreTarget, executable: Module): boolean {
  const entry = auxiliaryVector(inferior).get(AT_ENTRY);
  if (entry === undefined) return false;
  const id = core.buildIdAt(entry);
  if (id && executable.buildId) return id !== executable.buildId;
  return entry !== executable.entry || executable.bias % 4096n !== 0n;
}

/** Calls out the files that are not the builds that the process ran. */
export function checkCoreFiles(inferior: Inferior): void {
  const { executable, libraries, debug } = inferior;
  const core = coreOf(inferior);
  if (!core) return;
  if (executable && isOtherProgram(inferior, core, executable))
    debug.events.warning.emit('core file may not match specified executable file.');
  for (const { module, bias } of libraries.list) {
    const id = module?.buildId && core.buildIdAt(module.segments[0]?.start ?? bias);
    if (id && id !== module.buildId)
      debug.events.warning.emit(
        `"${visible(module.path)}" is not the build that the core's process had loaded (${id}).`,
      );
  }
}

/** Puts a core in place of whatever process the inferior has, which stays if the file is no good. */
export function openCore(inferior: Inferior, path: string): { core: CoreTarget; thread: Thread } {
  const { debug, settings, files } = inferior;
  const warn = (message: string): void => debug.events.warning.emit(message);
  const core = new CoreTarget(path, {
    programFiles: files.target,
    locate: (name) => locate(inferior, name),
    writable: settings.get(WRITE),
    warn,
  });
  if (inferior.target) kill(inferior);
  for (const name of core.missingFiles())
    warn(`Can't open file ${visible(name)} during file-backed mapping note processing`);
  findExecutable(inferior, core);
  inferior.useArchitecture(core.process.platform);
  const thread = adoptProcess(inferior, core);
  checkCoreFiles(inferior);
  const { signal } = core.process;
  debug.variables.clear('_exitcode');
  debug.variables.clear('_exitsignal');
  if (signal) debug.setIntegerVariable('_exitsignal', signalToHost(signal) ?? signal);
  return { core, thread };
}

export function closeCore(inferior: Inferior): void {
  inferior.forgetProcess();
  inferior.libraries.clear();
  inferior.publishModules();
}

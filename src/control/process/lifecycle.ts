import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { attempt, DebuggerError } from '../../support/errors.ts';
import { expandTilde } from '../../support/paths.ts';
import type { Module } from '../../symbols/model.ts';
import type { Target } from '../../target/target.ts';
import type { Debugger } from '../debugger.ts';
import type { Inferior } from '../inferior.ts';
import { attachRemotely, launchRemotely } from '../remote/connect.ts';
import { openTargetFile } from '../remote/target-files.ts';
import {
  ARGS,
  CWD,
  DISABLE_RANDOMIZATION,
  EXEC_WRAPPER,
  INFERIOR_TTY,
  STARTUP_WITH_SHELL,
} from '../settings.ts';
import type { Thread } from '../thread.ts';
import { AT_ENTRY, auxiliaryVector } from './auxv.ts';

/** A program's file, looked for in the working directory and then along PATH. */
export function findProgram(debug: Debugger, name: string): string {
  const path = expandTilde(name);
  const directories = path.includes('/') ? [] : (process.env.PATH ?? '').split(':');
  const candidates = ['', ...directories].map((directory) => resolve(debug.directory, directory, path));
  const exists = (candidate: string): boolean => {
    try {
      return statSync(candidate).isFile();
    } catch {
      return false;
    }
  };
  return candidates.find(exists) ?? candidates[0];
}

/** Makes a file the program to debug, for running and for symbols. */
export function loadProgram(inferior: Inferior, module: Module | undefined, offset?: bigint): void {
  if (module) inferior.useArchitecture(module.platform, { program: module });
  inferior.files.setExecutable(module);
  inferior.files.setSymbols(module, offset);
  inferior.debug.sources.current = undefined;
  adoptFiles(inferior);
}

export function loadExecutable(inferior: Inferior, module: Module | undefined): void {
  if (module) inferior.useArchitecture(module.platform, { program: module });
  inferior.files.setExecutable(module);
  adoptFiles(inferior);
}

export function loadSymbols(inferior: Inferior, module: Module | undefined, offset?: bigint): void {
  if (module && !inferior.executable && !inferior.target)
    inferior.useArchitecture(module.platform, { program: module });
  inferior.files.setSymbols(module, offset);
  inferior.debug.sources.current = undefined;
  inferior.publishModules();
}

/** Reads the program's files again if they have been rebuilt. */
export function rereadExecutable(inferior: Inferior): void {
  const paths = inferior.files.reread();
  for (const path of paths) inferior.debug.events.remark.emit(`\`${path}' has changed; re-reading symbols.`);
  if (paths.length > 0) adoptFiles(inferior);
}

function adoptFiles(inferior: Inferior): void {
  if (inferior.target) return adoptImage(inferior);
  inferior.libraries.clear();
  inferior.publishModules();
}

/** Moves the executable's symbols to where the process has it, and finds its libraries. */
function adoptImage(inferior: Inferior): void {
  const entry = auxiliaryVector(inferior).get(AT_ENTRY);
  if (entry !== undefined) inferior.files.relocate(entry);
  inferior.libraries.start();
  inferior.publishModules();
}

/** Takes on a process that has just been started or found, and selects its first thread. */
export function adoptProcess(inferior: Inferior, target: Target): Thread {
  inferior.target = target;
  inferior.useArchitecture(inferior.executable?.platform ?? inferior.arch.platform);
  const threads = (target.process?.threads() ?? []).map(({ id }) => inferior.threadWithId(id));
  inferior.debug.selectThread(threads[0]);
  adoptImage(inferior);
  inferior.prefetchStacks();
  if (!inferior.remote) for (const thread of threads) thread.learnPointer();
  return threads[0];
}

/** Starts the program, and leaves it at its first instruction. */
export function launch(debug: Debugger): Thread {
  const { inferior, settings } = debug;
  if (!inferior.executable && !inferior.remote)
    throw new DebuggerError('No executable file specified.\nUse the "file" or "exec-file" command.');
  debug.variables.clear('_exitcode');
  debug.variables.clear('_exitsignal');
  debug.breakpoints.clearHitCounts();
  debug.events.resuming.emit();
  if (inferior.remote) return launchRemotely(inferior, inferior.remote);
  const tty = settings.get(INFERIOR_TTY) || debug.provideTerminal?.();
  const target = debug.native.launch({
    program: inferior.executable?.path ?? '',
    arguments: settings.get(ARGS),
    environment: inferior.environment,
    directory: resolve(debug.directory, expandTilde(settings.get(CWD))),
    shell: settings.get(STARTUP_WITH_SHELL) ? process.env.SHELL || '/bin/sh' : undefined,
    wrapper: settings.get(EXEC_WRAPPER) || undefined,
    disableRandomization: settings.get(DISABLE_RANDOMIZATION),
    tty,
  });
  inferior.terminal = tty ?? 'shared';
  return adoptProcess(inferior, target);
}

/** The file that a process is running. The kernel still has one that was deleted, or is in another namespace. */
export function openRunningProgram(inferior: Inferior, path: string): Module {
  const { debug, target, pid } = inferior;
  if (inferior.remote) return openTargetFile(inferior, path);
  const isElsewhere = target?.kind === 'native' && (target.process?.fileRoot || !existsSync(path));
  return debug.modules.open(isElsewhere ? `/proc/${pid}/exe` : path);
}

/** Stops a running process and takes it on, with its own executable if the one that is loaded is another. */
export function attach(debug: Debugger, pid: number): Thread {
  const { inferior } = debug;
  if (inferior.remote) return attachRemotely(inferior, inferior.remote, pid);
  if (pid === process.pid) throw new DebuggerError('Attaching GDB to itself is not a good idea...');
  const target = debug.native.attach(pid);
  inferior.target = target;
  const path = target.process?.executablePath();
  const running = attempt(() => (path === undefined ? undefined : openRunningProgram(inferior, path)));
  const loaded = inferior.executable;
  const differs =
    !(running instanceof DebuggerError) &&
    running &&
    (!loaded || (loaded.buildId ?? loaded.path) !== (running.buildId ?? running.path));
  if (running instanceof DebuggerError && !loaded) debug.events.warning.emit(running.message);
  if (differs && loaded) {
    debug.events.warning.emit(
      `Build ID mismatch between current exec-file ${loaded.path}\nand automatically determined exec-file ${path}`,
    );
  }
  if (differs) {
    debug.events.programFound.emit(running);
    inferior.files.setExecutable(running);
    inferior.files.setSymbols(running);
  }
  return adoptProcess(inferior, target);
}

function stopWatching(inferior: Inferior): void {
  const { background } = inferior.debug;
  if (background?.run.course.includes(inferior)) background.end();
}

export function kill(inferior: Inferior): void {
  stopWatching(inferior);
  try {
    for (const { pendingFork } of inferior.threads) pendingFork?.child.execution?.kill();
    inferior.target?.execution?.kill();
  } finally {
    inferior.forgetProcess();
  }
}

/** Lets the process run on by itself, as it would have without the debugger. */
export function detach(inferior: Inferior): void {
  const { pid = 0, threads } = inferior;
  stopWatching(inferior);
  for (const { pendingFork } of threads) pendingFork?.child.execution?.detach([]);
  inferior.target?.execution?.detach(
    threads.flatMap(({ id, owedSignal }) => (owedSignal ? [{ thread: id, signal: owedSignal }] : [])),
  );
  inferior.forgetProcess();
  inferior.debug.events.detached.emit({ inferior, pid });
}

import { DebuggerError, orUndefined } from '../../support/errors.ts';
import { visibleLines } from '../../support/text.ts';
import { splitWords } from '../../support/words.ts';
import { inRange } from '../../symbols/code.ts';
import { type Found, RemoteDriver } from '../../target/remote/driver.ts';
import { parseEndpoint } from '../../target/remote/endpoint.ts';
import type { Machine } from '../../target/remote/machine.ts';
import { REMOTE_EXEC_FILE, SYSTEM_CALL_ALLOWED } from '../../target/remote/settings.ts';
import { SIGTRAP } from '../../target/signals.ts';
import type { Inferior } from '../inferior.ts';
import { adoptProcess } from '../process/lifecycle.ts';
import { ARGS, CWD, DEBUG_REMOTE, DISABLE_RANDOMIZATION, STARTUP_WITH_SHELL } from '../settings.ts';
import type { Thread } from '../thread.ts';
import { openTargetFile } from './target-files.ts';

/** How far above the stack pointer memory is taken to be the stack. */
const STACK_REACH = 1n << 16n;

function machineOf(inferior: Inferior): Machine {
  const mapped = (address: bigint): string | undefined =>
    inferior.remote?.memoryMap.find((region) => inRange(region, address))?.type;
  const isOnStack = (address: bigint): boolean => {
    const sp = orUndefined(() => inferior.debug.thread?.sp);
    return sp !== undefined && address >= sp && address < sp + STACK_REACH;
  };
  return {
    get arch() {
      return inferior.arch;
    },
    identify: (description) =>
      inferior.useArchitecture(inferior.executable?.platform ?? inferior.arch.platform, { description }),
    breakpointAt: (address) => inferior.arch.breakpointAt(address),
    isPlainMemory: (address) =>
      inferior.remote?.hasSystem === true ||
      inferior.files.target.sectionAt(address) !== undefined ||
      isOnStack(address),
    isReadOnly: (address) => mapped(address) === 'flash' || mapped(address) === 'rom',
  };
}

/** Connects to a stub, and takes on its process if it has one. */
export function connect(inferior: Inferior, name: string, extended: boolean): Thread | undefined {
  const { debug, settings, interrupt } = inferior;
  const { events } = debug;
  const remote = new RemoteDriver({
    name,
    endpoint: parseEndpoint(name, debug.directory),
    extended,
    settings,
    interrupt,
    machine: machineOf(inferior),
    host: {
      directory: () => debug.directory,
      allowsSystem: () => settings.get(SYSTEM_CALL_ALLOWED),
      shellStreams: () => debug.shellStreams,
      print: (text) => events.targetOutput.emit(visibleLines(text)),
      readLine: () => debug.readTargetInput?.(),
    },
    log: (line) => settings.get(DEBUG_REMOTE) && events.trace.emit(`[remote] ${line()}`),
    logBytes: (line) => events.trace.emit(line()),
  });
  inferior.remote = remote;
  try {
    const found = remote.current();
    if (!found && !extended) throw new DebuggerError('The target is not running (try extended-remote?)');
    return found && adopt(inferior, remote, found);
  } catch (error) {
    remote.close();
    inferior.forgetProcess();
    throw error;
  }
}

function adopt(inferior: Inferior, remote: RemoteDriver, { target, stop }: Found): Thread {
  const { debug, files, space } = inferior;
  inferior.target = target;
  inferior.regions.useMap(remote.memoryMap);
  if (!files.executable) findExecutable(inferior, target.process.executablePath());
  const offset = remote.hasSystem || !files.executable?.positionIndependent ? undefined : remote.textOffset();
  if (files.executable && offset !== undefined)
    files.relocate(files.executable.entry - files.executable.bias + offset);
  adoptProcess(inferior, target);
  const thread = inferior.threadWithId(stop.thread);
  debug.selectThread(thread);
  // A stub reports a stop with no reason of its own as a trap.
  thread.stop = { pc: thread.pc, signal: stop.signal === SIGTRAP ? undefined : stop.signal || undefined };
  if (!remote.hasSystem) remote.offerSymbols((name) => space.linkerSymbol(name)?.address);
  return thread;
}

function findExecutable(inferior: Inferior, path: string | undefined): void {
  const { debug, files } = inferior;
  const module = path ? orUndefined(() => openTargetFile(inferior, path)) : undefined;
  if (!module) {
    const advice = path
      ? `"${path}" could not be read.`
      : 'target does not support\ndetermining executable automatically.';
    return debug.events.warning.emit(
      `No executable has been specified and ${advice}  Try using the "file" command.`,
    );
  }
  debug.events.programFound.emit(module);
  inferior.useArchitecture(module.platform, { program: module });
  files.setExecutable(module);
  files.setSymbols(module);
}

/** Starts the program through an extended connection. */
export function launchRemotely(inferior: Inferior, remote: RemoteDriver): Thread {
  const { settings, environment } = inferior;
  const names = new Set([...environment.keys(), ...Object.keys(process.env)]);
  const changed = [...names].filter((name) => environment.get(name) !== process.env[name]);
  const found = remote.run({
    words: [settings.get(REMOTE_EXEC_FILE), ...splitWords(settings.get(ARGS))],
    environment: new Map(changed.map((name) => [name, environment.get(name)])),
    directory: settings.get(CWD),
    withShell: settings.get(STARTUP_WITH_SHELL),
    disableRandomization: settings.get(DISABLE_RANDOMIZATION),
  });
  const thread = adopt(inferior, remote, found);
  thread.stop = {};
  return thread;
}

export function attachRemotely(inferior: Inferior, remote: RemoteDriver, pid: number): Thread {
  const thread = adopt(inferior, remote, remote.attach(pid));
  thread.stop = {};
  return thread;
}

/** Leaves the stub's programs stopped as they are, for another debugger to find. */
export function disconnect({ remote, debug }: Inferior): void {
  const users = debug.inferiors.filter((each) => each.remote === remote);
  debug.background?.end();
  for (const { target } of users) orUndefined(() => target?.execution?.clear());
  remote?.close();
  for (const each of users) each.forgetProcess();
}

import { accessSync, constants } from 'node:fs';
import { resolve } from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { openProgram } from '../../commands/files/program.ts';
import { changeDirectory } from '../../commands/running/environment.ts';
import { CodeBreakpoint } from '../../control/breakpoints/code-breakpoint.ts';
import { openCore } from '../../control/cores/open.ts';
import type { Debugger } from '../../control/debugger.ts';
import { resolveCode } from '../../control/locations/resolve.ts';
import { attach, detach, kill, launch } from '../../control/process/lifecycle.ts';
import { connect } from '../../control/remote/connect.ts';
import { runFreely } from '../../control/run/plan.ts';
import { proceed } from '../../control/run/proceed.ts';
import { ARGS, STARTUP_WITH_SHELL } from '../../control/settings.ts';
import { DebuggerError, withFileErrors } from '../../support/errors.ts';
import { splitLines } from '../../support/text.ts';
import { quoteForShell } from '../../support/quoting.ts';
import type { Adapter, Handlers } from './adapter.ts';
import { EXCEPTION_FILTERS } from './breakpoints.ts';
import { runLines } from './console.ts';
import type { AttachSettings, LaunchSettings } from './messages.ts';
import { reportPresentStop } from './running.ts';

const CAPABILITIES: DebugProtocol.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsTerminateRequest: true,
  supportTerminateDebuggee: true,
  supportsFunctionBreakpoints: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsDataBreakpoints: true,
  supportsInstructionBreakpoints: true,
  exceptionBreakpointFilters: EXCEPTION_FILTERS,
  supportsExceptionFilterOptions: true,
  supportsExceptionInfoRequest: true,
  supportsSteppingGranularity: true,
  supportsDelayedStackTraceLoading: true,
  supportsSetVariable: true,
  supportsSetExpression: true,
  supportsValueFormattingOptions: true,
  supportsEvaluateForHovers: true,
  supportsClipboardContext: true,
  supportsCompletionsRequest: true,
  supportsReadMemoryRequest: true,
  supportsWriteMemoryRequest: true,
  supportsDisassembleRequest: true,
};

/** The program is held until it is there and the client is configured, which may come in either order. */
class Beginning {
  isConfigured = false;
  staysStopped = false;
}

function beginIfReady(adapter: Adapter): void {
  const { debug, client, session, origin } = adapter;
  const { isConfigured, staysStopped } = session.state(Beginning);
  if (!isConfigured || !origin || adapter.hasBegun) return;
  const { executable, pid, target, remote } = debug.inferior;
  adapter.hasBegun = true;
  client.notify('process', {
    name: executable?.path ?? 'program',
    systemProcessId: target?.execution && pid,
    isLocalProcess: !remote,
    startMethod: origin,
  });
  if (staysStopped || !target?.execution) reportPresentStop(adapter);
  else if (!debug.background) proceed(debug, runFreely, { background: true });
}

/** What launching and attaching share. `start` leaves the program stopped. */
function open(
  adapter: Adapter,
  origin: 'launch' | 'attach',
  settings: AttachSettings,
  start: () => void,
): void {
  const { session, debug } = adapter;
  const { cwd, program, sourceMap = {}, setupCommands = [], stopOnEntry = false } = settings;
  if (adapter.origin) throw new DebuggerError('This session has a program already.');
  if (cwd) changeDirectory(session, cwd);
  const rules = Object.entries(sourceMap).map(([from, to]) => ({
    from: from.replace(/\/+$/, ''),
    to: resolve(debug.directory, to),
  }));
  debug.sources.substitutions = [...rules, ...debug.sources.substitutions];
  if (program) openProgram(session, program);
  runLines(session, setupCommands.flatMap(splitLines));
  start();
  adapter.origin = origin;
  session.state(Beginning).staysStopped = stopOnEntry && !adapter.ignoresBreakpoints;
  beginIfReady(adapter);
}

function setArguments({ settings, directory }: Debugger, { args, stdin }: LaunchSettings): void {
  if (args) settings.set(ARGS, args.map(quoteForShell).join(' '));
  if (!stdin) return;
  if (!settings.get(STARTUP_WITH_SHELL))
    throw new DebuggerError('"stdin" needs startup-with-shell to be on.');
  const path = resolve(directory, stdin);
  withFileErrors(path, () => accessSync(path, constants.R_OK));
  settings.set(ARGS, `${settings.get(ARGS)} < ${quoteForShell(path)}`);
}

function stopAtMain(debug: Debugger): void {
  const { mainName } = debug.inferior.space;
  const spec = { text: mainName, function: mainName, qualified: true };
  const breakpoint = new CodeBreakpoint(debug, spec, resolveCode(debug.inferior, spec));
  breakpoint.disposition = 'del';
  debug.breakpoints.add(breakpoint);
}

function launchProgram({ debug }: Adapter, settings: LaunchSettings): void {
  const { inferior, breakpoints } = debug;
  setArguments(debug, settings);
  for (const [name, value] of Object.entries(settings.env ?? {}))
    if (value === null) inferior.environment.delete(name);
    else inferior.environment.set(name, value);
  if (settings.stopAtBeginningOfMainSubprogram) stopAtMain(debug);
  if (settings.noDebug)
    for (const each of breakpoints.all) breakpoints.change(each, () => each.setEnabled(false));
  if (inferior.target) kill(inferior);
  const thread = launch(debug);
  thread.stop = { pc: thread.pc };
  inferior.target?.execution?.reclaimTerminal();
}

function attachTo({ debug }: Adapter, { pid, coreFile, target }: AttachSettings): void {
  const { inferior } = debug;
  const count = [pid, coreFile, target].filter((each) => each !== undefined).length;
  // The set-up commands may have connected by themselves.
  if (count !== (inferior.target ? 0 : 1))
    throw new DebuggerError('Bad attach request: it needs just one of "pid", "coreFile" and "target".');
  if (pid !== undefined) attach(debug, Number(pid));
  if (coreFile !== undefined) openCore(inferior, resolve(debug.directory, coreFile));
  if (target !== undefined && !connect(inferior, target, false))
    throw new DebuggerError('The remote stub has no program.');
}

/** Unless the client says otherwise, a program that was launched ends, and one that was found runs on. */
export function leavePrograms({ debug, origin }: Adapter, ends = origin === 'launch'): void {
  for (const inferior of origin ? debug.inferiors : [])
    if (inferior.target?.execution) (ends ? kill : detach)(inferior);
}

export const LIFECYCLE_HANDLERS: Handlers<
  'initialize' | 'launch' | 'attach' | 'configurationDone' | 'terminate' | 'disconnect'
> = {
  initialize({ client }, traits) {
    client.traits = traits;
    client.notify('initialized');
    return CAPABILITIES;
  },
  launch: (adapter, settings) =>
    open(adapter, 'launch', settings, () => {
      adapter.ignoresBreakpoints = settings.noDebug ?? false;
      launchProgram(adapter, settings);
    }),
  attach: (adapter, settings) => open(adapter, 'attach', settings, () => attachTo(adapter, settings)),
  configurationDone(adapter) {
    adapter.session.state(Beginning).isConfigured = true;
    beginIfReady(adapter);
  },
  terminate({ debug: { inferiors } }) {
    for (const inferior of inferiors) if (inferior.target) kill(inferior);
  },
  disconnect(adapter, { terminateDebuggee }) {
    adapter.isLeaving = true;
    leavePrograms(adapter, terminateDebuggee);
  },
};

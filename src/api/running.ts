import { resolve } from 'node:path';
import type { Stop } from '../control/events.ts';
import { ARGS, CWD, STARTUP_WITH_SHELL } from '../control/settings.ts';
import { DebuggerError, Interrupted } from '../support/errors.ts';
import { quoteForShell } from '../support/quoting.ts';
import { SIGINT, signalNumbered } from '../target/signals.ts';
import { requireText } from './errors.ts';
import type * as Public from './gander.d.ts';
import type { Host } from './host.ts';
import { Frame } from './stack.ts';
import { Value } from './value.ts';

export function describeStop(host: Host, stop: Stop): Public.Stop {
  if (stop.kind === 'exited') return { reason: 'exited', breakpoints: [], exitCode: stop.code };
  if (stop.kind === 'killed')
    return { reason: 'killed', breakpoints: [], signal: signalNumbered(stop.signal).name };
  if (stop.kind !== 'stopped' || stop.thread.exited) return { reason: 'other', breakpoints: [] };
  const { thread, hits, signal, arrival } = stop;
  const frame = new Frame(host, thread, thread.stack.innermost);
  const breakpoints = hits.map(({ breakpoint }) => breakpoint.number);
  if (signal === SIGINT && host.deadline.hasPassed) return { reason: 'timeout', frame, breakpoints };
  const returned = arrival?.reason === 'function-finished' ? arrival.returned?.value : undefined;
  const arrived = arrival?.reason === 'attached' ? 'attached' : arrival && 'step';
  return {
    reason: hits.length > 0 ? 'breakpoint' : (arrived ?? (signal ? 'signal' : 'other')),
    frame,
    breakpoints,
    ...(signal ? { signal: signalNumbered(signal).name } : {}),
    ...(returned && { returnValue: new Value(host, returned, host.debug.context()) }),
  };
}

/** Does something that moves the program, and tells where that ended. */
export function move(host: Host, action: () => void, limit?: Public.Limit): Public.Stop {
  const { debug, deadline } = host;
  return host.perform(() => {
    const before = debug.lastStop;
    let wasCutShort = false;
    host.wasInterrupted = false;
    try {
      action();
    } catch (error) {
      // The time can also run out between two stops, or while one is being told.
      wasCutShort = error instanceof Interrupted && deadline.hasPassed;
      if (!wasCutShort) throw error;
      host.session.interpreter.dropBreakpointCommands();
    }
    if (deadline.hasPassed) debug.interrupt.take();
    const { lastStop, thread } = debug;
    if (thread && (wasCutShort || host.wasInterrupted))
      return { reason: 'timeout', frame: new Frame(host, thread, thread.stack.innermost), breakpoints: [] };
    if (!lastStop || lastStop === before)
      throw new DebuggerError(wasCutShort ? 'The time ran out.' : 'There is no program.');
    return describeStop(host, lastStop);
  }, limit);
}

function shellWords({ debug }: Host, { args, stdin, stdout, stderr }: Public.RunOptions): string {
  if (args !== undefined && !Array.isArray(args)) throw new TypeError('args must be an array of strings.');
  const file = (path: string): string => quoteForShell(resolve(debug.directory, requireText(path, 'A file')));
  const words = args?.map((each) => quoteForShell(requireText(each, 'An argument'))) ?? [
    debug.settings.get(ARGS),
  ];
  if (stdin !== undefined) words.push(`<${file(stdin)}`);
  if (stdout !== undefined) words.push(`>${file(stdout)}`);
  if (stderr !== undefined)
    words.push(stdout !== undefined && file(stdout) === file(stderr) ? '2>&1' : `2>${file(stderr)}`);
  return words.join(' ').trimStart();
}

/** Runs the program with options that are put back afterwards. */
export function start(host: Host, options: Public.RunOptions): void {
  const { settings, inferior, directory } = host.debug;
  const { args, stdin, stdout, stderr, cwd, env = {} } = options;
  const words = shellWords(host, options);
  const needsShell = [args, stdin, stdout, stderr].some((each) => each !== undefined);
  const folder = cwd === undefined ? settings.get(CWD) : resolve(directory, requireText(cwd, 'cwd'));
  const { environment } = inferior;
  const old = Object.keys(env).map((name) => [name, environment.get(name)] as const);
  const assign = (pairs: readonly (readonly [string, string | undefined])[]): void => {
    for (const [name, value] of pairs) {
      if (value === undefined) environment.delete(name);
      else environment.set(name, requireText(value, "A variable's value"));
    }
  };
  try {
    assign(Object.entries(env));
    settings.with(STARTUP_WITH_SHELL, needsShell || settings.get(STARTUP_WITH_SHELL), () =>
      settings.with(CWD, folder, () => settings.with(ARGS, words, () => host.command('run'))),
    );
  } finally {
    assign(old);
  }
}

import { Value } from '../expr/value.ts';
import { exceptionValue } from './breakpoints/exceptions.ts';
import type { Debugger } from './debugger.ts';
import { signalInfoValue } from './process/signal-info.ts';

/** The convenience variables that tell the debugger's own state. */
export function defineStateVariables(debug: Debugger): void {
  const numbers: Record<string, () => number> = {
    _thread: () => debug.thread?.number ?? 0,
    _gthread: () => debug.thread?.globalNumber ?? 0,
    _inferior_thread_count: () => debug.inferior.threads.length,
    _inferior: () => debug.inferior.number,
    // Scripts test these to learn which of gdb's commands they may use.
    _gdb_major: () => 13,
    _gdb_minor: () => 1,
  };
  debug.variables.define('_siginfo', (context) => signalInfoValue(debug, context));
  debug.variables.define('_exception', () => exceptionValue(debug));
  for (const [name, compute] of Object.entries(numbers)) {
    debug.variables.define(name, ({ env }) => Value.ofInteger(env, env.types.int, BigInt(compute())));
  }
}

/* The package's entry. gander.d.ts declares it. */
export { Debugger } from './debugger.ts';
export { DebuggerError } from './errors.ts';

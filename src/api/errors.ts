/* Errors on their way between the engine and a user's code. */
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { Exit } from '../commands/user-interface.ts';
import { DebuggerError as EngineError, Interrupted } from '../support/errors.ts';
import { packageRoot } from '../support/package.ts';
import { visibleLines } from '../support/text.ts';

/** Unlike the engine's own errors it has a stack, which leads to the caller's line. */
export class DebuggerError extends Error {
  override name = 'DebuggerError';
}

/** "FILE:LINE" of the innermost call that is neither gander's nor Node's. */
function placeOf({ stack = '' }: Error): string | undefined {
  const own = join(packageRoot(), 'dist/');
  return [...String(stack).matchAll(/^ +at (?:.*? \()?((?:file:\/\/)?\/.*):(\d+):\d+\)?$/gm)]
    .map(([, file, line]) => `${file.startsWith('file:') ? fileURLToPath(file) : file}:${line}`)
    .find((place) => !place.startsWith(own));
}

/** Whatever a user's code threw, as an error that the engine prints and recovers from. */
export function forEngine(thrown: unknown): Error {
  if (thrown instanceof Exit || thrown instanceof Interrupted || thrown instanceof EngineError) return thrown;
  if (!(thrown instanceof Error)) return new EngineError(`A script threw ${inspect(thrown)}.`);
  const place = placeOf(thrown);
  const message = thrown instanceof DebuggerError ? thrown.message : `${thrown.name}: ${thrown.message}`;
  return new EngineError(visibleLines(place ? `${place}: ${message}` : message));
}

/** Refuses the promise of an async function, whose rest would run too late or never. */
export function synchronous<T>(result: T): T {
  if (!(result instanceof Promise)) return result;
  result.catch(() => {});
  throw new DebuggerError(
    'A function that the debugger calls cannot be async: the debugger does not wait for promises.',
  );
}

/** For callers without a type checker. */
export function requireType(value: unknown, type: 'string' | 'function' | 'bigint', what: string): void {
  if (typeof value !== type) throw new TypeError(`${what} must be a ${type}, not ${inspect(value)}.`);
}

export function requireText(value: string, what: string): string {
  requireType(value, 'string', what);
  if (value.includes('\0')) throw new TypeError(`${what} cannot hold a NUL character.`);
  return value;
}

export function requireCount(value: number, what: string): number {
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new TypeError(`${what} must be a whole number that is not negative, not ${inspect(value)}.`);
}

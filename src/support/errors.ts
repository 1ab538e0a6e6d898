import { getSystemErrorMap } from 'node:util';

/** A mistake by the user or a fault in a file or target. Any other exception is a bug in gander. */
export class DebuggerError extends Error {
  constructor(message: string) {
    // Nobody sees its stack, and recording one would be most of the cost of a backtrace of optimised code.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** The bytes of a file or reply are not what their format allows. */
export class FormatError extends DebuggerError {}

export class MemoryError extends DebuggerError {
  constructor(readonly address: bigint) {
    super(`Cannot access memory at address 0x${address.toString(16)}`);
  }
}

/** A name that is not there now, but that a library loaded later may bring. */
export class NotFoundError extends DebuggerError {
  /** `misspelt` is the name itself, if a similar one is worth suggesting. */
  constructor(
    message: string,
    readonly misspelt?: { readonly name: string; candidates(): Iterable<string> },
  ) {
    super(message);
  }
}

/** The compiler kept no copy of a value, or no callee saved a register. */
export class OptimizedOutError extends DebuggerError {
  constructor(message = 'value has been optimized out') {
    super(message);
  }
}

/** A trace frame, or the target, does not have a register or some memory. */
export class UnavailableError extends DebuggerError {
  constructor() {
    super('value is not available');
  }
}

/** Ctrl-C, or a refusal at the pager. Not a DebuggerError, so that code that prints errors in place lets it by. */
export class Interrupted extends Error {
  constructor() {
    super('Quit');
  }
}

/** Runs `action`, and returns its DebuggerError in place of throwing it. */
export function attempt<T>(action: () => T): T | DebuggerError {
  try {
    return action();
  } catch (error) {
    if (error instanceof DebuggerError) return error;
    throw error;
  }
}

/** Runs `action`; a DebuggerError gives undefined. */
export function orUndefined<T>(action: () => T): T | undefined {
  const result = attempt(action);
  return result instanceof DebuggerError ? undefined : result;
}

/** Where libuv's wording differs from the C library's, which is what people and scripts know. */
const C_LIBRARY_WORDING: Readonly<Record<string, string>> = {
  EISDIR: 'Is a directory',
  EEXIST: 'File exists',
  EIO: 'Input/output error',
  ELOOP: 'Too many levels of symbolic links',
  ENAMETOOLONG: 'File name too long',
  ETXTBSY: 'Text file busy',
  EBUSY: 'Device or resource busy',
  ENOEXEC: 'Exec format error',
};

/** The C library's text for an errno number. */
export function describeErrno(errno: number): string {
  const [code, text] = getSystemErrorMap().get(-Math.abs(errno)) ?? ['', `unknown error ${errno}`];
  return C_LIBRARY_WORDING[code] ?? text[0].toUpperCase() + text.slice(1);
}

/** The C library's text for a failed Node.js system call. Any other exception is thrown again. */
export function describeSystemError(error: unknown): string {
  const errno = (error as NodeJS.ErrnoException | undefined)?.errno;
  if (typeof errno !== 'number') throw error;
  return describeErrno(errno);
}

/** Runs file operations; a failure becomes "PATH: Reason." */
export function withFileErrors<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new DebuggerError(`${path}: ${describeSystemError(error)}.`);
  }
}

import {
  closeSync,
  fstatSync,
  ftruncateSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { DebuggerError, describeSystemError } from './errors.ts';

type Contents = Uint8Array | ((descriptor: number) => void);

function writeTo(path: string, contents: Contents, mode?: number): void {
  const descriptor = openSync(path, 'w', mode);
  try {
    if (typeof contents === 'function') contents(descriptor);
    else writeFileSync(descriptor, contents);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Writes a file whole or not at all, so that a full disk or a crash does not cost the old one. A device
 * or pipe is written in place. The DebuggerError of a failure holds just the system's reason.
 */
export function replaceFile(path: string, contents: Contents, newMode = 0o666): void {
  let partial: string | undefined;
  try {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile()) return writeTo(path, contents);
    const target = old ? realpathSync(path) : path;
    partial = `${target}.${process.pid}.partial`;
    writeTo(partial, contents, old ? old.mode & 0o7777 : newMode);
    renameSync(partial, target);
  } catch (error) {
    if (partial) rmSync(partial, { force: true });
    throw new DebuggerError(describeSystemError(error));
  }
}

/** Adds all of some bytes to a file, or none. */
export function appendWhole(path: string, bytes: Uint8Array): void {
  const descriptor = openSync(path, 'a');
  const before = fstatSync(descriptor);
  try {
    writeFileSync(descriptor, bytes);
  } catch (error) {
    if (before.isFile()) ftruncateSync(descriptor, before.size);
    throw error;
  } finally {
    closeSync(descriptor);
  }
}

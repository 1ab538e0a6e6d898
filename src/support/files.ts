import {
  closeSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { DebuggerError, describeSystemError, withFileErrors } from './errors.ts';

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

/** The whole of a file of data. A device has no whole, and Node.js reads no more than 2 GiB at once. */
export function readDataFile(path: string, name = path): Buffer {
  const stats = withFileErrors(name, () => statSync(path));
  if (stats.isCharacterDevice()) throw new DebuggerError(`${name}: Not a regular file.`);
  if (stats.size >= 2 ** 31) throw new DebuggerError(`${name}: The file is larger than 2 GiB.`);
  return withFileErrors(name, () => readFileSync(path));
}

const MOST_TEXT_BYTES = 256 << 20;
const PIECE_SIZE = 1 << 16;

/** The bytes of a command file or source. It may be a pipe or a device, whose size only reading tells. */
export function readTextFile(path: string, name = path): Buffer {
  const descriptor = withFileErrors(name, () => openSync(path, 'r'));
  const tooLarge = (): Error =>
    new DebuggerError(`${name}: A text file may take ${MOST_TEXT_BYTES >> 20} MiB at most.`);
  try {
    if (fstatSync(descriptor).size > MOST_TEXT_BYTES) throw tooLarge();
    const piece = Buffer.allocUnsafe(PIECE_SIZE);
    const pieces: Buffer[] = [];
    for (let total = 0; total <= MOST_TEXT_BYTES;) {
      const count = withFileErrors(name, () => readSync(descriptor, piece));
      if (count === 0) return Buffer.concat(pieces);
      pieces.push(Buffer.from(piece.subarray(0, count)));
      total += count;
    }
    throw tooLarge();
  } finally {
    closeSync(descriptor);
  }
}

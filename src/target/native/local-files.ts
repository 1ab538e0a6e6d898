import { closeSync, openSync, readFileSync, readlinkSync, readSync } from 'node:fs';
import { orUndefined, withFileErrors } from '../../support/errors.ts';
import { decodeText } from '../../support/text.ts';
import type { TargetFiles } from '../target.ts';

const POSITION_LIMIT = 1n << 62n;

function readAt(path: string, position: bigint, buffer: Uint8Array): number {
  const descriptor = openSync(path, 'r');
  try {
    return readSync(descriptor, buffer, 0, buffer.length, position);
  } finally {
    closeSync(descriptor);
  }
}

export const LOCAL_FILES: TargetFiles = {
  readInto: (path, position, buffer) =>
    position < POSITION_LIMIT
      ? orUndefined(() => withFileErrors(path, () => readAt(path, position, buffer)))
      : undefined,
  read: (path) => orUndefined(() => withFileErrors(path, () => readFileSync(path))),
  readLink: (path) => orUndefined(() => withFileErrors(path, () => decodeText(readlinkSync(path, 'buffer')))),
};

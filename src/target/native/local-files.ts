import { readFileSync, readlinkSync } from 'node:fs';
import { orUndefined, withFileErrors } from '../../support/errors.ts';
import { decodeText } from '../../support/text.ts';
import type { TargetFiles } from '../target.ts';

export const LOCAL_FILES: TargetFiles = {
  read: (path) => orUndefined(() => withFileErrors(path, () => readFileSync(path))),
  readLink: (path) => orUndefined(() => withFileErrors(path, () => decodeText(readlinkSync(path, 'buffer')))),
};

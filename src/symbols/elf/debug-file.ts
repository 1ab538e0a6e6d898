import { realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { crc32 } from '../../support/crc32.ts';
import { orUndefined, withFileErrors } from '../../support/errors.ts';
import type { InterruptFlag } from '../../support/interrupt.ts';
import type { OpenOptions } from '../options.ts';
import { ElfFile } from './file.ts';
import { FileSource, type ByteSource } from './source.ts';

const CRC_CHUNK = 1 << 20;

function checksumOf(source: ByteSource, interrupt: InterruptFlag): number {
  let crc = 0;
  for (let offset = 0; offset < source.size; offset += CRC_CHUNK) {
    interrupt.poll();
    crc = crc32(source.read(offset, Math.min(CRC_CHUNK, source.size - offset)), crc);
  }
  return crc;
}

export function firstMatch(
  paths: readonly string[],
  options: OpenOptions,
  matches: (candidate: ElfFile) => boolean,
): ElfFile | undefined {
  for (const path of new Set(paths)) {
    const candidate = orUndefined(() => new ElfFile(new FileSource(path), (text) => options.warn(text)));
    let matched = false;
    try {
      matched = !!candidate && matches(candidate);
      if (matched) return candidate;
    } finally {
      if (!matched) candidate?.source.close();
    }
  }
  return undefined;
}

export function byBuildId(id: string, options: OpenOptions): ElfFile | undefined {
  const name = join('.build-id', id.slice(0, 2), `${id.slice(2)}.debug`);
  const paths = options.debugDirectories.map((directory) => join(directory, name));
  return firstMatch(paths, options, (candidate) => {
    if (candidate.buildId() === id) return true;
    options.warn(`File "${candidate.source.name}" has a different build-id, file skipped`);
    return false;
  });
}

export function realPath(path: string): string {
  return orUndefined(() => withFileErrors(path, () => realpathSync(path))) ?? path;
}

function byDebugLink(file: ElfFile, options: OpenOptions): ElfFile | undefined {
  const link = file.cursorNamed('.gnu_debuglink');
  if (link.atEnd) return undefined;
  const name = link.string();
  const crc = link.seek((link.offset + 3) & ~3).u32();
  const own = resolve(file.source.name);
  const real = realPath(own);
  const paths = [dirname(own), dirname(real)].flatMap((folder) => [
    join(folder, name),
    join(folder, '.debug', name),
    ...options.debugDirectories.map((directory) => join(directory, folder, name)),
  ]);
  const others = paths.filter((path) => path !== own && path !== real);
  return firstMatch(others, options, ({ source }) => {
    if (checksumOf(source, options.interrupt) === crc) return true;
    options.warn(
      `the debug information found in "${source.name}" does not match "${file.source.name}" (CRC mismatch).`,
    );
    return false;
  });
}

/** Opens the separate file that holds the debug information stripped from `file`. */
export function findDebugFile(
  file: ElfFile,
  id: string | undefined,
  options: OpenOptions,
): ElfFile | undefined {
  return (id ? byBuildId(id, options) : undefined) ?? file.guard(undefined, () => byDebugLink(file, options));
}

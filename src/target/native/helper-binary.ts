import { spawnSync } from 'node:child_process';
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { DebuggerError, describeSystemError } from '../../support/errors.ts';
import { packageRoot } from '../../support/package.ts';
import { cacheFolder } from '../../support/paths.ts';

const PREFIX = 'gander-helper-';
const FLAGS = ['-std=c11', '-D_GNU_SOURCE', '-O2', '-Wall', '-Wextra'];

function sourcesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory()) return sourcesIn(path);
    return /\.[ch]$/.test(entry.name) ? [path] : [];
  });
}

/** The name stands for the sources' sizes and times, so a helper that exists is up to date. */
function binaryName(sources: readonly string[]): string {
  let hash = 0x811c9dc5;
  for (const source of sources) {
    const { size, mtimeMs } = statSync(source);
    for (const word of [size, mtimeMs / 1000, mtimeMs]) hash = Math.imul(hash ^ word, 0x01000193);
  }
  return `${PREFIX}${process.arch}-${(hash >>> 0).toString(16)}`;
}

function makeWritable(folder: string): boolean {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function compile(sources: readonly string[], output: string, flags: readonly string[] = []): void {
  // Another debugger may be building or running the same file.
  const partial = join(dirname(output), `.${basename(output)}.${process.pid}.${process.hrtime.bigint()}`);
  const units = sources.filter((source) => source.endsWith('.c'));
  const { error, status, stderr } = spawnSync('cc', [...FLAGS, ...flags, ...units, '-o', partial], {
    encoding: 'utf8',
  });
  if (error) {
    throw new DebuggerError(
      `Running a program needs a C compiler, to build gander's helper once; cc: ${describeSystemError(error)}.`,
    );
  }
  if (status !== 0) {
    rmSync(partial, { force: true });
    const lines = stderr.trim().split('\n');
    throw new DebuggerError(
      `Cannot build gander's helper: ${lines.find((line) => /error/.test(line)) ?? lines[0]}`,
    );
  }
  renameSync(partial, output);
}

function removeOtherBuilds(folder: string, name: string): void {
  for (const other of readdirSync(folder)) {
    if (other.startsWith(`${PREFIX}${process.arch}-`) && other !== name)
      rmSync(join(folder, other), { force: true });
  }
}

/** The path of the helper, if it is up to date. */
export function builtHelper(root: string = packageRoot()): string | undefined {
  const name = binaryName(sourcesIn(join(root, 'helper')));
  return [join(root, 'dist', name), join(cacheFolder(), name)].find((path) => existsSync(path));
}

/** Builds the helper unless it is up to date, and returns its path. */
export function buildHelper(root: string = packageRoot()): string {
  const built = builtHelper(root);
  if (built) return built;
  const sources = sourcesIn(join(root, 'helper'));
  const name = binaryName(sources);
  const [dist, cache] = [join(root, 'dist'), cacheFolder()];
  const folder = [dist, cache].find(makeWritable);
  if (!folder)
    throw new DebuggerError(`Cannot build gander's helper: neither ${dist} nor ${cache} is writable.`);
  compile(sources, join(folder, name));
  // The cache is left alone, because it also serves other installations.
  if (folder === dist) removeOtherBuilds(dist, name);
  return join(folder, name);
}

/** Makes the helper as one file that needs no library, to be copied to another machine. */
export function buildStaticHelper(output: string): void {
  compile(sourcesIn(join(packageRoot(), 'helper')), output, ['-static', '-s']);
}

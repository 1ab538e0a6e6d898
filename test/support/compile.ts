import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');
export const PROGRAMS = join(ROOT, 'test/programs');
const CACHE = join(ROOT, 'build/test-programs');

/**
 * Compiles files of test/programs, once for each content and set of flags, and returns the result's path.
 * The compiler runs in that folder, so the debug information names the files as they are given here.
 */
export function compile(
  sources,
  { compiler = 'gcc', flags = ['-g', '-O0'], libraries = [], name = '' } = {},
) {
  const files = [sources].flat();
  const hash = createHash('sha1').update(JSON.stringify([compiler, flags, libraries, files, ROOT]));
  for (const file of files) hash.update(readFileSync(resolve(PROGRAMS, file)));
  const folder = join(CACHE, hash.digest('hex').slice(0, 12));
  const output = join(folder, name || basename(files[0]).replace(/\.\w+$/, ''));
  // A checkout can renew a source's date, and the debuggers warn of one that is newer than its program.
  const isCurrent = (file) => statSync(resolve(PROGRAMS, file)).mtimeMs <= statSync(output).mtimeMs;
  if (!existsSync(output) || !files.every(isCurrent)) {
    mkdirSync(folder, { recursive: true });
    // Test files run in parallel: a half-written program must never be seen.
    const partial = `${output}.${process.pid}`;
    execFileSync(compiler, [...flags, ...files, ...libraries, '-o', partial], { cwd: PROGRAMS });
    renameSync(partial, output);
  }
  return output;
}

/*
 * Makes V8's code cache for the engine by running an everyday session. A cache of every function is three times
 * as large, and loading it costs more than compiling the rest when they are called.
 */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from './setup.js';

const SESSION = [
  'break main',
  'run',
  'next',
  'step',
  'backtrace',
  'info locals',
  'print $pc + 1',
  'set $n = 0',
  'print $n = $n % 2 + 1 < 3',
  'list',
  'demangle -l c++ _ZNKSt6vectorIPKcSaIS1_EE4sizeEv',
  'tbreak exit',
  'continue',
  'thread apply all backtrace',
];
const PATIENCE_MS = 60_000;

/** With no compiler, or no leave to trace a process, the session does less, and the cache holds less. */
export function trainedCodeCache() {
  const folder = mkdtempSync(join(tmpdir(), 'gander-build-'));
  const [program, cache] = ['cardcheck', 'cache'].map((name) => join(folder, name));
  const env = {
    PATH: process.env.PATH,
    HOME: folder,
    XDG_CACHE_HOME: join(ROOT, 'build/cache'),
    CODE_CACHE: cache,
  };
  const options = { cwd: ROOT, stdio: 'ignore', timeout: PATIENCE_MS };
  try {
    spawnSync('cc', ['-g', '-O2', 'examples/cardcheck.c', '-o', program], options);
    const words = ['-nx', '-batch', ...SESSION.flatMap((line) => ['-ex', line]), program];
    // The first session may have to index the C library, which later ones only read back.
    spawnSync(process.execPath, ['bin/gander', ...words], { ...options, env });
    spawnSync(process.execPath, ['-r', './scripts/train.cjs', 'bin/gander', ...words], { ...options, env });
    return existsSync(cache) ? readFileSync(cache) : undefined;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

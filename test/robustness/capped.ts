import { spawnSync } from 'node:child_process';
import { expect } from 'vitest';
import { GANDER, PATIENCE, plainEnvironment, scratch } from '../support/gander.ts';

/** Runs a batch with 1 GiB of data and 20 s of processor time, which it must outlive. Gives all that it printed. */
export function runCapped(words, cwd = scratch()) {
  const script = 'ulimit -c 0; ulimit -d 1048576; ulimit -t 20; exec "$@" 2>&1';
  const { stdout, signal } = spawnSync('sh', ['-c', script, 'sh', GANDER, '-nx', '-batch', ...words], {
    cwd,
    env: plainEnvironment(cwd),
    timeout: 3 * PATIENCE.timeout,
    encoding: 'utf8',
  });
  expect(signal).toBeNull();
  expect(stdout).not.toContain('internal-error');
  return stdout;
}

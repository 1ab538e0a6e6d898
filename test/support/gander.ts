import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { ROOT } from './compile.ts';

export const GANDER = join(ROOT, 'bin/gander');
export const PATIENCE = { timeout: 30_000, interval: 10 };

/** A folder that lasts as long as the test, with some files in it. */
export function scratch(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'gander-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

/** An environment in which nothing of the user's changes what gander does. */
export function plainEnvironment(home, more = {}) {
  // The tests share one index cache, or each would index the C library.
  const { XDG_CACHE_HOME } = process.env;
  return { PATH: process.env.PATH, HOME: home, SHELL: '/bin/sh', LANG: 'C.UTF-8', XDG_CACHE_HOME, ...more };
}

export const commands = (...lines) => lines.flatMap((line) => ['-ex', line]);

/** Runs gander to its end, with its standard streams on pipes. */
export function runGander(words, { input = '', cwd = scratch(), env = {} } = {}) {
  const options = { input, cwd, env: plainEnvironment(cwd, env), timeout: PATIENCE.timeout };
  const { stdout, stderr, status } = spawnSync(GANDER, words, { ...options, encoding: 'utf8' });
  return { stdout, stderr, status };
}

/** Runs a shell command in which $GANDER is the debugger, and returns both of its outputs as one. */
export function runInShell(command, { cwd = scratch(), env = {} } = {}) {
  const options = { cwd, env: plainEnvironment(cwd, { GANDER, ...env }), timeout: PATIENCE.timeout };
  return spawnSync('sh', ['-c', `exec 2>&1; ${command}`], { ...options, encoding: 'latin1' }).stdout;
}

/** Starts a program with its standard streams on pipes, to be talked to. */
export function converse(program, words, { cwd = scratch(), env = {} } = {}) {
  const child = spawn(program, words, { cwd, env: plainEnvironment(cwd, env) });
  onTestFinished(() => void child.kill());
  const talk = {
    child,
    output: '',
    ended: once(child, 'close'),
    type: (text) => child.stdin.write(text),
    async shows(pattern) {
      await vi.waitFor(() => expect(talk.output).toMatch(pattern), PATIENCE);
      return talk.output.match(pattern);
    },
  };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (piece) => (talk.output += piece));
  return talk;
}

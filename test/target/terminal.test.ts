import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { ROOT } from '../support/compile.ts';
import { program, start } from './session.ts';

const CLIENT = join(ROOT, 'build/terminal-client.mjs');

beforeAll(() => {
  const entryPoints = [join(import.meta.dirname, 'terminal-client.ts')];
  buildSync({ entryPoints, outfile: CLIENT, bundle: true, platform: 'node', format: 'esm' });
});

function onTerminal(command) {
  const child = spawn('script', ['-qec', command, '/dev/null'], {
    env: { ...process.env, SHELL: '/bin/sh' },
  });
  onTestFinished(() => void child.kill());
  let screen = '';
  child.stdout.on('data', (piece) => (screen += piece));
  return {
    child,
    shows: (pattern) => vi.waitUntil(() => pattern.exec(screen), { timeout: 60_000, interval: 10 }),
    lines: () => screen.split('\r\n').filter((line) => line.includes(': ')),
  };
}

test.each(['', 'blocked'])(
  'the program has the terminal and its own modes, and Ctrl-C stops it once %s',
  async (mode) => {
    const { child, shows, lines } = onTerminal(
      `exec ${process.execPath} ${CLIENT} ${program('terminal')} ${mode}`,
    );
    const closed = once(child, 'close');
    await shows(/waiting/);
    child.stdin.write('\x03');
    await shows(/resumed/);
    // The client prints as soon as it has asked for the resumption, which may be before the terminal changes hands.
    await new Promise((resolve) => setTimeout(resolve, 300));
    child.stdin.write('\x03');
    await shows(/resumed[^]*resumed/);
    child.stdin.write('x\n');
    await closed;
    expect(lines().map((line) => line.replace(/^x/, ''))).toEqual([
      'debugger: signal 2, echo 1, foreground 1',
      'debugger: signal 2, echo 1, foreground 1',
      'program: read x, echo 0, foreground 1',
      'debugger: exited 0, echo 1, foreground 1',
    ]);
  },
);

test('the tty option gives the program another terminal', async () => {
  const { child, shows } = onTerminal('tty; exec sleep 60');
  const [tty] = await shows(/\/dev\/pts\/\d+(?=\r)/);
  const { execution } = start('terminal', 'x', { tty });
  execution.resume([], 'continue');
  await shows(/waiting/);
  child.stdin.write('y\n');
  await shows(/program: read y/);
  expect(execution.wait(() => {}).code).toBe(0);
});

import { once } from 'node:events';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { explainRefusal } from '../../src/target/native/refusal.ts';
import { compile } from '../support/compile.ts';
import { converse, PATIENCE, scratch } from '../support/gander.ts';
import { GANDER, gander } from '../support/versus.ts';

async function startService(...command) {
  const service = converse(...(command.length > 0 ? command : [compile('process/service.c'), []]));
  await service.shows(/^1\n/);
  return service;
}

async function expectServing({ child, shows }, count) {
  child.stdin.write('request\n');
  await shows(new RegExp(`^${count}\n`, 'm'));
  child.stdin.end();
  expect(await once(child, 'exit')).toEqual([0, null]);
}

test('a process is attached to, changed and let go', async () => {
  const service = await startService();
  const text = gander(['-p', `${service.child.pid}`], 'backtrace -1\nbreak serve\nprint served = 41');
  expect(text).toMatch(
    /in main \(\) at process\/service\.c:16\n[^]*\$1 = 41\n\[Inferior 1 \(process N\) detached\]\n$/,
  );
  await expectServing(service, 42);
});

test('a deleted executable is still read', async () => {
  const copy = join(scratch(), 'service');
  copyFileSync(compile('process/service.c'), copy);
  const { child } = await startService(copy, []);
  rmSync(copy);
  expect(gander([], `attach ${child.pid}\nprint served`)).toContain('$1 = 1\n');
});

test('an executable in another mount namespace is read from there', async () => {
  const [outside, program] = [scratch(), compile('process/service.c')];
  copyFileSync('/bin/true', join(outside, 'service'));
  const inside = 'mount --bind "$0" "$1" && exec "$1/service"';
  const { child } = await startService('unshare', [
    '--map-root-user',
    '--mount',
    'sh',
    '-c',
    inside,
    dirname(program),
    outside,
  ]);
  expect(gander([], `attach ${child.pid}\nprint served`)).toContain('$1 = 1\n');
});

test('a service outlives a debugger that is killed, with no breakpoint left in it', async () => {
  const service = await startService();
  const debug = converse(GANDER, [
    '-q',
    '-nx',
    '-p',
    `${service.child.pid}`,
    '-ex',
    'dprintf serve, "hit\\n"',
    '-ex',
    'continue',
  ]);
  await debug.shows(/Continuing/);
  service.child.stdin.write('request\n');
  await debug.shows(/hit\n/);
  debug.child.kill('SIGKILL');
  await vi.waitFor(
    () => expect(readFileSync(`/proc/${service.child.pid}/status`, 'utf8')).toMatch(/TracerPid:\s+0\n/),
    PATIENCE,
  );
  await expectServing(service, 3);
});

describe('a refusal names its cause', () => {
  test('another tracer', async () => {
    const { child } = await startService();
    await converse(GANDER, ['-q', '-nx', '-p', `${child.pid}`]).shows(/\(gdb\) /);
    expect(gander([], `attach ${child.pid}`)).toMatch(
      /is already traced by process N\nptrace: Operation not permitted\.\n$/,
    );
  });

  test('no such process', () => {
    expect(gander([], 'attach 2000000000')).toBe('ptrace: No such process.\n');
  });

  test.each([
    [1000, '0', /belongs to another user \(uid 1000\)/],
    [7, '1', /Yama lets a process be traced only by its ancestors/],
  ])('for the owner %i under Yama level %s', (owner, level, cause) => {
    const proc = scratch();
    for (const folder of ['5', 'sys/kernel/yama']) mkdirSync(join(proc, folder), { recursive: true });
    writeFileSync(join(proc, '5/status'), `State:\tS\nTgid:\t5\nTracerPid:\t0\nUid:\t${owner}\t${owner}\n`);
    writeFileSync(join(proc, 'sys/kernel/yama/ptrace_scope'), `${level}\n`);
    expect(explainRefusal(5, proc, 7).join()).toMatch(cause);
  });
});

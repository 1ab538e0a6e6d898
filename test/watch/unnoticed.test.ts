import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { compile } from '../support/compile.ts';
import { GANDER, gander } from '../support/versus.ts';

const program = compile('watch/unaware.c', { flags: ['-g', '-w', '-pthread'] });
// Too large for the debug registers, wherever those work.
const WHOLE = '-l *(int (*)[16]) page';

/** Runs a part of the program, which checks itself, and returns how often the watchpoint fired. */
function hitsIn(part, commands) {
  const output = gander(
    program,
    `tbreak 102\nrun ${part}\n${commands}\nignore $bpnum 9999\ncontinue\ninfo watchpoints`,
  );
  expect(output).toContain('exited normally');
  return Number(/already hit (\d+)/.exec(output)?.[1]);
}

test('read() into a watched buffer succeeds, and is reported', () => {
  expect(hitsIn(0, `watch ${WHOLE}`)).toBe(1);
});

test('a catchpoint on that call does not hide the change', () => {
  const output = gander(
    program,
    `tbreak 102\nrun 0\nwatch page->text\ncatch syscall read\ncontinue\ncontinue`,
  );
  expect(output).toMatch(/New value = "hello.*returned from syscall read/s);
});

test("the program's own protection and SIGSEGV handler work", () => {
  expect(hitsIn(1, `handle SIGSEGV nostop\nwatch ${WHOLE}`)).toBe(4);
});

test('signals are delivered on a watched stack, and masks are kept', () => {
  const output = gander(program, `tbreak 46\nrun 2\nwatch local\n${'continue\n'.repeat(3)}`);
  expect(output).toMatch(/New value = 7.*has left the block.*exited normally/s);
});

test('children have no protection left in them', () => {
  expect(hitsIn(3, `watch ${WHOLE}`)).toBeGreaterThan(0);
});

test.each([
  'watch page->watched',
  'awatch -l page->neighbour if $_thread > 1',
  'set can-use-hw-watchpoints 0\nwatch page->watched',
])('no hit in any thread is lost or doubled: %s', (commands) => {
  expect(hitsIn(4, commands)).toBe(200);
});

test('a thread-specific watchpoint counts that thread alone', () => {
  const output = gander(
    program,
    'tbreak work\nrun 4\neval "watch page->watched thread %d", $_thread\ncontinue\nprint $_thread',
  );
  const [, first] = /Thread (\d) "unaware" hit Temporary/.exec(output);
  expect(output).toMatch(new RegExp(`New value = .*\\$1 = ${first}\n`, 's'));
});

test('thread-local data is watched', () => {
  expect(hitsIn(5, 'watch own')).toBe(1);
});

test('the mechanism is named', () => {
  expect(
    gander(program, `tbreak 102\nrun 0\nwatch ${WHOLE}\nwatch $rax\nshow watchpoint-mechanisms`),
  ).toContain('Watchpoint 2: page protection.\nWatchpoint 3: single-stepping.\n');
});

test('a process runs on unprotected when its debugger is killed', async () => {
  const service = spawn(program, ['6']);
  const proc = (name) => readFileSync(`/proc/${service.pid}/${name}`, 'utf8');
  const patiently = (check) => vi.waitFor(check, { timeout: 20_000, interval: 20 });
  onTestFinished(() => void service.kill('SIGKILL'));
  await patiently(() => expect(proc('status')).toContain('sleeping'));
  const maps = proc('maps');
  const commands = ['-ex', 'watch -l *((char (*)[64]) page + 1)', '-ex', 'continue'];
  const debug = spawn(GANDER, ['-nx', '-batch', '-p', `${service.pid}`, ...commands], { stdio: 'ignore' });
  onTestFinished(() => void debug.kill('SIGKILL'));
  await patiently(() => expect(proc('maps')).not.toBe(maps));
  debug.kill('SIGKILL');
  await once(debug, 'exit');
  await patiently(() => expect(proc('status')).toContain('TracerPid:\t0'));
  expect(proc('maps')).toBe(maps);
  expect(gander(['-p', `${service.pid}`], 'set var page->text[0] = 1')).toContain('detached');
  await patiently(() => expect(service.exitCode).toBe(0));
});

test('stores beside a watched word give the results and flags that the CPU gives', () => {
  const beside = compile('watch/beside.c');
  const output = gander(beside, 'start\nwatch -l *(long (*)[5]) (&page.watched - 4)\ncontinue');
  expect(output).toContain(execFileSync(beside, { encoding: 'utf8' }));
  expect(output).toMatch(/New value = \{.*, 1\}/);
});

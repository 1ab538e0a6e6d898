import { copyFileSync, existsSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readUnsigned } from '../../src/support/bytes.ts';
import { LinkError } from '../../src/target/protocol/connection.ts';
import { launchOptions, newDriver, program, start } from './session.ts';

function scratch() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'gander-')));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

function finish({ execution }) {
  execution.resume([], 'continue');
  return execution.wait(() => {});
}

function helperOf(pid) {
  return Number(/^TracerPid:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]);
}

test('the program gets its arguments, environment and folder, and nothing of ours', () => {
  const directory = scratch();
  const path = join(directory, `it's a "$program"`);
  copyFileSync(program('basic'), path);
  const environment = new Map([['GREETING', 'é=1 #$']]);
  const target = newDriver().launch(
    launchOptions(path, `describe 'a b' $(echo c d) > out`, { directory, environment }),
  );
  expect(target.process.executablePath()).toBe(path);
  expect(finish(target)).toEqual({ kind: 'exited', pid: target.process.pid, code: 3 });
  expect(readFileSync(join(directory, 'out'), 'utf8')).toBe(
    `[a b][c][d]\né=1 #$\n${directory}\nstrays 0, odd signals 0, own group 1, non-blocking 0\n`,
  );
});

test.each([{ shell: undefined }, { wrapper: 'env A=1' }, { shell: undefined, wrapper: 'env A=1' }])(
  'it stops at its own first instruction with %o',
  (options) => {
    const { inferior, path, main, run, pc } = start('basic', 'one two', options);
    expect(inferior.executablePath()).toBe(realpathSync(path));
    const first = pc();
    expect(run([{ thread: main, step: true }]).kind).toBe('stepped');
    expect(pc()).toBeGreaterThan(first);
  },
);

test('the auxiliary vector has the entry point', () => {
  const { inferior, at } = start('basic');
  const vector = inferior.auxiliaryVector();
  const words = Array.from({ length: vector.length / 8 }, (_, index) =>
    readUnsigned(vector.subarray(index * 8, index * 8 + 8), 'little'),
  );
  expect(words[words.findIndex((word, index) => index % 2 === 0 && word === 9n) + 1]).toBe(at._start);
});

test('randomisation follows the option', () => {
  const stack = (disableRandomization) => start('basic', '', { disableRandomization }).register('rsp');
  expect(stack(true)).toBe(stack(true));
  expect(stack(false)).not.toBe(stack(true));
});

test('a failed start is an error, and the driver goes on', () => {
  const driver = newDriver();
  expect(() => driver.launch(launchOptions('/no/such/program', '2>/dev/null'))).toThrow(
    'During startup program exited with code 127.',
  );
  expect(() => driver.launch(launchOptions(program('basic'), '$(kill -TERM $$)'))).toThrow(
    'During startup program terminated with signal SIGTERM, Terminated.',
  );
  expect(finish(driver.launch(launchOptions(program('basic')))).code).toBe(3);
});

test('kill and close end the program', () => {
  const { execution, inferior, driver, path } = start('basic', 'spin');
  execution.resume([], 'continue');
  execution.kill();
  expect(existsSync(`/proc/${inferior.pid}`)).toBe(false);
  const second = driver.launch(launchOptions(path, 'spin'));
  second.execution.resume([], 'continue');
  driver.close();
  expect(existsSync(`/proc/${second.process.pid}`)).toBe(false);
});

test('a program killed from outside while stopped is reported at the next run', () => {
  const { inferior, main, run } = start('basic');
  process.kill(inferior.pid, 'SIGKILL');
  expect(run([{ thread: main, step: true }])).toEqual({ kind: 'killed', pid: inferior.pid, signal: 9 });
});

test("the helper survives the terminal's signals, and is replaced if it is killed", () => {
  const { inferior, main, run, driver, path } = start('basic');
  const helper = helperOf(inferior.pid);
  expect(helper).toBeGreaterThan(1);
  for (const signal of ['SIGINT', 'SIGQUIT', 'SIGHUP', 'SIGTSTP', 'SIGTTOU']) process.kill(helper, signal);
  expect(run([{ thread: main, step: true }]).kind).toBe('stepped');
  process.kill(helper, 'SIGKILL');
  expect(() => run()).toThrow(LinkError);
  expect(finish(driver.launch(launchOptions(path))).code).toBe(3);
});

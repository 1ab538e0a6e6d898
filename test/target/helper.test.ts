import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { buildHelper } from '../../src/target/native/helper-binary.ts';
import { framePacket, textToHex } from '../../src/target/protocol/packets.ts';
import { ROOT } from '../support/compile.ts';
import { program } from './session.ts';

describe('real gdb as the client', () => {
  function gdb(path, commands) {
    const setUp = [
      'set sysroot /',
      `target extended-remote | ${buildHelper()} -`,
      `set remote exec-file ${path}`,
    ];
    const words = [...setUp, ...commands].flatMap((command) => ['-ex', command]);
    const { stdout, stderr } = spawnSync('gdb', ['-nx', '-batch', ...words, path], {
      encoding: 'utf8',
      timeout: 60_000,
    });
    return stdout + stderr;
  }

  test('breakpoints, steps, calls and registers', () => {
    const commands = [
      'break tick',
      'run',
      'finish',
      'next',
      'delete',
      'call tick()',
      'p $xmm1.v2_double[1] = 2.5',
      'p $ftag',
      'p $eflags',
      'continue',
    ];
    const transcript = gdb(program('basic', ['-g']), commands);
    expect(transcript).toMatch(
      /Breakpoint 1, tick \(\)[^]*\$1 = 2\.5\n\$2 = 65535\n\$3 = \[.* IF .*exited with code 04/s,
    );
  });

  test('threads', () => {
    const commands = [
      'break hit',
      'ignore 1 1000',
      'break done',
      'run race 4 25 0',
      'info breakpoints',
      'continue',
    ];
    expect(gdb(program('threads', ['-g']), commands)).toMatch(/already hit 100 times.*exited normally/s);
  });

  test.each(['fork', 'vfork'])('%s, staying with the parent or following the child', (kind) => {
    const run = ['break visit', `run ${kind} ${program('basic')}`, 'continue'];
    expect(gdb(program('forks', ['-g']), run)).toMatch(
      /Breakpoint 1, visit.*Inferior 1 .*exited with code 03/s,
    );
    expect(gdb(program('forks', ['-g']), ['set follow-fork-mode child', ...run])).toMatch(
      /Breakpoint 1.*, visit.*executing new program.*Inferior 2 .*exited with code 03/s,
    );
  });
});

test('the helper builds without a warning, and answers malformed packets under the sanitizers', async () => {
  const helper = join(ROOT, 'build/helper-sanitized');
  const sources = readdirSync(join(ROOT, 'helper'), { recursive: true }).filter((name) =>
    name.endsWith('.c'),
  );
  const flags = [
    '-std=c11',
    '-D_GNU_SOURCE',
    '-Wall',
    '-Wextra',
    '-Werror',
    '-fsanitize=address,undefined',
    '-fno-sanitize-recover=all',
  ];
  const run = `vRun;${textToHex(program('basic'))}`;
  execFileSync('cc', [...flags, ...sources, '-o', helper], { cwd: join(ROOT, 'helper') });

  const names =
    'm x M X Z0, z0, g G p P Hg T ? qAttached: qSupported: QPassSignals: QSetWorkingDir: QEnvironmentHexEncoded: qXfer:threads:read: qXfer:features:read:target.xml qXfer:exec-file:read: qXfer:siginfo:write:: vCont;?';
  const field = fc.constantFrom(
    ...'0 1 10 401000 ffffffffffffffff 123456789abcdef01 -1 , , : : ; = p . } z'.split(' '),
  );
  const packet = fc.tuple(fc.constantFrom(...names.split(' ')), fc.array(field, { maxLength: 6 }));
  const packets = fc
    .sample(packet, { seed: 1, numRuns: 5000 })
    .map(([name, fields]) => name + fields.join(''));
  const child = spawn(helper, ['-'], { env: { ASAN_OPTIONS: 'detect_leaks=0' } });
  let [stdout, stderr] = ['', ''];
  child.stdout.on('data', (piece) => (stdout += piece.toString('latin1')));
  child.stderr.on('data', (piece) => (stderr += piece));
  child.stdin.write(framePacket(run));
  await vi.waitUntil(() => stdout.includes('#'), { timeout: 60_000 });
  child.stdin.end([...packets, 'm'.repeat(200000), 'qC'].map(framePacket).join(''));
  const [status] = await once(child, 'close');
  expect([status, stderr, stdout.split('$').length - 1]).toEqual([0, '', packets.length + 3]);
  // The client has vanished, so the program has been killed.
  expect(existsSync(`/proc/${parseInt(/thread:p(\w+)/.exec(stdout)[1], 16)}`)).toBe(false);
});

describe('building on first use', () => {
  function fakePackage(source) {
    const root = mkdtempSync(join(tmpdir(), 'gander-'));
    mkdirSync(join(root, 'helper'));
    writeFileSync(join(root, 'helper/main.c'), source);
    vi.stubEnv('XDG_CACHE_HOME', join(root, 'cache'));
    onTestFinished(() => {
      vi.unstubAllEnvs();
      rmSync(root, { recursive: true });
    });
    return root;
  }

  test('a changed source is built again, in place of the old build', () => {
    const root = fakePackage('int main(void) { return 1; }');
    expect(spawnSync(buildHelper(root)).status).toBe(1);
    writeFileSync(join(root, 'helper/main.c'), 'int main(void) { return 22; }');
    expect([spawnSync(buildHelper(root)).status, readdirSync(join(root, 'dist')).length]).toEqual([22, 1]);
  });

  test('the cache folder serves when dist cannot be written', () => {
    const root = fakePackage('int main(void) { return 0; }');
    writeFileSync(join(root, 'dist'), '');
    expect(buildHelper(root)).toContain(join(root, 'cache/gander/'));
  });

  test('a missing compiler is named', () => {
    const root = fakePackage('');
    vi.stubEnv('PATH', root);
    expect(() => buildHelper(root)).toThrow(/needs a C compiler.*cc: No such file or directory/);
  });
});

import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { bundleDependencies, dependencies } from '../../package.json';
import { compile, ROOT } from '../support/compile.ts';
import { DapClient } from '../support/dap.ts';
import { commands, scratch } from '../support/gander.ts';
import { connectLanguageServer } from '../support/lsp.ts';
import { needs } from '../support/needs.ts';

const test = needs('git');
const MINUTES = 300_000;

/** What the `npm test` around us says about its own package must not reach these. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_package|npm_lifecycle|npm_config_local_prefix|INIT_CWD)/.test(name),
    ),
  ),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

function run(cwd, program, ...words) {
  const { status, stdout, stderr } = spawnSync(program, words, { cwd, env, encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

/** The work tree as a clone of it would be, with nothing installed or built. */
function freshCopy() {
  const folder = scratch();
  const ignored = ['.git', 'node_modules', 'dist', 'build'];
  for (const name of readdirSync(ROOT).filter((each) => !ignored.includes(each)))
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  return folder;
}

const USER_PROGRAM = `import { Debugger, type Stop } from 'gander';
const debug = new Debugger();
debug.load(${JSON.stringify(compile('api/shop.c'))});
debug.break('square', { condition: (frame) => frame.evaluate('n').toNumber() === 3 });
const stop: Stop = debug.run({ timeout: 60_000 });
// @ts-expect-error A pc is a bigint.
const pc: number | undefined = stop.frame?.pc;
console.log(typeof pc, debug.finish().returnValue?.toJS());
debug.dispose();
`;

/** `lib` holds the node_modules of a global install, so a project there finds the package. */
function expectScriptingToWork(prefix) {
  const lib = join(prefix, 'lib');
  writeFileSync(join(lib, 'user.mts'), USER_PROGRAM);
  run(lib, join(ROOT, 'node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', 'user.mts');
  expect(run(lib, 'node', 'user.mjs')).toBe('bigint 9\n');
  expect(run(lib, 'node', '-p', 'require("gander/schemas/stacks-1.schema.json").title')).toContain(
    'version 1',
  );
  const checks = commands(
    'start',
    'assert -output 2, 3, 5 -- print primes',
    'assert -output "version":1 -- bt -json',
  );
  const words = ['-nx', '--tap', '-x', 'node_modules/gander/examples/list-printer.mjs', ...checks];
  expect(run(lib, join(prefix, 'bin/gander'), ...words, compile('api/shop.c'))).toMatch(
    /^ok 1.*\nok 2.*\n1\.\.2$/m,
  );
}

function expectInstallToDebug(what) {
  const prefix = scratch();
  run(prefix, 'npm', 'install', '--global', '--prefix', prefix, what);
  expectScriptingToWork(prefix);
  // x/i and the run need a dependency and the helper.
  const session = commands('break echo_line', 'run listen', 'backtrace', 'x/i $pc');
  expect(
    run(prefix, join(prefix, 'bin/gander'), '-nx', '-batch', ...session, compile('frontends/talk.c')),
  ).toMatch(/#0 {2}echo_line \(\) at .*\n#1 .* in main .*\n=> 0x\w+ <echo_line\+\d+>:\t\w+/);
  return join(prefix, 'bin/gander');
}

test('a fresh clone starts on the example, and its tarball installs', { timeout: MINUTES }, async () => {
  const clone = freshCopy();
  const unbuilt = spawnSync(join(clone, 'bin/gander'), { encoding: 'utf8' });
  expect([unbuilt.status, unbuilt.stderr]).toEqual([1, expect.stringContaining(`Run "npm ci" in ${clone}`)]);

  const session = commands('break doubled if digit == 5', 'run', 'finish');
  expect(run(clone, 'npm', 'start', '--', '-nx', '-batch', ...session)).toContain(
    'Value returned is $1 = 10',
  );

  const tarball = join(scratch(), 'gander.tgz');
  renameSync(join(clone, run(clone, 'npm', 'pack').trim().split('\n').at(-1)), tarball);
  const gander = expectInstallToDebug(tarball);

  const client = new DapClient(gander);
  await client.begin('launch', { program: compile('dap/shapes.c') });
  expect(await client.next('exited')).toEqual({ exitCode: 18 });
  const { open } = await connectLanguageServer(gander);
  expect(await open('untitled:init', 'end\n')).toHaveLength(1);
});

test('a git URL installs', { timeout: MINUTES }, () => {
  const clone = freshCopy();
  run(clone, 'git', 'init', '--quiet');
  run(clone, 'git', 'add', '.');
  run(
    clone,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@localhost',
    'commit',
    '--quiet',
    '-m',
    'Copy',
  );
  expectInstallToDebug(`git+file://${clone}`);
});

test('every dependency is bundled, or an install from git would lose it', () => {
  expect(bundleDependencies).toEqual(Object.keys(dependencies));
});

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compile, ROOT } from '../support/compile.ts';
import { commands, runGander, scratch } from '../support/gander.ts';

const SHOP = compile('api/shop.c');

function run(files, ...lines) {
  const cwd = scratch(files);
  const { stdout, stderr, status } = runGander(
    ['-nx', '-batch', '-x', 'a.mjs', ...commands(...lines), SHOP],
    { cwd },
  );
  return { stdout, stderr: stderr.replaceAll(`${cwd}/`, ''), status };
}

test('the examples print a list and count calls', () => {
  const scripts = ['list-printer.mjs', 'count-calls.mjs'].flatMap((name) => [
    '-x',
    join(ROOT, 'examples', name),
  ]);
  const session = commands(
    'count-calls square',
    'tbreak main',
    'run',
    'print primes',
    'continue',
    'info calls',
  );
  const { stdout, stderr } = runGander(['-nx', '-batch', ...scripts, ...session, SHOP]);
  expect(stderr).toBe('');
  expect(stdout).toContain('$1 = list = {2, 3, 5}\n');
  expect(stdout).toMatch(/exited with code 036\]\n {5}4 {2}main -> square\n$/);
});

test('imports work as they do in Node', () => {
  const files = {
    'a.mjs': `#!/usr/bin/env node
      import { createRequire } from 'node:module'; import path, * as all from 'path';
      import { count, bump, again, space, later, 'odd name' as odd } from './b.mjs';
      import pure from 'pure'; import old, { named } from './old.cjs';
      import { DebuggerError } from 'gander';
      const require = createRequire(import.meta.url)
      export function hoisted() { return 'import.meta'; }
      export default (() => {
        bump();
        console.log(count, again, space.again, later, odd, pure(), old.named, named, require('./d.json').x);
        console.log(path.sep, all.sep, path.basename(import.meta.url), new DebuggerError().name, this);
      })`,
    'b.mjs': `import { hoisted } from './a.mjs';
      export let count = 0, { later = 1 } = { later: hoisted() };
      export function bump() { count++ }
      export * from './c.mjs'; export * as space from './c.mjs'; export { again as 'odd name' } from './c.mjs'`,
    'c.mjs': 'const x = 7; export { x as again }',
    'd.json': '{"x": 9}',
    'old.cjs': 'exports.named = 8',
    'node_modules/pure/package.json': '{"type": "module", "exports": {"import": "./main.js"}}',
    'node_modules/pure/main.js': 'export default function () { return "pure" }',
  };
  const stdout = '1 7 7 import.meta 7 pure 8 8 9\n/ / a.mjs DebuggerError undefined\n';
  expect(run(files)).toEqual({ stdout, stderr: '', status: 0 });
});

test.each([
  ['\nlet = ;', /^a.mjs:2: SyntaxError/],
  ['\n\nawait 1;', /^a.mjs:3: .*"await" cannot work/],
  ['\nimport("fs");', /^a.mjs:2: .*import\(\) cannot work/],
  ['\nsetTimeout(() => {});', /^a.mjs:2: setTimeout\(\) cannot work/],
  ['\nimport x from "./none.mjs";', /^a.mjs:2: .*Cannot find module/],
  ['\nimport { none } from "node:fs";', /^a.mjs:2: .*no export named 'none'/],
  ['import {\n  sep,\n} from "path";\nsep.a.b;', /^a.mjs:4: TypeError/],
  ['export default (debug) => {\n  debug.evaluate("nope");\n}', /^a.mjs:2: No symbol "nope"/],
  ['export default async () => {}', /cannot be async/],
  ['export default (debug) => debug.addCommand("run", () => {})', /^a.mjs:1: Command "run" is built-in/],
  ['export default (debug) => debug.dispose()', /cannot dispose/],
  ['', /must export a function/],
  ['throw 3', /^A script threw 3/],
])('%j is refused clearly', (text, message) => {
  expect(run({ 'a.mjs': text })).toEqual({ stdout: '', stderr: expect.stringMatching(message), status: 1 });
});

test('functions and printers are added, and their faults harm nothing', () => {
  const script = `export default (debug) => {
    debug.addFunction('half', (n) => n.toNumber() / 2);
    debug.addFunction('broken', () => null.x);
    debug.addPrinter('item', { type: /^it/, *members(v) { yield ['raw', v.toJS().name]; null.y; } });
    debug.addPrinter('list', { type: 'list', entries: (v) => [['first', v.member('head').member('value')]] });
    debug.break('square', { action(frame) { if (frame.evaluate('n').toJS() === 2) null.z; } });
  }`;
  const lines = ['run', 'p $half(n + 1)', 'p $broken()', 'p item', 'p primes', 'continue'];
  const { stdout, stderr } = run({ 'a.mjs': script }, ...lines);
  expect(stderr).toMatch(
    /^Error in the script of breakpoint 1:\na.mjs:6: TypeError.*\na.mjs:3: TypeError.*\n$/,
  );
  expect(stdout).toMatch(/square \(n=2\).*\$1 = 1.5\n\$2 = \{raw = "tea", <error.*a.mjs:4: TypeError/s);
  expect(stdout).toMatch(/\$3 = \{\["first"\] = 2\}\n.*exited with code 036/s);
});

test('a script can bound a run, and choose the exit status', () => {
  const script = `export default (debug) => process.exit(debug.run({ args: ['spin'], timeout: 500 }).reason === 'timeout' ? 7 : 0)`;
  expect(run({ 'a.mjs': script }).status).toBe(7);
});

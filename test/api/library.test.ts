import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { compile, ROOT } from '../support/compile.ts';
import { converse, PATIENCE, scratch } from '../support/gander.ts';

const library = createRequire(import.meta.url)('gander');
const { Debugger, DebuggerError } = library;
const SHOP = compile('api/shop.c');
const QUIET = { stdout: '/dev/null' };

function open(program = SHOP, options = {}) {
  const debug = new Debugger(options);
  onTestFinished(() => debug.dispose());
  if (program) debug.load(program);
  return debug;
}

function stoppedAt(location, program = SHOP) {
  const debug = open(program);
  debug.break(location, { temporary: true });
  debug.run(QUIET);
  return debug;
}

test('the declarations are those that were promised, and all that can be reached', async () => {
  const text = readFileSync(join(ROOT, 'dist/library.d.cts'), 'utf8').replace(/^ *\/\*.*\*\/\n|^\n/gm, '');
  // Lines may be added to this file. Changing or removing one breaks somebody's program.
  await expect(text).toMatchFileSnapshot('declarations.txt');
  expect(Object.keys(library).sort()).toEqual(['Debugger', 'DebuggerError']);
  const debug = stoppedAt('square');
  const objects = {
    Debugger: debug,
    Frame: debug.frame(),
    Thread: debug.threads()[0],
    Value: debug.evaluate('n'),
    Breakpoint: debug.break('main'),
  };
  for (const [name, object] of Object.entries(objects)) {
    const [body] = new RegExp(`(?:class|interface) ${name} \\{.*?^\\}`, 'ms').exec(text);
    const declared = [...body.matchAll(/^ {2}(?:readonly )?(\w+)/gm)].map(([, member]) => member);
    const present = [...Object.keys(object), ...Object.getOwnPropertyNames(Object.getPrototypeOf(object))];
    expect(new Set(present), name).toEqual(new Set(['constructor', ...declared]));
  }
});

test('runs, steps and walks the stack', () => {
  const debug = open();
  const breakpoint = debug.break({ file: 'shop.c', line: 33 }, { condition: 'n == 3' });
  const stop = debug.run(QUIET);
  expect(stop).toMatchObject({
    reason: 'breakpoint',
    breakpoints: [1],
    frame: { function: 'square', line: 33 },
  });
  expect(stop.frame.arguments().n.toJS()).toBe(3);
  expect(stop.frame.thread.frames().map((each) => each.function)).toEqual(['square', 'main']);
  expect(debug.evaluate('square(5)').toNumber()).toBe(25);
  expect(stop.frame.caller().locals().total.toJS()).toBe(5);
  const n = stop.frame.evaluate('n');
  expect(debug.next()).toMatchObject({ reason: 'step', frame: { line: 34 } });
  expect(() => stop.frame.locals()).toThrow('has run on');
  expect(debug.finish().returnValue.toJS()).toBe(9);
  expect(debug.continue()).toEqual({ reason: 'exited', breakpoints: [], exitCode: 30 });
  expect([n.toJS(), breakpoint.hitCount]).toEqual([3, 1]);
  expect(() => debug.step()).toThrow(new DebuggerError('The program is not being run.'));
});

test('values become plain data', () => {
  const debug = stoppedAt('square');
  const item = debug.evaluate('item');
  const note = item.member('note');
  expect(item.toJS()).toEqual({
    name: 'tea',
    note: note.toBigInt(),
    id: 2n ** 64n - 1n,
    price: 2.5,
    colour: 'GREEN',
    sold: true,
    grade: -2,
    sizes: [7, 8],
  });
  expect([item.type, note.toText(), item.member('sizes').element(1).toNumber()]).toEqual([
    'struct item',
    'café',
    8,
  ]);
  expect([...debug.readMemory(item.address, 3)]).toEqual([116, 101, 97]);
  expect(String(debug.evaluate('primes.head').dereference())).toMatch(
    /^\{value = 2, next = 0x\w+ <three>\}$/,
  );
  expect(() => item.member('id').toNumber()).toThrow('does not fit');
  expect(() => item.member('sizes').element(2)).toThrow('out of range');
  expect(debug.evaluate('*(int *) 0').isAvailable).toBe(false);
  expect(() => debug.evaluate('*(int *) 0').toJS()).toThrow('Cannot access memory');
});

test('containers become arrays, maps and strings', () => {
  const debug = stoppedAt('18', compile('api/containers.cc', { compiler: 'g++' }));
  const order = debug.evaluate('order').dereference();
  expect(order.toJS()).toEqual({
    id: 1,
    name: 'tea',
    sizes: [3, 4],
    none: [],
    prices: new Map([['small', 1.5]]),
  });
  expect(order.member('sizes').element(1).toJS()).toBe(4);
});

test('functions serve as conditions and actions', () => {
  const debug = open();
  const seen = [];
  const breakpoint = debug.break('square', {
    condition: (frame) => frame.evaluate('n').toNumber() % 2 === 0,
    action: (frame) => (seen.push(frame.evaluate('n').toJS()) === 2 ? 'stop' : undefined),
  });
  expect(debug.run(QUIET).reason).toBe('breakpoint');
  expect([seen, breakpoint.hitCount]).toEqual([[2, 4], 2]);
});

test.each([
  ['throws', () => JSON.parse('{'), SyntaxError],
  ['resumes', (debug) => debug.continue(), '"continue" cannot be used'],
  ['kills', (debug) => debug.execute('kill'), '"kill" cannot be used'],
  ['disposes', (debug) => debug.dispose(), 'cannot dispose'],
  ['is async', async () => {}, 'cannot be async'],
])('a callback that %s leaves the program stopped and well', (_, misbehave, error) => {
  const debug = open();
  const breakpoint = debug.break('square', { condition: () => misbehave(debug), action() {} });
  expect(() => debug.run(QUIET)).toThrow(error);
  expect(debug.evaluate('n').toJS()).toBe(1);
  breakpoint.delete();
  expect(debug.continue().exitCode).toBe(30);
});

test('arguments, files and locations stay text', () => {
  const folder = scratch();
  const args = ['a b', '$HOME', '`true`', '*', '', "it's\n>x", '&'];
  const stdout = join(folder, 'o $ut;&');
  const debug = open();
  debug.run({ args, stdout, cwd: folder, env: { GREETING: '$hello' } });
  expect(readFileSync(stdout, 'utf8')).toBe(`${args.map((each) => `[${each}]\n`).join('')}not ok $hello\n`);
  expect(readdirSync(folder)).toHaveLength(1);
  debug.run({ stdout });
  expect(readFileSync(stdout, 'utf8')).toBe('not ok 99\n');
  expect(() => debug.break('main if 1')).toThrow('is not a location');
  expect(() => debug.connect('| true')).toThrow('no shell command');
});

test('a timeout stops the program, which can go on', () => {
  const debug = stoppedAt('main');
  debug.break('43', { temporary: true });
  debug.run({ args: ['spin'], ...QUIET });
  expect(debug.continue({ timeout: 100 }).reason).toBe('timeout');
  expect(() => debug.execute('while 1\nend', { timeout: 50 })).toThrow('The time ran out.');
  debug.threads()[0].frames().at(-1).evaluate('mode++');
  expect(debug.continue({ timeout: 60_000 }).exitCode).toBe(30);
});

test('commands give their text, and other messages go to onOutput', () => {
  let said = '';
  const debug = open(SHOP, { onOutput: (text) => (said += text) });
  expect(debug.execute('define twice\nprint 2 * $arg0\nend\ntwice 4')).toBe('$1 = 8\n');
  expect(debug.run({ args: ['crash'] })).toMatchObject({ reason: 'signal', signal: 'SIGSEGV' });
  expect(said).toContain('Program received signal SIGSEGV');
  expect(() => debug.execute('quit')).toThrow('dispose()');
});

test('attaches, and lets go', async () => {
  const child = spawn(SHOP, ['spin']);
  onTestFinished(() => void child.kill('SIGKILL'));
  await once(child, 'spawn');
  const debug = open('');
  expect(debug.attach(child.pid)).toMatchObject({
    reason: 'attached',
    frame: { thread: { pid: child.pid } },
  });
  debug.dispose();
  expect(readFileSync(`/proc/${child.pid}/status`, 'utf8')).toMatch(/State:\t[RSD].*TracerPid:\t0/s);
  expect(() => debug.threads()).toThrow('disposed');
});

test('connects to a stub', async () => {
  const server = converse(join(ROOT, 'bin/gander-server'), ['127.0.0.1:0', SHOP]);
  const [, port] = await server.shows(/port (\d+)/);
  const debug = open();
  expect(debug.connect(`127.0.0.1:${port}`).reason).toBe('attached');
  debug.break('square');
  expect(debug.continue().frame.function).toBe('square');
});

test('two debuggers keep apart, and leave no process or descriptor', async () => {
  const children = () =>
    readdirSync('/proc/self/task')
      .map((id) => readFileSync(`/proc/self/task/${id}/children`, 'utf8'))
      .join('');
  const descriptors = () => readdirSync('/proc/self/fd').length;
  await vi.waitFor(() => expect(children()).toBe(''), PATIENCE);
  const before = descriptors();
  const [one, other] = [stoppedAt('square'), stoppedAt('square')];
  one.evaluate('n = 10');
  one.next({ timeout: 60_000 });
  expect([one.evaluate('result').toJS(), other.evaluate('n').toJS()]).toEqual([100, 1]);
  const { pid } = one.threads()[0];
  one.dispose();
  expect(() => readFileSync(`/proc/${pid}/status`)).toThrow();
  expect(other.continue().exitCode).toBe(30);
  other.dispose();
  await vi.waitFor(() => expect([children(), descriptors() <= before]).toEqual(['', true]), PATIENCE);
});

test('the example groups cores by stack', () => {
  const folder = scratch({ notes: 'not a core' });
  const debug = open();
  for (const [name, mode] of Object.entries({ a: 'abort', b: 'crash', c: 'crash' })) {
    debug.run({ args: [mode] });
    debug.execute(`gcore ${join(folder, name)}`);
  }
  const { stdout, stderr } = spawnSync('node', [join(ROOT, 'examples/group-cores.mjs'), folder], {
    encoding: 'utf8',
  });
  expect(stdout).toMatch(/^2 x SIGSEGV in crash < main\n {4}b c\n1 x SIGABRT in .*abort < main\n {4}a\n$/);
  expect(stderr).toMatch(/^Skipped notes: .*not a core/);
});

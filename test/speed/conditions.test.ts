import { once } from 'node:events';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { commands, converse, GANDER, runGander, runInShell } from '../support/gander.ts';

const busy = (...flags) => compile('speed/busy.c', { flags: ['-g', '-pthread', ...flags] });
const BUILDS = [['-O0'], ['-O2'], ['-O0', '-no-pie', '-fno-pie']];

function run(program, mode, ...lines) {
  const words = commands(...lines).map((word) => `'${word}'`);
  return runInShell(`$GANDER -nx -batch ${words.join(' ')} --args ${program} ${mode}`);
}

const leaves = [
  'r->c',
  'r->uc',
  'r->s',
  'r->i',
  'r->u',
  'r->l',
  'r->ul',
  'r->low',
  'r->high',
  'r->next->i',
  'rows[n].s',
  'a',
  'b',
  'd',
];
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3, depthSize: 'large' },
    fc.constantFrom(...leaves, '7', '-1', '4294967295u'),
    fc
      .tuple(fc.constantFrom('-', '~', '!', '(char)', '(unsigned)'), tie('expression'))
      .map(([op, one]) => `${op}(${one})`),
    fc
      .tuple(
        tie('expression'),
        fc.constantFrom(...'+ - * & | ^ < >= == && || /(1| %(1| <<(7& >>(7&'.split(' ')),
        tie('expression'),
      )
      .map(([left, op, right]) => `(${left} ${op} ${right}${op.includes('(') ? ')' : ''})`),
  ),
}));
const conditions = fc
  .tuple(expression, fc.constantFrom('<', '>', '& 2 &', '^ 1 &'), expression)
  .map(([left, op, right]) => `(${left}) ${op} (${right})`);

test.each(['-O0', '-O2'])('a patch, bytecode and the debugger give the same answers at %s', (level) => {
  const program = compile('speed/rows.c', { flags: ['-g', '-w', level] });
  const sample = fc.sample(conditions, { seed: level.charCodeAt(2), numRuns: 12 });
  const answers = (setting) => {
    const trials = sample.flatMap((text) => [
      `condition 1 n >= 280 && (${text})`,
      'run',
      'maint info conditions',
    ]);
    const words = commands(
      `set breakpoint ${setting}`,
      'set breakpoint pending on',
      'dprintf probe,"%d ", n',
      'break exit',
      ...trials,
    );
    const { stdout, stderr } = runGander(['-nx', '-batch', ...words, program]);
    expect(stderr).not.toContain('Error');
    const ways = stdout.match(/(?<=^1 {7}).*/gm);
    return { ways: [...new Set(ways)], rows: stdout.match(/^[\d ]*(?=\nBreakpoint 2,)/gm) };
  };
  const [patched, helper, engine] = ['patching on', 'patching off', 'condition-evaluation host'].map(answers);
  expect([patched.ways, helper.ways, engine.ways]).toEqual([
    ['a patch in the program'],
    ['bytecode in the helper'],
    ['the debugger'],
  ]);
  expect(new Set(engine.rows).size).toBeGreaterThan(6);
  expect(patched.rows).toEqual(engine.rows);
  expect(helper.rows).toEqual(engine.rows);
});

describe.each(BUILDS.map((flags) => [flags.join(' '), flags]))(
  'a patched condition, built with %s,',
  (_, flags) => {
    const program = busy(...flags);

    test('leaves flags, registers and the red zone alone', () => {
      const text = run(
        program,
        'state,timer',
        'break *&delicate if $rax < 0 || total * 3 == -1',
        'run',
        'maint info conditions',
      );
      expect(text).toMatch(/strange 0\n.*exited normally[^]*a patch in the program/);
    });

    test('is not seen by signal handlers, and is gone at a stop', () => {
      const looks = ['x/5xb visit', 'x/8i visit', 'backtrace'];
      const lines = [
        'break visit if item->id == 19999999',
        'run',
        ...looks,
        'print mappings()',
        'next',
        'delete',
        'continue',
      ];
      const text = run(program, 'long,timer', ...lines);
      expect(text).toMatch(
        /^#1 .* count_to .*\n#2 .* main .*\n\$1 = 0\n[^]*^total 199999990499501, strange 0$/m,
      );
      const code = (all) => all.match(/<visit(\+\d+)?>:.*/g).map((line) => line.replace(/#.*/, ''));
      expect(code(text)).toEqual(code(run(program, '', 'break main', 'run', ...looks)));
    });

    test('loses no hit among threads and signals', () => {
      const text = run(
        program,
        'threads,timer',
        'break visit if item->id % 7 == 0',
        'ignore 1 100000',
        'run',
        'info breakpoints',
      );
      expect(text).toMatch(
        /^patches 1\ntotal 37992001, strange 0\n[^]*already hit 2289 times\n\tignore next 97711 hits/m,
      );
    });
  },
);

describe('a patched condition', () => {
  const program = busy('-O0');

  test.each([
    ['null', '0x0'],
    ['wild', '0x123456789000'],
  ])('that follows a %s pointer is reported, and the program gets no signal', (mode, address) => {
    expect(run(program, mode, 'break visit if item->id < 0', 'run', 'set var item = 0', 'continue')).toMatch(
      new RegExp(
        `patches 1\nError in testing condition for breakpoint 1:\nCannot access memory at address ${address}\n\nBreakpoint 1, visit [^]*exited normally`,
      ),
    );
  });

  test('is not left in a forked child', () => {
    expect(run(program, 'fork', 'break visit if item->id == 8000', 'run')).toMatch(
      /^patches 1\n.*\nchild 0\n/m,
    );
  });

  test('is taken out of an attached process when the debugger is killed', async () => {
    const service = converse(program, ['forever']);
    await service.shows(/strange/);
    const words = [
      '-nx',
      '-batch',
      '-p',
      `${service.child.pid}`,
      ...commands('break visit if item->id < 0', 'continue'),
    ];
    const { child } = converse(GANDER, words);
    await service.shows(/patches 1\n/);
    child.kill('SIGKILL');
    await once(child, 'exit');
    await service.shows(/patches 1\n(patches 0\n){3}/);
  });

  test('is refused with a reason where it cannot be made', () => {
    const lines = ['break visit if item->id * 0.5 < 0', 'break count_to if $eflags == 0'];
    expect(run(program, '', 'break main', 'run', ...lines, 'maint info conditions')).toMatch(
      /^2 +the debugger, since bytecode cannot decide it\n3 +bytecode in the helper, until it is passed often$/m,
    );
    expect(run(program, '', 'break visit if $eflags == 0', 'run', 'maint info conditions')).toMatch(
      /^1 +bytecode in the helper; no patch, since it reads \$eflags, when it last ran$/m,
    );
  });
});

test("dprintf's lines are all there, in order with the program's own", () => {
  const print = 'dprintf visit,"%ld %.3s\\n", item->id, item->name';
  const numbers = (count) => Array.from({ length: count }, (_, id) => `${id} ite\n`).join('');
  expect(run(busy('-O0'), 'timer', print, 'ignore 1 20', 'run', 'info breakpoints')).toMatch(
    new RegExp(
      `\n${numbers(1000).slice(numbers(20).length)}patches 1\n${numbers(2)}total [^]*already hit 1002 times`,
    ),
  );
});

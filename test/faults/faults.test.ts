import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { commands, runGander, runInShell, scratch } from '../support/gander.ts';
import { killOne, planFor } from './kill.js';

const program = compile('process/steady.c', { flags: ['-g', '-pthread'] });

test.each([0, 1, 2, 3, 4, 5, 6, 8, 16, 32, 44, 56].map(planFor))(
  'the $victim is killed, with the program $way, during: $activity',
  (plan) => expect(killOne(plan, program)).resolves.toBeUndefined(),
);

test.each(['break add', 'hbreak add', 'watch watched->count', 'dprintf add,"."', 'catch syscall'])(
  'a program that is killed while it is stopped is found dead, even after "%s"',
  (command) => {
    const kill =
      'pipe info proc | { read _ pid; kill -9 $pid; while grep -q . /proc/$pid/maps; do :; done; }';
    const words = commands('tbreak beat', 'run', command, kill, 'continue');
    expect(runGander(['-nx', '-batch', ...words, program]).stdout).toContain(
      'terminated with signal SIGKILL',
    );
  },
);

test('a closed output pipe ends the session, and its program', () => {
  const cwd = scratch({ script: 'break beat\nrun\ninfo inferiors\nwhile 1\nbacktrace\nend\n' });
  const text = runInShell(
    `{ $GANDER -nx -batch -x script ${program}; echo "status $?" >&2; } | grep -m1 -o 'process [0-9]*'`,
    { cwd },
  );
  const [, pid] = /^process (\d+)$/m.exec(text);
  expect(text).toMatch(/^status 1$/m);
  expect(readdirSync('/proc')).not.toContain(pid);
});

// A limit on the size of files fails a write half-way, as a full disk does, and needs no privilege.
test.each([
  ['gcore', `-ex 'break beat' -ex run -ex 'gcore kept'`],
  ['dump', `-ex 'break beat' -ex run -ex 'dump memory kept $sp-20000 $sp'`],
  ['append', `-ex 'break beat' -ex run -ex 'append memory kept $sp-20000 $sp'`],
  [
    'the history',
    `-ex 'set history filename kept' -ex 'set history save on' -ex 'set interactive-mode on' <typed`,
  ],
])('with no room, %s says so and leaves the old file whole', (_, words) => {
  const cwd = scratch({ kept: 'print 1\n', typed: `# ${'x'.repeat(9000)}\nset confirm off\nquit\n` });
  const batch = words.includes('<') ? '' : '-batch';
  expect(runInShell(`ulimit -f 8; $GANDER -nx -q ${batch} ${program} ${words}`, { cwd })).toMatch(
    /kept.*File too large/,
  );
  expect(readFileSync(join(cwd, 'kept'), 'utf8')).toBe('print 1\n');
  expect(readdirSync(cwd).sort()).toEqual(['kept', 'typed']);
});

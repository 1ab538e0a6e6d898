import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { compile } from '../support/compile.ts';
import { converse, GANDER, PATIENCE, runGander, runInShell, scratch } from '../support/gander.ts';
import { needs } from '../support/needs.ts';

const talk = () => compile('frontends/talk.c');

describe('commands on standard input', () => {
  const input = 'run listen\nfor the program\nshell read line; echo "got $line"\nfor the shell\np 6*7';
  const expected = /heard <for the program>[^]*got for the shell\n\(gdb\) \$1 = 42\n\(gdb\) $/;

  test.each(['cat input | $GANDER -q', '$GANDER -q < input'])('leave the rest to others: %s', (command) => {
    expect(runInShell(`${command} ${talk()}`, { cwd: scratch({ input }) })).toMatch(expected);
  });

  test('leave the rest to others on a socket too', () => {
    expect(runGander(['-q', talk()], { input }).stdout).toMatch(expected);
  });

  const ARRAY = 'p/x {1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18}';
  needs('gdb').each([
    ['blocks, continued lines and Enter', 'if 1\np 3\nend\np 1\\\n2\n\nserver p 7\n\np 1/0\np 2\n'],
    ['the pager', `set width 20\nset height 3\n${ARRAY}\n\nq\n\n${ARRAY}\nc\nset pagination off\n${ARRAY}\n`],
    [
      'sizes',
      'show height\nshow width\nset height 0x80000000\nshow height\nset width -1\nset height 1\np 1\n',
    ],
    [
      'logging',
      'set logging enabled on\np 1/0\nset logging overwrite\nset logging enabled off\nshell cat gdb.txt\n',
    ],
    [
      'redirection',
      'set logging redirect\nset logging enabled\np 1\nset logging enabled off\nshow logging\nshell cat gdb.txt\n',
    ],
  ])('behave as in gdb: %s', (_, input) => {
    const [ours, theirs] = ['$GANDER', 'gdb'].map((program) =>
      runInShell(`cat input | ${program} -nx -q`, { cwd: scratch({ input }) }),
    );
    expect(ours).toBe(theirs);
  });

  test('may end their lines as Windows does', () => {
    expect(runGander(['-q'], { input: '\ufeffp 1\\\r\n2\r\n' }).stdout).toBe('(gdb) $1 = 12\n(gdb) ');
  });
});

describe('output', () => {
  const files = { flood: 'while 1\necho 0123456789\\n\nend\n' };

  test('ends the debugger when its reader goes', () => {
    const command =
      '{ $GANDER -batch -x flood 2>/dev/null; echo "ended with $?" >&2; } | head -n 1 >/dev/null';
    expect(runInShell(command, { cwd: scratch(files) })).toBe('ended with 1\n');
  });

  test('that cannot be written is an error', () => {
    expect(runInShell('$GANDER -version >/dev/full; echo $?')).toMatch(/no space left on device.*\n1\n$/);
  });

  test('that is logged is whole at exit', () => {
    const cwd = scratch();
    runGander(['-batch', '-ex', 'set logging on log', '-ex', 'echo last', '-ex', 'quit'], { cwd });
    expect(readFileSync(join(cwd, 'log'), 'utf8')).toBe('last');
  });
});

describe('signals', () => {
  test('SIGINT drops the prompt, and ends a loop', async () => {
    const gander = converse(GANDER, ['-q']);
    await gander.shows(/\(gdb\) $/);
    gander.child.kill('SIGINT');
    await gander.shows(/Quit\n/);
    gander.type('set $n = 0\nwhile 1\nif $n++ == 9\ninfo nothing\nend\nend\nwhile 1\nend\np $n\n');
    await gander.shows(/Undefined info command/);
    await vi.waitFor(() => {
      gander.child.kill('SIGINT');
      expect(gander.output).toMatch(/\$1 = 10/);
    }, PATIENCE);
  });

  test.each([
    ['SIGTERM', [0, null]],
    ['SIGHUP', [null, 'SIGHUP']],
  ])('%s ends the running program, and saves the history', async (signal, end) => {
    const cwd = scratch();
    const words = ['-q', '-ex', 'set interactive-mode on', '-ex', 'set history save on', talk()];
    const gander = converse(GANDER, words, { cwd });
    gander.type('run spin\n');
    const [, pid] = await gander.shows(/spinning as (\d+)/);
    gander.child.kill(signal);
    expect(await gander.ended).toEqual(end);
    expect(existsSync(`/proc/${pid}`)).toBe(false);
    expect(readFileSync(join(cwd, '.gdb_history'), 'utf8')).toBe('run spin\n');
  });
});

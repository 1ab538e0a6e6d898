import { lstatSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { expandHistory } from '../../src/frontends/console/history-expansion.ts';
import { runGander, scratch } from '../support/gander.ts';

describe('history expansion', () => {
  const past = { entries: ['file /tmp/a.out', 'print a + a', 'break f if n'], firstNumber: 5 };

  test.each([
    ['!!', 'break f if n'],
    ['!6', 'print a + a'],
    ['!-3', 'file /tmp/a.out'],
    ['!pr * 2', 'print a + a * 2'],
    ['!?tmp?', 'file /tmp/a.out'],
    ['p !$', 'p n'],
    ['p !^', 'p f'],
    ['tbreak !*', 'tbreak f if n'],
    ['!!:0-1', 'break f'],
    ['!!:2*', 'if n'],
    ['!!:1-', 'f if'],
    ['cd !f:1:h', 'cd /tmp'],
    ['!f:$:t:r', 'a'],
    ['!p:gs/a/&b/', 'print ab + ab'],
    ['^f^g', 'break g if n'],
    ['p 1 + !#:1', 'p 1 + 1'],
    ['p a != !(b) && ! c \\!d', 'p a != !(b) && ! c \\!d'],
  ])('%s', (line, text) => expect(expandHistory(line, past)).toEqual({ text, onlyShown: false }));

  test.each([
    ['!zz', '!zz: event not found'],
    ['!4', '!4: event not found'],
    ['!!:9', ':9: bad word specifier'],
    ['^zz^y', ':s^zz^y: substitution failed'],
  ])('%s is refused', (line, message) => expect(() => expandHistory(line, past)).toThrow(message));
});

describe('the history', () => {
  const typing = (lines, options) =>
    runGander(['-q', '-iex', 'set interactive-mode on', '-iex', 'set prompt'], {
      input: `${lines.join('\n')}\n`,
      ...options,
    });

  test('is added to its file through a link, and cut to size', () => {
    const cwd = scratch({ kept: 'one\ntwo\n' });
    symlinkSync('kept', join(cwd, '.gdb_history'));
    const lines = ['set history save on', 'server shell echo other >> kept', 'show commands'];
    const { stdout } = typing(lines, { cwd, env: { GDBHISTSIZE: '4' } });
    expect(stdout).toBe('    1  one\n    2  two\n    3  set history save on\n    4  show commands\n');
    expect(readFileSync(join(cwd, 'kept'), 'utf8')).toBe('two\nother\nset history save on\nshow commands\n');
    expect(lstatSync(join(cwd, '.gdb_history')).isSymbolicLink()).toBe(true);
  });

  test('says when it cannot be saved', () => {
    const { stderr } = typing(['set history save'], { env: { GDBHISTFILE: '/nowhere/history' } });
    expect(stderr).toBe(
      'warning: Cannot save the command history in /nowhere/history: No such file or directory.\n',
    );
  });

  test('drops duplicates within reach, and joins continued lines', () => {
    const { stdout } = typing([
      'set history remove-duplicates 2',
      '#a',
      '#b',
      '#a',
      '#c',
      '#\\',
      'b',
      'show commands',
    ]);
    expect(stdout.match(/#\w/g)).toEqual(['#b', '#a', '#c', '#b']);
  });

  test('echoes an expansion, and runs it unless :p says not to', () => {
    const { stdout } = typing(['set history expansion', 'p 1+2', '^1^5', '!p:p']);
    expect(stdout).toBe('$1 = 3\np 5+2\n$2 = 7\np 5+2\n');
  });
});

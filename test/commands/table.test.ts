import { describe, expect, test } from 'vitest';
import { builtinCommands } from '../../src/commands/builtins.ts';
import { CommandTable } from '../../src/commands/table/table.ts';
import { compile } from '../support/compile.ts';
import { expectSameAsGdb, gander } from '../support/versus.ts';

describe('the command table', () => {
  const commands = builtinCommands({});
  const table = new CommandTable(commands);

  test('declares each name once', () => {
    const names = commands.flatMap(({ name, aliases = [] }) => [name, ...aliases]);
    expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
  });

  test('gives each command a class and a one-sentence summary', () => {
    const faulty = [...table.entries()].filter(
      (entry) => !entry.helpClass || !/^[A-Z].*\.$/.test(entry.command.help.split('\n')[0]),
    );
    expect(faulty.map(({ command }) => command.name)).toEqual([]);
  });

  test.each([
    ['b main', 'break', 'main'],
    ['i lo', 'info locals', ''],
    ['p/x 1', 'print', '/x 1'],
    ['disp x', 'display', 'x'],
    ['set p pretty on', 'set print pretty', 'on'],
    ['set p = 1', 'set', 'p = 1'],
    ['!ls', 'shell', 'ls'],
    ['d 1', 'delete', '1'],
  ])('reads "%s"', (line, name, args) => {
    const found = table.resolve(line);
    expect([found.entry.command.name, found.args]).toEqual([name, args]);
  });
});

test('mistakes get one line, and the session goes on', () => {
  expectSameAsGdb(
    [],
    `nosuch
     info nosuch
     show print nosuch
     set confirm maybe
     set listsize
     set print frame-arguments some
     file /nonexistent
     file /etc/passwd
     source /nonexistent
     cd /nonexistent
     print x
     run
     echo still here\\n`,
  );
  expect(gander([], 'ne\nun')).toMatch(
    /^Ambiguous command "ne": .*next, nexti\.\nAmbiguous command "un": .*unset, until\.\n$/,
  );
});

test('completion offers commands, symbols, members and files', () => {
  expectSameAsGdb(
    compile('c/values.c'),
    `complete info sha
     complete set print elem
     complete break by_
     complete print unsigned_h
     complete print first.next->p
     complete ptype struct pa
     complete source c/values`,
  );
});

test('an empty line repeats only what is safe to repeat', () => {
  expectSameAsGdb(compile('c/flow.c'), 'start\n\nnext\n\nx/2xb main\n\nlist 3\n\n# a comment\n\nkill', {
    typed: true,
  });
});

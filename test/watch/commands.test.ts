import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { expectSameAsGdb, gander, transcript } from '../support/versus.ts';

const program = compile('watch/values.c');
const continues = (count) => 'continue\n'.repeat(count);

// Only single-stepping is sure to work in gdb, so that is what each mechanism is compared with.
test.each([
  ['a condition', `tbreak main\nrun\nwatch counter if counter > 3\n${continues(2)}`],
  ['a bit field', `tbreak 43\nrun\nwatch flags.high\ncontinue`],
  ['pointers that change', `tbreak pointers\nrun\nwatch *pointer\nwatch head->next->value\n${continues(6)}`],
  ['a location', `tbreak 30\nrun\nwatch -l *pointer\n${continues(2)}`],
  ['recursion', `tbreak factorial if n == 3\nrun\nwatch result\n${continues(3)}info watchpoints`],
  ['stepping', `tbreak main\nrun\nwatch counter\n${'next\n'.repeat(6)}`],
  ['assignments', `tbreak main\nrun\nwatch counter if twice(counter) == 8\n${continues(1)}print counter`],
])('%s', (_, commands) => {
  const stepping = `set can-use-hw-watchpoints 0\n${commands}`;
  const wanted = transcript('gdb', program, stepping);
  expect(wanted).toContain('New value');
  expect(gander(program, stepping)).toBe(wanted);
  expect(gander(program, commands)).toBe(wanted.replace(/^Watchpoint (\d+:)/gm, 'Hardware watchpoint $1'));
});

test('registers and convenience variables are stepped', () => {
  expectSameAsGdb(program, `tbreak factorial\nrun\nwatch $rdi\n${continues(2)}`);
});

test('what cannot be watched is refused', () => {
  const commands = `watch 5\nwatch nothing\nwatch -l counter + 1\nwatch counter thread 9\ninfo watchpoints
    set can-use-hw-watchpoints 0\nrwatch counter`;
  expectSameAsGdb(program, commands);
});

test('reads and accesses are told from writes', () => {
  const output = gander(program, `tbreak 42\nrun\nrwatch counter\nawatch other\n${continues(4)}`);
  expect(output.match(/^(Hardware \w+|.*[Vv]alue = .*|\[Inferior.*normally)/gm).slice(2, -1)).toEqual([
    ...['Hardware read', 'Value = 5'],
    ...['Hardware access', 'Old value = 0', 'New value = 5'],
    ...['Hardware access', 'Old value = 5', 'New value = 24'],
  ]);
});

test('a global watchpoint serves every run, and a local one ends with its process', () => {
  const output = gander(
    program,
    'watch flags.whole\nrun\ntbreak leap\ncontinue\nwatch height\nrun\ninfo watchpoints',
  );
  expect(output.match(/New value = 4/g)).toHaveLength(2);
  expect(output).toMatch(/flags.whole\n\tbreakpoint already hit 1 time\n$/);
});

test("the debugger's own writes and calls set off nothing", () => {
  const output = gander(
    program,
    'tbreak main\nrun\nwatch counter\nset var counter = 20\nprint bump()\ncontinue',
  );
  expect(output).toMatch(/\$1 = 21\n\nHardware watchpoint 2: counter\n\nOld value = 21\nNew value = 22\n/);
});

test('hardware breakpoints stop, and all kinds are saved', () => {
  const folder = mkdtempSync(join(tmpdir(), 'gander-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const commands = `thbreak main\nhbreak bump\nrun\n${continues(2)}awatch -l other\nsave breakpoints ${folder}/saved`;
  expect(gander(program, commands).match(/reakpoint \d, \w+/g)).toHaveLength(3);
  expect(readFileSync(`${folder}/saved`, 'utf8')).toBe('hbreak bump\nawatch -location other\n');
});

test('a watchpoint is deleted when a longjmp has left its frame', () => {
  const output = gander(program, `tbreak 25\nrun\nwatch height\n${continues(2)}info watchpoints`);
  expect(output).not.toContain('New value');
  expect(output).toMatch(/No watchpoints.\n$/);
});

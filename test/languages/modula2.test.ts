import { expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { expectSameAsGdb, gander } from '../support/versus.ts';

const tour = compile('modula2/tour.mod', { compiler: 'gm2', flags: ['-g', '-flibs=pim,iso'] });
const STOP = 'break Sum\nrun\nnext';

/** Each row is a command, and all that it prints but for the history number. */
function expectAnswers(setUp, rows) {
  const text = gander(tour, [setUp, ...rows.flatMap(([command]) => ['echo ~', command])].join('\n'));
  const answers = text
    .split('~')
    .slice(1)
    .map((each) => each.replace(/\$\d+ = /, '').trim());
  expect(answers.map((answer, index) => [rows[index][0], answer])).toEqual(rows);
}

test('records, arrays and constants print as in gdb', () => {
  const expressions = [
    'p',
    'row',
    'grid',
    'name',
    'hue',
    'pp',
    '0FFH',
    '17B',
    '101C',
    '7 DIV 2',
    '1 = 1',
    'SIZE(row)',
    'p.x # 1',
  ];
  const commands = `${expressions.map((each) => `print ${each}`).join('\n')}\nptype p\nptype pp`;
  expect(expectSameAsGdb(tour, `set language modula-2\n${commands}`)).toContain('RECORD');
});

test('open arrays, sets, built-in procedures and scopes', () => {
  expectAnswers(STOP, [
    ['show language', 'The current source language is "auto; currently modula-2".'],
    ['print a', '{1, 4, 9, 16}'],
    ['print a[HIGH(a)]', '16'],
    ['ptype grid', 'type = ARRAY [1..2] OF ARRAY [-1..1] OF INTEGER'],
    ['print grid[2, 0]', '5'],
    ['print BITSET(bits)', '{1, 3..5}'],
    ['print (blue IN hues) AND NOT (green IN hues)', 'TRUE'],
    ['print hues - {red}', '{blue}'],
    ['print letters + {"b"}', "{'a', 'b', 'z'}"],
    ['print {1, 2} <= {1..4}', 'TRUE'],
    ['print BITSET(INCL(bits, 0)) * BITSET(EXCL(3, bits))', '{0, 1, 4, 5}'],
    ['print CAP(c)', "81 'Q'"],
    ['print (-7) MOD 2', '1'],
    ['print MAX(INTEGER)', '2147483647'],
    ['print ORD(VAL(CHAR, 66))', '66'],
    ['print FLOAT(TRUNC(r)) + 0.5', '2.5'],
    ['print INC(n, 2)', '9'],
    ['print tour.n = tour::n', 'TRUE'],
    ['set pp := ADR(p)', ''],
    ['print pp^.y', '0.5'],
  ]);
});

test('type and range checks refuse, warn or let pass', () => {
  expectAnswers(STOP, [
    ['print 1 + 2.5', 'Type mismatch: INTEGER and REAL.'],
    ['print n - 8', '-1 is out of range for CARDINAL.'],
    ['print row[5]', 'array or string index out of range'],
    ['print n := -1', '-1 is out of range for CARDINAL.'],
    ['print n', '7'],
    ['set check type warn', ''],
    ['print 1 + 2.5', 'warning: Type mismatch: INTEGER and REAL.\n3.5'],
    ['set check type off', ''],
    ['print 1 + 2.5', '3.5'],
    ['set check range off', 'warning: the current range check setting does not match the language.'],
    ['print n - 8', '4294967295'],
  ]);
});

test('the language follows the frame, an extension or the user', () => {
  expectAnswers(STOP, [
    ['set extension-language .mod c', ''],
    ['show language', 'The current source language is "auto; currently c".'],
    ['set language asm', 'Warning: the current language does not match this frame.'],
    ['set language ada', ''],
    ['print n == 7', '1'],
    ['set language unknown', ''],
    ['print 1', 'expression parsing not implemented for language "Unknown"'],
    ['set language c', ''],
    ['set check range on', 'warning: the current range check setting does not match the language.'],
    ['print row[5]', 'array or string index out of range'],
    ['set case-sensitive off', 'warning: the current case sensitivity setting does not match the language.'],
    ['print HUE', 'green'],
  ]);
  expect(gander(tour, 'set extension-language .inc fortran\ninfo extensions')).toContain(
    '\t.inc\t- fortran\n',
  );
});

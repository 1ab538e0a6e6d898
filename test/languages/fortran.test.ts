import { tmpdir } from 'node:os';
import { expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { expectSameAsGdb, gander } from '../support/versus.ts';

const build = (name) =>
  compile(`fortran/${name}.f90`, { compiler: 'gfortran', flags: ['-g', `-J${tmpdir()}`] });
const [tour, modern] = [build('tour'), build('modern')];
const each = (command, expressions) =>
  expressions
    .split(';')
    .map((text) => `${command} ${text}`)
    .join('\n');
const values = (text) => [...text.matchAll(/^\$\d+ = (.*)/gm)].map(([, value]) => value);

test('the main program, contained procedures, modules and common blocks', () => {
  const text = expectSameAsGdb(
    tour,
    `show language
    start
    break tour::inner
    break TWICE
    continue
    backtrace
    info args
    ${each('ptype', 'v;name;tour;twice;width;shapes')}
    up
    info common
    info common nothing
    info modules
    info module variables -m other
    info module functions -t integer twice
    ${each('print', 'far;other::total;TOTAL;sides;scale;shapes;twice')}
    continue
    print total
    finish`,
  );
  expect(text).toContain('tour::inner (v=..., name=..., _name=8)');
});

test('arrays, sections, strings and derived types', () => {
  const text = expectSameAsGdb(
    tour,
    `break 77
    run
    ${each('print', 'grid;cube;same;odd;back;never;nowhere;never(1);cube(5,2);cube(1);cube(1,2);*text;*alone;word;wide;z;yes')}
    ${each('print', 'grid(:,0);grid(1,:);line(2:8:3);line(8:2:-2);line(0:3);line(1:3:0);word(2:3);b;empty;points;b%items(2)')}
    ${each('ptype', 'grid;cube;never;odd;nowhere;alone;b;s;grid(1,:);b%items;integer*8;double precision')}
    ${each('print', 'sizeof(cube);size(cube,2);lbound(cube);ubound(cube,1);shape(grid);rank(cube);kind(z);allocated(never)')}
    ${each('print', 'associated(odd);associated(alone, one);mod(-7,2);modulo(-7,2);floor(-2.5);ceiling(2.5);abs(-2.5);z*z')}
    ${each('print', "2**3**2;2.0**0.5;1.5d2;1 .lt. 2 .and. .not. yes;yes .neqv. .true.;twice(4);width('abc', 3);odd(2) = 0;goal")}
    ${each('print', '-elements 4 -- grid;-array-indexes -- grid;-max-depth 1 -- b;/x line')}
    set case-sensitive on
    print TOTAL`,
  );
  expect(text).toContain('(1, 4, 0, 16, 25, 36)');
});

test('repeats, assumed ranks and the wider kinds', () => {
  expectSameAsGdb(
    modern,
    `break 19
    break 40
    run
    print x
    continue
    print rank(x)
    continue
    print x
    continue
    ${each('print', 'a;b;-repeats 4 -- a;-elements 30 -- b;-elements 8 -repeats 2 -- c;small;z16;r10;r16;names(2)(2:3);long;v%p;e')}
    complete print v%`,
  );
});

test("what gdb gets wrong or lacks follows Fortran's rules", () => {
  const expressions = `-2**2;s%x;sum_of(line, 3);width(word);word = 'ab';word == 'ab';word(1:2) // 'c';len_trim(word);grid(1,:) = 0;grid;sum(grid);associated(odd, goal(1::2));associated(odd, goal(1:3))`;
  expect(
    values(gander(tour, `break 77\nrun\n${each('print', `(${expressions.replace(';', ');')}`)}`)),
  ).toEqual([
    ...['-4', '3', '14', '8', "'ab      '", '.TRUE.', "'abc'", '2'],
    ...['(0, 0, 0)', '((0, 2) (0, 4) (0, 6))', '12', '.TRUE.', '.FALSE.'],
  ]);
  expect(values(gander(modern, 'break 40\nrun\nprint *v%s'))).toEqual(["'hi'"]);
});

test('a watchpoint and a condition follow an element of a strided array', () => {
  const text = gander(tour, 'break 77 if odd(2) .eq. 9\nrun\nset var i = 0\nwatch odd(1)\ncontinue');
  expect(text).toMatch(/Old value = 1\nNew value = 8\n/);
  const whole = gander(tour, 'break 77\nrun\nset var i = 0\nwatch odd\ncontinue');
  expect(whole).toContain('New value = (8, 9, 25)');
});

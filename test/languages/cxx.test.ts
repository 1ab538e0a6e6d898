import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { canonicalCxxName, nameKey } from '../../src/symbols/names/canonical.ts';
import { FunctionPattern } from '../../src/symbols/names/matcher.ts';
import { compile, PROGRAMS } from '../support/compile.ts';
import { commands, converse, GANDER } from '../support/gander.ts';
import { expectSameAsGdb, gander } from '../support/versus.ts';

const SOURCE = 'cxx/shapes.cc';
const READY =
  readFileSync(join(PROGRAMS, SOURCE), 'utf8')
    .split('\n')
    .findIndex((line) => line.endsWith('// Ready')) + 1;
const START = `break ${READY}\nrun\n`;
const gnu = compile(SOURCE, { compiler: 'g++' });
const both = [gnu, compile(SOURCE, { compiler: 'clang++' })];

/** The value of each expression, in order. */
function valuesOf(program, expressions) {
  const text = gander(
    program,
    START + expressions.map((each) => `echo @\noutput ${each}\necho \\n`).join('\n'),
  );
  return [...text.matchAll(/^@(.*)/gm)].map(([, value]) => value);
}

describe('as in gdb', () => {
  test('objects and their types', () => {
    const objects = 'print square\nprint *named\nprint alias\nprint field\nprint method\nprint boxed';
    const types = 'ptype square\nptype geometry::Left\nptype large\nptype Unit\nwhatis method\nptype/o point';
    const real =
      'set print object on\nprint named\nwhatis named\ninfo vtbl square\nset print pretty\nprint *named';
    expectSameAsGdb(gnu, `${START}${objects}\n${types}\n${real}`);
  });

  test('qualifiers, digit separators and a type in place of an operand', () => {
    const nibbles = 'set print nibbles on\nprint/t 0xf0f\nx/tb main\nset language rust\nprint/t 0xf0f';
    expectSameAsGdb(
      gnu,
      `${START}ptype int * __restrict__\nprint restrict\nwhatis (int) Unit\nprint Unit\nprint geometry::Left\n${nibbles}`,
    );
  });

  test('breakpoints on overloads, templates and constructors', () => {
    const breaks = [
      'scale',
      'Square::scale(double)',
      'open',
      'geometry::Box<unsigned long>::open',
      'Named::Named',
      'operator+',
      '-qualified scale',
      'rank(int) const',
    ];
    expectSameAsGdb(
      gnu,
      `${breaks.map((each) => `break ${each}`).join('\n')}\ninfo breakpoints\ndelete 5\nrun\nbacktrace\nprint unit\nprint *this\nfinish`,
    );
  });

  test('completion', () => {
    expectSameAsGdb(gnu, `complete break geometry::Square::sc\n${START}complete print point.s`);
  });
});

test.each(both)('expressions have the values that the program would get: %s', (program) => {
  const known = {
    'square.scale(2)': '12',
    'square.scale(0.5)': '50',
    'square.scale("A")': '65',
    'named->rank(1)': '4',
    'named->Named::rank(1)': '1',
    'square.Left::width * 10 + square.Right::width': '23',
    'square.label[0]': "112 'p'",
    'Named::made + Named::sides': '5',
    'point + alias': '{x = 6, y = 8}',
    '(point + point)[1]': '8',
    'length(point)': '7',
    'point.*field': '4',
    '(point.*method)()': '7',
    'boxed.open().sum()': '7',
    'relay(counted).copies': '12',
    'geo::Unit::foot': 'geometry::Unit::foot',
    'dynamic_cast<Left *>(named) == &square': 'true',
    'static_cast<Right &>(square).width': '3',
    'sizeof(Box<unsigned long>)': '8',
    'shift(2)': '5',
  };
  expect(valuesOf(program, Object.keys(known))).toEqual(Object.values(known));
});

describe('beside the standard library', () => {
  const build = (compiler, ...flags) =>
    compile('cxx/library-calls.cc', { compiler, flags: ['-g', ...flags] });

  test('a function that begins with an inlined call is stopped in, at the line of the call', () => {
    expectSameAsGdb(build('g++'), 'break report\ninfo breakpoints');
    expect(gander(build('clang++', '-O2'), 'start')).toMatch(
      /breakpoint 1, main \(\) at \S*library-calls\.cc:/,
    );
  });

  test("a library's method is found by its class's typedef", () => {
    expect(gander(build('g++'), 'start\nbreak std::ostream::flush\ncontinue')).toMatch(
      /Breakpoint 2(\.\d+)?, .*std::basic_ostream<.*>::flush/,
    );
  });

  test('a base that is named by a typedef shows its own name', () => {
    expect(gander(build('clang++'), 'print child')).toContain('$1 = {<Tag> = {id = 7}, <No data fields>}');
    expectSameAsGdb(build('clang++'), 'ptype child');
  });

  test('a constant argument is copied by the constructor that takes a constant', () => {
    expect(gander(build('g++'), 'start\nprint copier(changing)\nprint copier(fixed)')).toContain(
      '$1 = 1\n$2 = 2\n',
    );
  });
});

test('a called function that throws is abandoned, and the program lives', () => {
  expectSameAsGdb(gnu, `${START}print fail(1)\nbacktrace\nprint length(point)`);
});

test("a library's method can be given a breakpoint before the library is loaded", () => {
  expect(gander(gnu, 'break std::range_error::range_error\nrun')).toMatch(
    /^Breakpoint 1 at 0x\w+\n[^]*in std::range_error::range_error\(/,
  );
});

test('an inherited method takes a breakpoint, and methods are listed by their full names', () => {
  expectSameAsGdb(gnu, 'info functions -n ::scale\ninfo functions -n ::rank\nbreak geometry::Left::rank');
});

test('an ambiguous member is refused', () => {
  expect(gander(gnu, `${START}print square.width`)).toContain("Request for member 'width' is ambiguous");
});

test.each(both)('exceptions are caught by type, and stepping follows them: %s', (program) => {
  const text = gander(
    program,
    'catch throw range\ncatch catch int\nrun\nprint $_exception\ncontinue\nbacktrace',
  );
  expect(text).toMatch(
    /Catchpoint 2 \(exception caught\)[^]*\$1 = 1\n[^]*Catchpoint 1 \(exception thrown\)[^]*fail \(code=2\)/,
  );
  expect(gander(program, 'break attempt\nrun\nnext\nframe')).toMatch(
    /#0 +attempt \(code=1\)[^]*(catch \(int thrown\)|return thrown|\d+\t})/,
  );
});

test('the menu sets a breakpoint on each function that is picked', async () => {
  const talk = converse(GANDER, ['-nx', '-q', ...commands('set multiple-symbols ask'), gnu]);
  talk.type('break scale\n2 4\ninfo breakpoints\nquit\n');
  await talk.ended;
  expect(talk.output).toMatch(/\[4\] .*scale\(int\)[^]*^1 .*scale\(char const\*\).*\n2 .*scale\(int\)/m);
});

test('a function is found in a program without debug information', () => {
  const bare = compile(SOURCE, { compiler: 'g++', flags: ['-O0'] });
  expect(expectSameAsGdb(bare, 'break Point::sum\nrun\nbacktrace\ninfo symbol $pc')).toContain(
    'geometry::length(geometry::Point)',
  );
});

describe('names', () => {
  test.each([
    ['Box<const long unsigned int*>', 'Box<unsigned long const*>'],
    ['A<B<int>,short int>', 'A<B<int>, short>'],
    ['A<B<int>>::f(void(*)(int),char[3])const', 'A<B<int> >::f(void (*)(int), char [3]) const'],
    ['operator new []', 'operator new[]'],
  ])('%s is spelt %s', (given, wanted) => expect(canonicalCxxName(given)).toBe(wanted));

  test('any text has a key, and can be matched', () => {
    const pieces = fc.constantFrom(...'A :: < > ( ) , const * & operator int unsigned [ ] ~'.split(' '), ' ');
    const property = fc.property(fc.array(pieces, { maxLength: 12 }), (parts) => {
      const text = parts.join('');
      expect(typeof nameKey(text)).toBe('string');
      expect(new FunctionPattern(text).matches('unrelated()')).toBe(false);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

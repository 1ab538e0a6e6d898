import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readableName } from '../../src/symbols/names/readable.ts';
import { compile } from '../support/compile.ts';
import { expectSameAsGdb, gander } from '../support/versus.ts';

const STOP = 'break shapes::stop\nrun\nup\n';

function expectValues(program, cases, setUp = STOP) {
  const commands = Object.keys(cases).map((each) => (/^(whatis|ptype) /.test(each) ? each : `print ${each}`));
  const text = gander(program, `${setUp}echo BEGIN\\n\n${commands.join('\n')}`).split('BEGIN\n')[1];
  const lines = text.trimEnd().split('\n');
  const got = Object.keys(cases).map((each, index) => [each, lines[index]?.replace(/^\$\d+ = /, '')]);
  expect(Object.fromEntries(got)).toEqual(cases);
}

// The one on the path may be far newer than Debian's, and the library's layouts differ between them.
describe.each([
  ['/usr/bin/rustc', ['-g']],
  ['rustc', ['-g', '-Csymbol-mangling-version=v0']],
])('%s', (compiler, flags) => {
  const program = compile('containers/shapes.rs', { compiler, flags: [...flags, '--edition=2021'] });

  test('values and types read as in gdb', () => {
    const names = 'point meters wrapped color empty circle rect some none tuple array slice word'.split(' ');
    const commands = names.flatMap((name) => [`print ${name}`, `whatis ${name}`]);
    const types = ['point', 'meters', 'color', 'rect', 'slice', 'shapes::util::count'].map(
      (name) => `ptype ${name}`,
    );
    const more = ['print -pretty -- wrapped', 'print/x rect', 'print &point'];
    expectSameAsGdb(program, STOP + [...commands, ...types, ...more].join('\n'));
  });

  test('containers print their contents', () => {
    expectValues(program, {
      string: '"owned"',
      numbers: 'Vec(size=3) = {5, 6, 7}',
      names: 'Vec(size=2) = {"a", "b"}',
      queue: 'VecDeque(size=3) = {1, 2, 3}',
      counted: 'Rc(strong=2, weak=1) = {value = shapes::Point {x: 3, y: 4}}',
      atomic: 'Arc(strong=1, weak=0) = {value = 9}',
      map: 'HashMap(size=1) = {["k"] = 1}',
      set: 'HashSet(size=1) = {4}',
      '*boxed': 'shapes::Point {x: 3, y: 4}',
    });
  });

  test('expressions look through references, containers and trait objects', () => {
    expectValues(program, {
      'numbers[1] + queue[0] + slice[2]': '11',
      'numbers.len() + array.len() + word.len()': '13',
      'numbers[3]': 'Index 3 is out of range: the size is 3.',
      'array[4]': 'Index greater than length',
      '&numbers[1..]': '&[*gdb*] [6, 7]',
      '&string[..3]': '"own"',
      'string == "owned" && word != "hello"': 'true',
      'map["k"]': '1',
      'squares[99]': '9801',
      'counted.y + boxed.y': '8',
      '*atomic': '9',
      '*object': 'shapes::Point {x: 3, y: 4}',
      'tuple.1.1': "99 'c'",
      '*some.0': '3',
      'rect.h': '2',
      'whatis circle.0': 'type = f64',
      'whatis numbers[0]': 'type = i32',
      'crate::util::LIMIT': '7',
      'Color::Red': 'shapes::Color::Red',
      'Point { y: 9, ..point }': 'shapes::Point {x: 3, y: 9}',
      'empty = Shape::Circle(1.0)': '()',
      empty: 'shapes::Shape::Circle(1)',
    });
  });

  test('functions and methods can be called', () => {
    expectValues(program, {
      'point.shifted(2)': '5',
      'counted.area()': '12',
      'object.area()': '12',
      'util::count("abc")': '10',
      'point.nothing()': "Could not find function named 'shapes::Point::nothing'",
    });
  });

  test('a small aggregate is returned rightly or not at all', () => {
    const text = gander(
      program,
      `${STOP}print tripled(2)\nprint flipped(size)\nrbreak ^shapes::[hf][al][li]\n${'continue\nfinish\n'.repeat(2)}`,
    );
    expect(text).toMatch(
      /Some\(6\)\n.*how it is passed is not known[^]*is \$2 = \(2, 3\)\n[^]*has type: shapes::Size\. Cannot determine/,
    );
  });

  test('return puts a pair where Rust expects it', () => {
    const text = gander(
      program,
      `${STOP}set $pair = halves(9)\nbreak shapes::halves\ncontinue\nreturn $pair\nprint $eax\nprint $edx`,
    );
    expect(text).toContain('$1 = 4\n$2 = 5');
  });

  test("start stops in the crate's main, whose symbol is demangled", () => {
    const text = gander(program, 'start\nbacktrace\ninfo symbol $pc');
    expect(text).toMatch(/^#0 {2}shapes::main \(\) at \S+\nshapes::main( \+ \d+)? in section \.text/m);
  });
});

test('both manglings are read, and a damaged name is left alone', () => {
  expect(readableName('_ZN4core3ptr23drop_in_place$LT$u8$GT$17h0123456789abcdefE')).toBe(
    'core::ptr::drop_in_place<u8>',
  );
  expect(readableName('_RNvCs1234_7mycrate3foo')).toBe('mycrate::foo');
  expect(readableName('_RNvC99short')).toBe('_RNvC99short');
});

test('integers in any base, and the precedence of operators', () => {
  const number = fc.integer({ min: 0, max: 1000 });
  const samples = fc.sample(fc.tuple(number, number, number), { seed: 6, numRuns: 50 });
  const cases = samples.map(([a, b, c]) => [
    `0x_${a.toString(16)} + 0o${b.toString(8)} * 0b${c.toString(2)}i64 & ${a}_u32 == ${(a + b * c) & a}`,
    'true',
  ]);
  expectValues([], Object.fromEntries(cases), 'set language rust\n');
});

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { familiarName } from '../../src/expr/printers/standard-names.ts';
import { compile } from '../support/compile.ts';
import { gander, transcript } from '../support/versus.ts';

const SOURCE = 'containers/containers.cc';
const flags = ['-g', '-std=c++20'];
const GNU = compile(SOURCE, { compiler: 'g++', flags });
const LLVM = compile(SOURCE, { compiler: 'clang++', flags: [...flags, '-stdlib=libc++'] });
const STOP = 'break stop\nrun\nup\necho BEGIN\\n\n';

const SHOWN =
  `text longer blank wide view numbers none many bits nested points span deque wider forward ages places
  multimap set hashed hashedSet stack queue heap pair tuple unit some nothing someNumbers first second unique null
  shared unshared weak order list noList`
    .split(/\s+/)
    .map((name) => `print ${name}`);
const OPTIONS = [
  '-pretty -- order',
  '-pretty -- places',
  '-pretty -- points',
  '-array -- nested',
  '-array-indexes -- numbers',
  '-max-depth 1 -- nested',
  '-elements 2 -- numbers',
  '-elements 4 -- ages',
  '/x ages',
].map((rest) => `print ${rest}`);

function after(text) {
  return text.split('BEGIN\n')[1].replace(/0x5555\w{8}/g, 'HEAP');
}

function values(text) {
  return after(text)
    .trim()
    .split('\n')
    .map((line) => line.replace(/^\$\d+ = /, ''));
}

test("containers read as they do with libstdc++'s own printers, in either library", () => {
  const commands = STOP + [...SHOWN, ...OPTIONS].join('\n');
  const wanted = after(transcript('gdb', ['-iex', 'set auto-load python-scripts on', GNU], commands));
  expect(wanted).toContain('std::vector of length 3');
  expect(after(gander(GNU, commands))).toBe(wanted);
  expect(after(gander(LLVM, commands))).toBe(wanted.replaceAll('__cxx11::', ''));
});

describe.each([
  ['libstdc++', GNU],
  ['libc++', LLVM],
])('%s', (library, program) => {
  test('methods and operators work on a core', () => {
    const cases = {
      'numbers[1]': '2',
      'numbers.size()': '3',
      'none.empty()': 'true',
      'numbers.front() + numbers.back() + numbers.at(1)': '6',
      'numbers[3]': 'Index 3 is out of range: the size is 3.',
      'nested[1][0]': '2',
      'bits[2]': 'true',
      'fixed[2]': '6',
      'wider[2999]': '0',
      'list.back()': '9',
      'stack.top()': '3',
      'text[1]': "101 'e'",
      'longer.size()': '37',
      'ages["bob"]': '42',
      'ages["dee"]': 'The map has no such key.',
      'hashed[1]': '"one"',
      'places[1].y': '3',
      '*unique': '{x = 1, y = 2}',
      'shared->y': '4',
      'null.get()': '(Point *) 0x0',
      'shared.use_count()': '2',
      '*some': '5',
      'sizeof(numbers[0])': '4',
    };
    const folder = mkdtempSync(join(tmpdir(), 'gander-'));
    const core = join(folder, 'core');
    gander(program, `${STOP}gcore ${core}`);
    const prints = Object.keys(cases).map((each) => `print ${each}`);
    const text = gander([program, core], `up\necho BEGIN\\n\n${prints.join('\n')}`);
    rmSync(folder, { recursive: true });
    expect(values(text)).toEqual(Object.values(cases));
  });

  test('damaged containers end, even without a limit', () => {
    const prints = ['cyclicList', 'cyclicSet', 'cyclicHash', 'junkText'].map((each) => `print *${each}`);
    const [list, set, hash, text] = values(
      gander(program, `${STOP}set print elements unlimited\n${prints.join('\n')}`),
    );
    for (const each of [list, set, hash]) expect(each).toContain('its links form a cycle');
    expect(text).toContain('Cannot access memory');
  });

  test('the raw members can be asked for', () => {
    const group = library.replaceAll('+', '.');
    const [slash, option, frame, rawFrame, changed, , disabled, element] = values(
      gander(
        program,
        `${STOP}print/r numbers
        print -raw-values -- numbers
        backtrace -frame-info short-location 1
        backtrace -raw-frame-arguments -frame-info short-location 1
        disable pretty-printer global ${group};std::vector
        print numbers
        print numbers[0]`,
      ).replace(/^\(More stack.*\n/gm, ''),
    );
    expect(slash).toMatch(/_M_start|__begin_/);
    expect([option, disabled]).toEqual([slash, slash]);
    expect(frame).toContain('seen=std::vector of length 3, capacity 3 = {...}, label="hello"');
    expect(rawFrame).toContain('seen=..., label=...');
    expect([changed, element]).toEqual(['1 printer disabled', '1']);
  });
});

test('type names lose their default arguments', () => {
  const string = 'std::__1::basic_string<char, std::__1::char_traits<char>, std::__1::allocator<char> >';
  expect(familiarName(`std::__1::vector<${string}, std::__1::allocator<${string} > >`)).toBe(
    'std::vector<std::string>',
  );
});

test("libc++'s alternate layout of strings is recognised", () => {
  const program = compile('containers/alternate.cc', {
    compiler: 'clang++',
    flags: [...flags, '-stdlib=libc++', '-D_LIBCPP_ABI_ALTERNATE_STRING_LAYOUT'],
  });
  expect(gander(program, `${STOP}print brief\nprint lengthy`)).toContain(
    '$1 = u"brief"\n$2 = u"too long to be kept in the object"',
  );
});

import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { regionsOf } from '../fuzz/parsers/layout.ts';
import { compile } from '../support/compile.ts';
import { commands, scratch } from '../support/gander.ts';
import { runCapped } from './capped.ts';

const PROGRAM = compile('symbols/types.c');
const MANY = 50_000;
const nested = (open, inner, close, count = MANY) => open.repeat(count) + inner + close.repeat(count);
const inLanguage = (name, command) => `with language ${name} -- ${command}`;
const TOO_DEEP = 'Expression is nested more than 1000 levels deep.';

/** Each script, and how it is refused. */
const REFUSALS = [
  [`print ${nested('(', '1', ')')}`, TOO_DEEP],
  [`print 1${'+1'.repeat(MANY)}`, TOO_DEEP],
  [inLanguage('c++', `print ${nested('{', '1', '}')}`), TOO_DEEP],
  [inLanguage('fortran', `print ${nested('(', '1', ')')}`), TOO_DEEP],
  [inLanguage('modula-2', `print ${nested('-', '1', '')}`), TOO_DEEP],
  [inLanguage('rust', `print ${nested('[', '1', ']')}`), 'Expression is nested too deeply.'],
  [`ptype int${'[1]'.repeat(MANY)}`, 'Type is nested more than 1000 levels deep.'],
  [`ptype int${'*'.repeat(MANY)}`, 'Type is nested more than 1000 levels deep.'],
  ['print count@1000000000', 'which is more than max-value-size'],
  ['printf "%2000000000d", 1', 'A width or precision in printf is at most 1048576.'],
  ['info breakpoints 1-2000000000', 'A range may hold 100000 numbers at most.'],
  ['if 1\n'.repeat(MANY), 'Control nesting too deep!'],
  ['define again\nagain\nend\nagain', 'Max user call depth exceeded'],
  ['define twice\ntwice $arg0$arg0\nend\ntwice a', 'A command is longer than 1048576 characters.'],
  ['alias round = with print pretty -- round\nround', 'Commands are nested more than 10000 deep.'],
  ['source itself', 'Command files are nested more than 100 deep.'],
  ['source /dev/zero', 'A text file may take 256 MiB at most'],
  ['target tfile /dev/zero', '/dev/zero: Not a regular file.'],
  [`macro define A(x) x x x x\nmacro expand ${nested('A(', '1', ')', 30)}`, 'more than 200000 tokens.'],
  [
    `macro define B(x) x\nmacro expand ${nested('B(', '1', ')', 600)}`,
    'Macros are nested more than 500 levels deep.',
  ],
  [
    `macro define C(x) x##x\nmacro define D(x) C(x)\nmacro expand ${nested('D(', 'a', ')', 40)}`,
    'more than 4194304 characters.',
  ],
];

test('input past a limit is refused in little time and memory, and the session goes on', () => {
  const cwd = scratch({ itself: 'source itself', ...REFUSALS.map(([script]) => script) });
  const lines = REFUSALS.flatMap((_, index) => [`source ${index}`, 'echo <next>']);
  const answers = runCapped([...commands(...lines, 'print 6 * 7'), PROGRAM], cwd).split('<next>');
  REFUSALS.forEach(([script, refusal], index) =>
    expect(answers[index], script.slice(0, 40)).toContain(refusal),
  );
  expect(answers.at(-1)).toBe('$1 = 42\n');
});

test('input well within the limits works', () => {
  const script = `print ${nested('(', '1', ')', 200)}\n${nested('if 1\n', 'print 2\n', 'end\n', 200)}
    macro define B(x) x\nprint ${nested('B(', '3', ')', 400)}`;
  expect(runCapped(['-x', 'script'], scratch({ script }))).toBe('$1 = 1\n$2 = 2\n$3 = 3\n');
});

test('a stub that never ends its packet is given up', () => {
  const output = runCapped(commands(`target remote | printf '+$'; tr '\\0' a </dev/zero 2>/dev/null`));
  expect(output).toContain('Remote packet is too long.');
});

/** Runs commands on a copy of a program whose .debug_info has been tampered with. */
function withDebugInfo(program, tamper, fileSize) {
  const [bytes, path] = [readFileSync(program), join(scratch(), 'program')];
  tamper(
    bytes,
    regionsOf(bytes).find(({ name }) => name === '.debug_info'),
  );
  writeFileSync(path, bytes);
  if (fileSize) truncateSync(path, fileSize);
  return runCapped([...commands('ptype node_t', 'info address main'), path]);
}

test('a debug section of more than 2 GiB is refused by name', () => {
  const enlarge = (bytes, { header }) => bytes.writeBigUInt64LE(3n << 30n, header + 32);
  const output = withDebugInfo(PROGRAM, enlarge, 2 ** 32);
  expect(output).toContain('section .debug_info is larger than 2 GiB');
  expect(output).toMatch(/Symbol "main" is at 0x/);
});

test.each([
  [1n << 40n, 'impossible inflated size'],
  [16n, 'cannot inflate .debug_info'],
])('a compressed section that claims %d bytes is refused', (size, refusal) => {
  const packed = compile('symbols/types.c', { flags: ['-g', '-gz'] });
  expect(withDebugInfo(packed, (bytes, { offset }) => bytes.writeBigUInt64LE(size, offset + 8))).toContain(
    refusal,
  );
});

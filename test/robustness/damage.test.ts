import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { referencesOf, regionsOf } from '../fuzz/parsers/layout.ts';
import { compile } from '../support/compile.ts';
import { commands, scratch } from '../support/gander.ts';
import { runCapped } from './capped.ts';

const sectionOf = (bytes, wanted) => regionsOf(bytes).find(({ name }) => name === wanted);
const runOn = (program, ...lines) => runCapped([...commands(...lines), 'program'], scratch({ program }));

test.each([
  ['version', '.debug_info', 4, 1],
  ['entries', '.debug_info', 60, 200],
  ['line table', '.debug_line', 4, 1],
])('a unit with a bad %s costs that unit, and one warning', (_, section, start, length) => {
  const bytes = readFileSync(compile(['symbols/calls.c', 'symbols/other.c']));
  const at = sectionOf(bytes, section).offset + start;
  const output = runOn(
    bytes.fill(0x7f, at, at + length),
    'info scope work',
    'info line main',
    'info types',
    'info functions .',
    'ptype other',
    'break other',
  );
  expect(output.match(/^warning: .*/gm)).toHaveLength(1);
  expect(output).toContain('type = int (int)');
  expect(output).toMatch(/Breakpoint 1 at .*other\.c, line/);
});

test('types that are made of themselves end', () => {
  const path = compile('symbols/types.c');
  const bytes = readFileSync(path);
  for (const { offset, owner } of referencesOf(path, sectionOf(bytes, '.debug_info')))
    bytes.writeUInt32LE(owner, offset);
  const output = runOn(
    bytes,
    'ptype node_t',
    'print node',
    'print table',
    'info types',
    'info scope sum',
    'output 42',
  );
  expect(output).toMatch(/42$/);
});

test('cycles in containers, the list of libraries and the stack end', () => {
  const program = compile('robustness/cycles.cc', { compiler: 'g++' });
  const unlimited = [
    'set print elements unlimited',
    'break stop',
    'run',
    'gcore core',
    'kill',
    'core-file core',
  ];
  const output = runCapped([
    ...commands(...unlimited, 'print list', 'print tree', 'info sharedlibrary', 'backtrace'),
    program,
  ]);
  expect(output).toMatch(/^\$1 = std::.*list.*\[1\] = 2/m);
  expect(output).toMatch(/^\$2 = std::map with 3 elements/m);
  expect(output.match(/^0x.*libc\.so/gm)).toHaveLength(1);
  expect(output).toContain('Backtrace stopped: previous frame');
});

test('a name that is blank before its template arguments is not found', () => {
  const output = runCapped([...commands("print ' <'"), compile('symbols/types.c')]);
  expect(output).toBe('No symbol " <" in current context.\n');
});

test('an offset that is no integer is refused by GDB/MI', () => {
  const request = 'interpreter-exec mi "-data-read-memory-bytes -o 1e999 &table 8"';
  expect(runCapped([...commands(request), compile('symbols/types.c')])).toContain('Invalid offset: 1e999');
});

import { appendFileSync, copyFileSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { attempt, DebuggerError } from '../../src/support/errors.ts';
import { openModuleImage } from '../../src/symbols/open.ts';
import { build, open, optionsWith, run, scratchFolder } from './support.ts';

const PLAIN = 'gcc -g -O0';

/** A stripped copy of the program, and its debug file beside it. */
function split() {
  const folder = scratchFolder();
  const [program, debug] = [join(folder, 'program'), join(folder, 'program.debug')];
  run('objcopy', '--only-keep-debug', build(PLAIN), debug);
  run('objcopy', '--strip-all', `--add-gnu-debuglink=${debug}`, build(PLAIN), program);
  return { folder, program, debug };
}

function copied() {
  const path = join(scratchFolder(), 'program');
  copyFileSync(build(PLAIN), path);
  return path;
}

function visitType(type, depth) {
  const parts = [
    type.target,
    type.element,
    type.returns,
    ...(type.members ?? []).map((member) => member.type),
  ];
  return [type.declaration, depth > 0 && parts.map((part) => part && visitType(part, depth - 1))];
}

function visitScope(scope) {
  const { module } = scope.unit;
  const { callSites = [], inlinedAt, frameBase } = scope.function ?? {};
  return [
    [inlinedAt, frameBase, callSites.map(({ target, parameters }) => [target, parameters])],
    scope.symbols.map(({ type, location, declaration }) => [
      type && visitType(type, 3),
      location,
      declaration,
    ]),
    scope.ranges.map(({ start }) => [module.scopeAt(start), module.lineAt(start), module.unwindRowAt(start)]),
    scope.children.map(visitScope),
  ];
}

/** Asks for everything that a module can tell. */
function visit(module) {
  return [
    [module.buildId, module.interpreter, module.sourceFilesNamed('calls.h')],
    [...module.linkerSymbols()].map(({ name, address }) => [
      module.linkerSymbolAt(address),
      module.linkerSymbolsNamed(name),
    ]),
    module.names('function', () => true).map((name) => module.functionsNamed(name)),
    module.names('type', () => true).map((name) => [...module.symbolsNamed(name)]),
    module.units().map((unit) => [unit.lines, unit.tracksLocations, visitScope(unit.scope)]),
  ];
}

test("files that are no programs give gdb's errors", () => {
  const folder = scratchFolder();
  const program = readFileSync(build(PLAIN));
  const contents = {
    empty: '',
    text: 'hello',
    header: program.subarray(0, 30),
    truncated: program.subarray(0, 3000),
  };
  for (const [name, bytes] of Object.entries(contents)) {
    const path = join(folder, name);
    writeFileSync(path, bytes);
    expect(() => open(path)).toThrow(
      new DebuggerError(`"${path}": not in executable format: file format not recognized`),
    );
  }
  expect(() => open(`${folder}/missing`)).toThrow(`${folder}/missing: No such file or directory.`);
  expect(() => open(folder)).toThrow(`${folder}: Is a directory.`);
  run('mkfifo', `${folder}/fifo`);
  expect(() => open(`${folder}/fifo`)).toThrow('Invalid argument.');
});

test('a debug file is found by its link, and brings its linker symbols', () => {
  const { program, debug } = split();
  const module = open(program);
  expect(module.debugPath).toBe(debug);
  expect(module.linkerSymbolAt(module.functionsNamed('work')[0].entry)).toMatchObject({
    name: 'work',
    section: { name: '.text' },
  });
});

test('a debug file is found by build id', () => {
  const { folder, program, debug } = split();
  const id = open(program).buildId;
  expect(run('readelf', '-n', program)).toContain(`Build ID: ${id}\n`);
  mkdirSync(join(folder, '.build-id', id.slice(0, 2)), { recursive: true });
  renameSync(debug, join(folder, '.build-id', id.slice(0, 2), `${id.slice(2)}.debug`));
  expect(open(program).hasDebugInfo).toBe(false);
  expect(open(program, { debugDirectories: [folder] }).functionsNamed('work')).toHaveLength(1);
});

test('a debug file with another checksum is refused', () => {
  const { program, debug } = split();
  appendFileSync(debug, 'x');
  const warnings = [];
  expect(open(program, { warn: (text) => warnings.push(text) }).hasDebugInfo).toBe(false);
  expect(warnings).toEqual([
    `the debug information found in "${debug}" does not match "${program}" (CRC mismatch).`,
  ]);
});

test('a program that was replaced is stale, and still read as it was', () => {
  const path = copied();
  const module = open(path);
  expect(module.isStale()).toBe(false);
  copyFileSync(build('gcc -g', 'types.c'), `${path}.new`);
  renameSync(`${path}.new`, path);
  expect(module.isStale()).toBe(true);
  expect(module.functionsNamed('work')).toHaveLength(1);
});

test('a program that was overwritten in place is not read', () => {
  const path = copied();
  const module = open(path);
  writeFileSync(path, readFileSync(build('gcc -g', 'types.c')));
  expect(module.isStale()).toBe(true);
  expect(() => module.functionsNamed('work')).toThrow('has changed on disk');
});

test('closing a module closes its relocations', () => {
  const module = open(build(PLAIN));
  const moved = module.relocated(0x1000n);
  module.close();
  expect(() => moved.readMemory(moved.entry, 1)).toThrow('has been closed');
});

test('an object file has its relocations applied', () => {
  const warnings = [];
  const units = open(build('gcc -g -c', 'types.c'), { warn: (text) => warnings.push(text) }).units();
  expect(units.map(({ name }) => name)).toEqual([expect.stringMatching(/types\.c$/)]);
  expect(warnings).toEqual([]);
});

test('a damaged unit costs that unit and one warning', () => {
  const bytes = readFileSync(build(PLAIN));
  const { fileOffset } = open(build(PLAIN)).sections.find(({ name }) => name === '.debug_info');
  bytes.fill(0x7f, fileOffset + 46, fileOffset + 100);
  const warnings = [];
  const module = openModuleImage('damaged', bytes, optionsWith({ warn: (text) => warnings.push(text) }));
  visit(module);
  expect([module.functionsNamed('work').length, module.functionsNamed('other').length]).toEqual([0, 1]);
  expect(warnings).toEqual([
    expect.stringMatching(/^Dwarf Error: .* at offset 0x\w+ of .debug_info \[in module damaged\]$/),
  ]);
});

test.each(['gcc -g -O2', 'clang -g -O2', 'gcc -gdwarf-3 -O2 -flto'])(
  'random damage is only ever a DebuggerError: %s',
  (command) => {
    const original = readFileSync(build(command));
    const parts = open(build(command))
      .sections.filter(({ name }) => /debug|eh_frame|sym|rela|note/.test(name))
      .map(({ fileOffset, start, end }) => [fileOffset, Number(end - start)]);
    const headers = [
      [0, 800],
      [original.length - 2400, 2400],
    ];
    const change = fc.tuple(fc.constantFrom(...parts, ...headers), fc.noBias(fc.nat()), fc.nat(255));
    const property = fc.property(fc.array(change, { minLength: 1, maxLength: 12 }), (changes) => {
      const bytes = Buffer.from(original);
      for (const [[start, size], place, value] of changes) bytes[start + (place % size)] = value;
      const result = attempt(() => visit(openModuleImage('damaged', bytes, optionsWith({ warn() {} }))));
      return Array.isArray(result) || result instanceof DebuggerError;
    });
    fc.assert(property, { seed: 11, numRuns: 80 });
  },
);

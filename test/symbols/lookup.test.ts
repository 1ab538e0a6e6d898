import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Interrupted } from '../../src/support/errors.ts';
import { InterruptFlag } from '../../src/support/interrupt.ts';
import { FunctionPattern } from '../../src/symbols/names/matcher.ts';
import { PROGRAMS } from '../support/compile.ts';
import { askGdb, build, LIBC, open, run, scratchFolder, symbolNamed } from './support.ts';

describe.each(['gcc -g -O2', 'gcc -gdwarf-4 -O2', 'clang -g -O2'])('%s', (command) => {
  test('finds each inlined copy, and where it was called', () => {
    const module = open(build(command));
    const copies = module.functionsNamed('clamp');
    expect(copies.map(({ inlinedAt }) => `${inlinedAt.file.name}:${inlinedAt.line}`).sort()).toEqual([
      'symbols/calls.c:16',
      'symbols/calls.c:31',
      'symbols/other.c:6',
    ]);
    for (const copy of copies) {
      expect(module.scopeAt(copy.entry).unit).toBe(copy.unit);
      expect(copy.type.parameters).toHaveLength(2);
      expect(copy.frameBase.kind).toBe('expression');
    }
    expect([...module.symbolsNamed('clamp')]).toEqual([]);
  });

  test('knows the calls that a function makes', () => {
    const module = open(build(command));
    const [[main], [work], [forward]] = ['main', 'work', 'forward'].map((name) =>
      module.functionsNamed(name),
    );
    const call = main.callSites.find(({ target }) => target === work.entry);
    expect(module.scopeAt(call.returnAddress - 1n).function).toBe(main);
    expect(work.callSites.map(({ target }) => target)).toContain(forward.entry);
    expect(work.body.find('count').location.kind).toBe('list');
    expect(work.unit.tracksLocations).toBe(command.startsWith('gcc'));
  });
});

test('tail calls and the values of parameters are recorded', () => {
  const [forward] = open(build('gcc -g -O2')).functionsNamed('forward');
  expect(forward.listsAllTailCalls).toBe(true);
  expect(forward.callSites).toHaveLength(1);
  const [{ isTailCall, target, parameters }] = forward.callSites;
  expect([isTailCall, target]).toEqual([true, 'other']);
  // DW_OP_reg5, and DW_OP_entry_value(DW_OP_reg5) plus 1.
  expect([[...parameters[0].location.code], [...parameters[0].value.code]]).toEqual([
    [0x55],
    [0xa3, 1, 0x55, 0x23, 1],
  ]);
});

test('a function with a cold part is entered at its symbol', () => {
  const module = open(build('gcc -g -O2'));
  const [work] = module.functionsNamed('work');
  expect(work.body.ranges).toHaveLength(2);
  expect(work.entry).toBe(module.linkerSymbolsNamed('work')[0].address);
  expect(module.scopeAt(module.linkerSymbolsNamed('work.cold')[0].address).function).toBe(work);
});

test('link-time optimisation leaves one definition of a variable, with its location', () => {
  const module = open(build('gcc -g -O2 -flto'));
  expect([...module.symbolsNamed('sink')].map(({ location }) => location.kind)).toEqual(['expression']);
  expect(module.functionsNamed('work')[0].declaration).toMatchObject({
    line: 14,
    file: { name: 'symbols/calls.c' },
  });
});

test('statics of one name stay apart, and a declaration is seen only from its unit', () => {
  const module = open(build('gcc -g -O0'));
  expect([...module.symbolsNamed('shared')].map(({ unit }) => unit.name)).toEqual([
    'symbols/calls.c',
    'symbols/other.c',
  ]);
  expect(module.units()[0].scope.find('sink').location.kind).toBe('external');
  expect([...module.symbolsNamed('sink')].map(({ unit }) => unit.name)).toEqual(['symbols/other.c']);
  expect([...module.symbolsNamed('total')]).toEqual([]);
  expect(module.names('variable', () => true).sort()).toEqual(['per_thread', 'shared', 'sink']);
  expect(module.names('function', (name) => name.includes('or')).sort()).toEqual(['forward', 'work']);
});

test('source files are found by any tail of their path', () => {
  const module = open(build('gcc -g -O0'));
  const count = (name) => module.sourceFilesNamed(name).length;
  const names = [
    'calls.h',
    'symbols/calls.c',
    `${PROGRAMS}/symbols/other.c`,
    'grammar.y',
    'alls.c',
    '/calls.c',
  ];
  expect(names.map(count)).toEqual([2, 1, 1, 1, 0, 0]);
});

test('a relocated module moves every address but thread-local offsets', () => {
  const linked = open(build('gcc -g -O0'));
  const bias = 0xffffffff80000000n;
  const addresses = (module) => {
    const [work] = module.functionsNamed('work');
    const label = work.body.symbols.find(({ kind }) => kind === 'label');
    const stub = module.linkerSymbolsNamed('printf@plt')[0];
    const fromFile = [
      module.entry,
      module.dynamic.start,
      module.segments[1].start,
      stub.address,
      stub.section.start,
    ];
    return [...fromFile, work.entry, label.address, module.lineAt(label.address).end];
  };
  const moved = linked.relocated(bias);
  expect(addresses(moved)).toEqual(addresses(linked).map((address) => address + bias));
  expect(moved.linkerSymbolsNamed('per_thread')[0]).toMatchObject({ kind: 'thread-local', address: 0n });
  expect(moved.unwindRowAt(moved.functionsNamed('main')[0].entry).cfa).toEqual({
    kind: 'register',
    register: 7,
    offset: 8n,
  });
});

test('a function that the linker discarded is gone', () => {
  const module = open(build('gcc -g -O0 -ffunction-sections -Wl,--gc-sections'));
  expect(module.functionsNamed('unreferenced')).toEqual([]);
  expect(module.units()[1].lines.filter(({ file, line }) => file.name.endsWith('.c') && line === 9)).toEqual(
    [],
  );
});

test('a nested function sees the locals around it', () => {
  const module = open(build('gcc -g -O0', 'nested.c'));
  const [add] = module.functionsNamed('add');
  expect(module.scopeAt(add.entry)).toBe(add.body);
  expect(add.body.parent.find('base').kind).toBe('variable');
  expect(add.body.parent.find('add')).toBe(add);
  expect(symbolNamed(module, 'add')).toBeUndefined();
});

test('assembler has lines, and a label without a size names what follows it', () => {
  const module = open(build('gcc -g -nostdlib -static', 'start.S'));
  const { entry } = module;
  expect(module.unitAt(entry).language).toBe('asm');
  expect([0n, 1n, 3n].map((offset) => module.lineAt(entry + offset).line)).toEqual([5, 6, 10]);
  expect([1n, 3n].map((offset) => module.linkerSymbolAt(entry + offset).name)).toEqual(['_start', 'label']);
});

test('an interrupted index is built afresh', () => {
  const interrupt = new InterruptFlag();
  const module = open(build('gcc -g -O0'), { interrupt });
  interrupt.request();
  expect(() => module.functionsNamed('main')).toThrow(Interrupted);
  expect(module.functionsNamed('main')).toHaveLength(1);
});

test('libc is read through its compressed debug file', () => {
  const libc = open(LIBC);
  expect(libc.debugPath).toContain(libc.buildId.slice(2));
  expect(libc.functionsNamed('no_such_function')).toEqual([]);
  expect(symbolNamed(libc, 'tm').type.members[0].name).toBe('tm_sec');
  const [malloc] = libc.functionsNamed('__libc_malloc');
  const { line, file } = libc.lineAt(malloc.entry);
  const stub = [...libc.linkerSymbols()].find(({ name }) => name.startsWith('*ABS*'));
  const answers = askGdb(LIBC, [
    'info line malloc',
    `info symbol ${malloc.entry}`,
    `info symbol ${stub.address}`,
  ]);
  expect(answers[0]).toContain(`Line ${line} of "${file.name}"`);
  expect(answers.slice(1).map((text) => text.split(' ')[0])).toEqual([
    libc.linkerSymbolAt(malloc.entry).name,
    stub.name,
  ]);
  expect(libc.linkerSymbolsNamed('memcpy')[0].kind).toBe('indirect-function');
  expect(libc.unwindRowAt(libc.linkerSymbolsNamed('__restore_rt')[0].address).isSignalFrame).toBe(true);
});

test.each([
  ['libc', () => LIBC, ['main', 'malloc', 'tcache_put', 'sysmalloc', 'main_arena', 'tm', 'brk', 'size_t']],
  ...[
    'gcc -g -O2',
    'gcc -gdwarf-4 -gdwarf64 -O2',
    'gcc -g -O2 -flto',
    'clang -g -O2',
    'clang -gdwarf-4 -O2',
  ].map((command) => [command, () => build(command), ['main', 'clamp', 'work', 'int', 'amp']]),
])('a first lookup finds what the whole index does: %s', (_, path, names) => {
  const lookUp = (module, name) => [
    ...module.functionsNamed(name).map(({ entry }) => entry),
    ...[...module.symbolsNamed(name)].slice(0, 5).map(({ kind, unit }) => `${kind} ${unit.primaryFile.name}`),
  ];
  const indexed = open(path());
  expect(indexed.names('function', () => true)).toContain(names[2]);
  for (const name of names) expect(lookUp(open(path()), name), name).toEqual(lookUp(indexed, name));
});

test('a function of libc that was only ever inlined is found', () => {
  const libc = open(LIBC);
  expect(libc.linkerSymbolsNamed('tcache_put')).toEqual([]);
  expect(libc.functionsNamed('tcache_put').filter(({ inlinedAt }) => inlinedAt)).not.toEqual([]);
});

test('every name of a large symbol table is found, wherever it lies', () => {
  const identifiers = Array.from({ length: 300 }, (_, index) => `f${index}_${'x'.repeat(5000)}`);
  const mangled = (name) => `_Z${name.length}${name}v`;
  const path = join(scratchFolder(), 'many');
  writeFileSync(
    `${path}.c`,
    ['main', ...identifiers.map(mangled)].map((name) => `void ${name}(void) {}\n`).join(''),
  );
  run('gcc', '-w', `${path}.c`, '-o', path);
  // Few enough look-ups for each that the table is never read whole.
  for (let first = 0; first < identifiers.length; first += 10) {
    const module = open(path);
    for (const name of identifiers.slice(first, first + 10)) {
      const found = [
        ...module.linkerSymbolsNamed(mangled(name)),
        ...module.linkerSymbolsMatching(new FunctionPattern(name)),
      ];
      expect(found.map((each) => each.name)).toEqual([mangled(name), mangled(name)]);
    }
  }
});

import { describe, expect, test } from 'vitest';
import { hex } from '../../src/support/bytes.ts';
import { PROGRAMS } from '../support/compile.ts';
import { addressesIn, askGdb, build, open, run } from './support.ts';

const BUILDS = [
  'gcc -g -O0',
  'gcc -g -O2',
  'gcc -gdwarf-2 -O2 -no-pie',
  'gcc -gdwarf-3 -O1 -gz=zlib-gnu',
  'gcc -gdwarf-4 -O2 -static',
  'gcc -g -gdwarf64 -O2 -gz',
  'gcc -g -O2 -flto',
  `gcc -g -O2 -ffunction-sections -Wl,--gc-sections -fdebug-prefix-map=${PROGRAMS}=./build`,
  'gcc -g -O2 -fno-asynchronous-unwind-tables -fcf-protection -Wl,-z,ibtplt',
  'clang -g -O0',
  'clang -g -O2 -ffunction-sections -fuse-ld=lld -Wl,--gc-sections',
  'clang -gdwarf-4 -O2',
  'clang -gdwarf-2 -O1',
];

function functionBodies(module) {
  return module.units().flatMap(({ scope }) => scope.children);
}

function codeOf(module) {
  const addresses = [...addressesIn(functionBodies(module).flatMap(({ ranges }) => ranges))];
  expect(addresses.length).toBeGreaterThan(100);
  return addresses;
}

function visibleNames(scope) {
  const names = scope.symbols.map(({ name }) => name);
  return scope.function ? names : [...names, ...visibleNames(scope.parent)];
}

/** A row as `readelf --debug-dump=frames-interp` shows it, for the columns that it shows. */
function frameText(row, columns) {
  const numbers = 'rax rdx rcx rbx rsi rdi rbp rsp r8 r9 r10 r11 r12 r13 r14 r15 ra'.split(' ');
  const cfa = row.cfa.kind === 'register' ? `${numbers[row.cfa.register]}+${row.cfa.offset}` : 'exp';
  const rules = columns.map((name) => row.rules.get(numbers.indexOf(name)));
  return [cfa, ...rules.map((rule) => (rule?.kind === 'offset' ? `c${rule.offset}` : 'u'))];
}

describe.each(BUILDS)('%s', (command) => {
  test('every address has the line that gdb gives it', () => {
    const module = open(build(command));
    const addresses = codeOf(module);
    const answers = askGdb(
      module.path,
      addresses.map((address) => `info line *${address}`),
    );
    const brief = (text) => {
      const [, line, file] = /ine (\d+) of "(.*?)"/.exec(text) ?? [];
      return line && [line, file, ...text.match(/0x[0-9a-f]+/g).slice(-2)].join(' ');
    };
    const ours = addresses.map((address) => module.lineAt(address));
    expect(
      ours.map((entry) => entry && `${entry.line} ${entry.file.name} ${hex(entry.start)} ${hex(entry.end)}`),
    ).toEqual(answers.map(brief));
  });

  test('the line tables have the rows that gdb keeps', () => {
    const module = open(build(command));
    const [, tables] = askGdb(module.path, ['maint expand-symtabs', 'maint info line-table']);
    const rows = [...tables.matchAll(/^\d+ +(\d+) +0x(\w+) (.) {7}(.)/gm)].map(
      ([, line, address, statement, prologue]) =>
        `${BigInt(`0x${address}`)} ${line} ${statement === 'Y'} ${prologue === 'Y'}`,
    );
    const ours = module.units().flatMap(({ lines }) => lines);
    expect(
      ours.map((row) => `${row.start} ${row.line} ${row.isStatement} ${row.prologueEnd}`).sort(),
    ).toEqual(rows.sort());
  });

  test('every address sees the locals that gdb sees, in its order', () => {
    const module = open(build(command));
    const addresses = codeOf(module);
    const answers = askGdb(
      module.path,
      addresses.map((address) => `info scope *${address}`),
    );
    // gdb also lists an inlined function among its own locals.
    expect(addresses.map((address) => visibleNames(module.scopeAt(address)).join())).toEqual(
      answers.map((text) =>
        [...text.matchAll(/^Symbol (\w+) is (?!a function)/gm)].map(([, name]) => name).join(),
      ),
    );
  });

  test('addresses are named as gdb names them', () => {
    const module = open(build(command));
    const symbols = [...module.linkerSymbols()].filter(
      ({ kind, size }) => kind === 'function' || (size > 0 && kind !== 'thread-local'),
    );
    const plain = symbols.filter(({ name }) => /^_*[a-z]+(_[a-z]+)*(@plt)?$/i.test(name)).slice(0, 200);
    const addresses = plain.flatMap(({ address }) => [address, address + 1n]);
    const answers = askGdb(
      module.path,
      addresses.map((address) => `info symbol ${address}`),
    );
    // gdb rewrites the dots and underscores of some names, taking them for Ada's.
    const letters = (name) => name?.replace(/@+GLIBC.*|\.\d+$/, '').replace(/[^a-z@]/gi, '');
    expect(addresses.map((address) => letters(module.linkerSymbolAt(address)?.name))).toEqual(
      answers.map((text) => (text.startsWith('No symbol') ? undefined : letters(text.split(' ')[0]))),
    );
  });

  test('call-frame rows are those of readelf', () => {
    const module = open(build(command));
    const code = new Set(codeOf(module));
    const tables = run('readelf', '--debug-dump=frames-interp', module.path).split('\n\n');
    expect.hasAssertions();
    for (const table of tables.filter((text) => text.includes(' FDE '))) {
      const [, heading, ...rows] = table
        .trim()
        .split('\n')
        .map((line) => line.trim().split(/ +/));
      for (const [location, ...cells] of rows.filter(([location]) => code.has(BigInt(`0x${location}`))))
        expect(frameText(module.unwindRowAt(BigInt(`0x${location}`)), heading.slice(2))).toEqual(cells);
    }
  });
});

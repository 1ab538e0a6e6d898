import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { demangle } from '../../src/symbols/demangle/index.ts';

const run = (program, args, input = '') =>
  execFileSync(program, args, { input, encoding: 'utf8', maxBuffer: 1 << 29 });
const namesIn = (...args) => [...new Set(run('nm', ['-p', ...args]).match(/\b_Z[\w.$]+/g))];
const library = namesIn('-D', run('g++', ['-print-file-name=libstdc++.so']).trim());

function agreement(names, flags = [], options = {}) {
  const wanted = run('c++filt', flags, names.join('\n')).split('\n');
  expect(names.length).toBeGreaterThan(1000);
  return (
    names.filter((name, index) => (demangle(name, options) ?? name) === wanted[index]).length / names.length
  );
}

test("the names in libstdc++ read as c++filt's do, with parameters and without", () => {
  expect(agreement(library)).toBeGreaterThanOrEqual(0.999);
  expect(agreement(library, ['-p'], { parameters: false })).toBeGreaterThanOrEqual(0.999);
});

test("the names in node read as c++filt's do", () => {
  const names = [...new Set([...namesIn(process.execPath), ...namesIn('-D', process.execPath)])];
  expect(agreement(names)).toBeGreaterThanOrEqual(0.999);
});

test('options drop the return type and keep the standard typedefs', () => {
  expect(demangle('_Z1fIiEPFvcET_')).toBe('void (*f<int>(int))(char)');
  expect(demangle('_Z1fIiEPFvcET_', { returnType: false })).toBe('f<int>(int)');
  expect(demangle('_Z1fRSo', { typedefs: true })).toBe('f(std::ostream&)');
  expect(['main', '_Z', '_Z3fo', '_Z1fS9_', '_Z1fT_'].map((name) => demangle(name))).toEqual(
    Array(5).fill(undefined),
  );
});

test('a name that nests too deeply, or doubles at each step, is refused', () => {
  const index = (number) => (number === 0 ? '' : (number - 1).toString(36).toUpperCase());
  const doubling = Array.from({ length: 60 }, (_, step) => `S_IS${index(step + 1)}_S${index(step + 1)}_E`);
  expect(demangle(`_Z1f1aIiE${doubling.slice(0, 1).join('')}`)).toBe('f(a<int>, a<a<int>, a<int> >)');
  const deep = ['P', 'Z', '1aI', 'A_', 'DTng', 'N1aI', 'Th0_'].map((step) => `_Z1f${step.repeat(100_000)}i`);
  for (const name of [`_Z1f1aIiE${doubling.join('')}`, `_ZN${'1a'.repeat(100_000)}E`, '_Z1fIT_EvT_', ...deep])
    expect(demangle(name)).toBeUndefined();
});

test('a damaged name gives bounded text or nothing', () => {
  const damaged = fc
    .tuple(
      fc.constantFrom(...library),
      fc.nat(80),
      fc.constantFrom(...library),
      fc.nat(80),
      fc.stringMatching(/^[A-Za-z0-9_]{0,4}$/),
    )
    .map(([one, cut, other, from, between]) => one.slice(0, cut) + between + other.slice(from));
  fc.assert(
    fc.property(damaged, (name) => (demangle(name) ?? '').length <= 1 << 20),
    { seed: 6, numRuns: 10_000 },
  );
});

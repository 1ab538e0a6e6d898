import { execSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { compile, PROGRAMS } from '../support/compile.ts';
import { expectSameAsGdb, gander } from '../support/versus.ts';

const top = mkdtempSync(join(tmpdir(), 'gander-shipped-'));
afterAll(() => rmSync(top, { recursive: true }));

/** Runs a recipe beside a copy of the sources, and gives the program that it makes. */
function built(recipe) {
  const folder = mkdtempSync(join(top, 'build-'));
  cpSync(join(PROGRAMS, 'shipped'), folder, { recursive: true });
  execSync(recipe, { cwd: folder, stdio: 'pipe' });
  return join(folder, 'bank');
}

const make = (compiler) => `${compiler} -c bank.c ledger.c && ${compiler} bank.o ledger.o -o bank`;

const SESSION = `ptype struct account
  print FROZEN
  print sizeof(struct pair)
  break post
  run
  backtrace
  print *account
  print *account->next
  info line
  up
  info args
  print total
  delete
  break refuse
  continue
  backtrace`;

describe('the same program gives the same answers, however its debug information is kept', () => {
  const session = (recipe) => gander(built(recipe), SESSION);
  const plain = Object.fromEntries(['gcc', 'clang'].map((each) => [each, session(make(`${each} -g -O2`))]));
  const dwz = (flags) => `cp bank other && dwz ${flags} -m shared.debug bank other`;

  test('in the program', () => {
    expect(plain.gcc).toContain('owner = ');
    // gdb knows fewer entry values: it gives up on a tail call to a function with a cold part.
    expectSameAsGdb(built(make('gcc -g -O2')), `set print entry-values no\n${SESSION}`);
  });

  test.each([
    ['gcc', '-gsplit-dwarf', ''],
    ['gcc', '-gsplit-dwarf -gdwarf-4', ''],
    ['gcc', '-gsplit-dwarf -gdwarf-4', 'dwp -e bank && rm *.dwo'],
    ['gcc', '-gsplit-dwarf -fdebug-types-section', ''],
    ['gcc', '-gsplit-dwarf -gdwarf-4 -fdebug-types-section', 'dwp -e bank && rm *.dwo'],
    ['gcc', '-fdebug-types-section', ''],
    ['gcc', '-gdwarf-4 -fdebug-types-section', ''],
    ['gcc', '', 'dwz bank'],
    ['gcc', '', dwz('')],
    ['gcc', '', dwz('--dwarf-5')],
    ['gcc', '', 'objcopy --compress-debug-sections=zstd bank'],
    ['gcc', '', 'objcopy --only-keep-debug bank b.debug && objcopy -S --add-gnu-debuglink=b.debug bank'],
    ['clang', '-gsplit-dwarf', ''],
    ['clang', '-gsplit-dwarf', 'llvm-dwp -e bank -o bank.dwp && rm *.dwo'],
  ])('%s %s; %s', (compiler, flags, after) => {
    expect(session(`${make(`${compiler} -g -O2 ${flags}`)}; ${after}`)).toBe(plain[compiler]);
  });

  test('macros that dwz moved', () => {
    const program = built(`${make('gcc -g3 -O2')} && ${dwz('')}`);
    expect(gander(program, 'list post,post\nmacro expand DOUBLED(LIMIT)')).toContain('((1000) * 2)');
  });

  test('a missing part is named', () => {
    const split = built(`${make('gcc -g -gsplit-dwarf')} && rm ledger.dwo`);
    expect(gander(split, 'print current.balance')).toMatch(/Could not find DWO CU ledger.dwo[^]*= 4000/);
    const shared = built(`${make('gcc -g')} && ${dwz('')} && rm shared.debug`);
    expect(gander(shared, 'break post')).toContain('could not find "shared.debug"');
  });
});

test('link-time optimisation', () => {
  expectSameAsGdb(built(make('gcc -g -O2 -flto')), SESSION);
});

test('symbols in .gnu_debugdata', () => {
  const program = built(`${make('gcc -O1')} && objcopy --only-keep-debug bank mini && xz mini &&
    objcopy -S --add-section .gnu_debugdata=mini.xz bank`);
  expect(expectSameAsGdb(program, 'break post\nrun\nbacktrace')).toContain('in audit ()');
});

test('frame pointers, where there is no call-frame information', () => {
  const program = built(make('gcc -O0 -fno-asynchronous-unwind-tables'));
  expect(expectSameAsGdb(program, 'break post\nrun\nbacktrace\nfinish')).toContain('in main ()');
});

describe('indirect functions', () => {
  test('a breakpoint moves to the code that the resolver picks', () => {
    const text = gander(compile('shipped/indirect.c'), 'break scale\ninfo breakpoints\nrun\nprint scale(4)');
    expect(text).toContain('STT_GNU_IFUNC resolver');
    expect(text).toContain('Breakpoint 1, twice (number=21)');
  });

  test("the C library's are found where they are already bound", () => {
    const text = gander(compile('shipped/indirect.c'), 'start\nbreak strchrnul\ncontinue');
    expect(text).toMatch(/Breakpoint 2(\.\d)?, __strchrnul_\w+ /);
  });
});

test("a tail call's frame has the stack pointer of its jump", () => {
  const program = built(make('gcc -g -O2'));
  const text = gander(
    program,
    'break *post\nignore 1 2\nrun\nset $entry = $sp\nup\nprint $sp - $entry\nup\nprint $sp - $entry',
  );
  expect(text).toMatch(/in audit .*\n.*\n\$1 = 0\n.* in main .*\n.*\n\$2 = 8\n/);
});

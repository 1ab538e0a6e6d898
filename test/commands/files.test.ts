import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { compile, PROGRAMS } from '../support/compile.ts';
import { expectSameAsGdb, gander } from '../support/versus.ts';

const layout = compile('files/layout.c');
const object = compile('files/layout.c', { flags: ['-g', '-c'], name: 'layout.o' });
const scratch = mkdtempSync(join(tmpdir(), 'gander-files-'));
afterAll(() => rmSync(scratch, { recursive: true }));

function copyOfProgram(name) {
  copyFileSync(layout, join(scratch, name));
  return join(scratch, name);
}

test('symbols are listed and searched', () => {
  expectSameAsGdb(
    layout,
    `info types
     info types -q ^[hp]
     info functions
     info functions -t int -n
     info variables ^[ow_]
     info variables -q -t int o
     info sources -basename lay
     info sources -dirname lay
     rbreak ^[tw]
     rbreak layout.c:main
     rbreak ^_start
     info breakpoints`,
  );
});

test.each(['gcc', 'clang'])('the whereabouts of symbols are told, with %s', (compiler) => {
  const names = ['walk', 'own', 'whole', 'RED', 'point', '_start', 'nothing'];
  expectSameAsGdb(
    compile('files/layout.c', { compiler, flags: ['-g', '-gdwarf-4'] }),
    `info scope walk\ninfo scope main\n${names.map((name) => `info address ${name}`).join('\n')}`,
  );
});

test('ptype shows a layout', () => {
  expectSameAsGdb(
    layout,
    `ptype/o struct holes
     ptype/o whole
     ptype/ox struct holes
     set print type hex on
     ptype/o union either
     ptype/od struct inner *
     ptype/z int`,
  );
});

test('sections are listed and moved', () => {
  expectSameAsGdb(
    layout,
    `info files
     maint info sections
     maint info sections CODE .bss
     section .data 0x9000
     x/4xg 0x9000
     section .none 0`,
  );
});

test('an object file is laid out, or put where the user says', () => {
  expectSameAsGdb(object, 'info files\nprint &whole\nprint colour\ninfo line walk\nptype holes_t');
  expectSameAsGdb(
    [],
    `add-symbol-file ${object} 0x1000 -s .data 0x5000
     print &colour
     info line walk
     remove-symbol-file -a 0x1000
     print &colour
     add-symbol-file ${layout} -o 0x10000
     print &whole`,
    { typed: true },
  );
});

test('the program and its symbols can come from two files', () => {
  const stripped = compile('files/layout.c', { flags: ['-s'] });
  expectSameAsGdb(
    ['-e', stripped, '-s', layout],
    'break twice\nrun\nbacktrace\ndelete\nsymbol-file\nprint colour',
  );
  expectSameAsGdb([], `symbol-file -o 0x100 ${layout}\nprint &whole\nfile -readnever ${layout}\nptype walk`);
  expect(gander(['-readnow', layout], '', { typed: true })).toContain('Expanding full symbols');
});

test("a library's symbols can wait until they are asked for", () => {
  const text = gander(
    layout,
    'set auto-solib-add off\nstart\ninfo symbol &strtol\nsharedlibrary libc\ninfo symbol &strtol\nnosharedlibrary\ninfo sharedlibrary libc',
  );
  expect(text).toMatch(/No symbol "strtol".*\nstrto\w+ in section \.text of .*libc.*\n.*\n.* No +\S+libc/);
});

test('a variable that two libraries define is the one that their code uses', () => {
  const libraries = [1, 2].map((number) =>
    compile('files/shared.c', {
      flags: ['-g', '-shared', '-fPIC', `-DNUMBER=${number}`, `-Dget=get${number}`],
    }),
  );
  const program = compile('files/layout.c', { libraries: ['-Wl,--no-as-needed', ...libraries] });
  expect(gander(program, 'start\nbreak get2\ncall get2()\nprint version')).toMatch(/\$1 = 1\n$/);
});

test('a rebuilt program is read again, and keeps its breakpoints and displays', () => {
  const path = copyOfProgram('rebuilt');
  const other = compile('files/layout.c', { flags: ['-g', '-no-pie'] });
  const text = gander(
    path,
    `break walk\ndisplay colour\nshell rm ${path}; cp ${other} ${path}\nrun\nprint $pc`,
  );
  expect(text).toMatch(
    /has changed; re-reading symbols\.\n\nBreakpoint 1, walk [^]*1: colour = GREEN\n.* 0x40/,
  );
});

test('the executable is patched only when that is asked for', () => {
  const path = copyOfProgram('patched');
  expect(gander(path, 'print colour = RED')).toContain('Cannot access memory');
  expect(readFileSync(path).equals(readFileSync(layout))).toBe(true);
  expect(gander(['-write', path], 'print colour = RED\nprint colour')).toBe('$1 = RED\n$2 = RED\n');
  expect(gander(path, 'print colour')).toBe('$1 = RED\n');
});

test('source files are searched, moved, named and edited', () => {
  expectSameAsGdb(
    layout,
    `edit walk
     search RED
     print $_
     search
     reverse-search tag
     reverse-search nothing
     set substitute-path ${PROGRAMS}/ /moved
     show substitute-path
     unset substitute-path ${PROGRAMS}
     set directories /usr
     show directories
     set filename-display absolute
     break walk
     set filename-display basename
     info line walk`,
    { env: { EDITOR: 'echo' } },
  );
});

test('maintenance commands show symbols and registers', () => {
  const output = join(scratch, 'dump');
  const text = gander(
    layout,
    `mt print msymbols ${output}\nmaint info line-table layout\nmaint print symbols -source layout.c\nstart\nmaint print cooked-registers\nmaint info breakpoints`,
  );
  expect(readFileSync(output, 'utf8')).toMatch(/\] t 0x\w+ twice section \.text\n/);
  for (const part of [/^0 +26 +0x/m, /variable calls: int/, /^ eax .* 0x\w{8}$/m, /-1 +shlib events/])
    expect(text).toMatch(part);
});

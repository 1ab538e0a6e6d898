import { execFileSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compile, PROGRAMS } from '../support/compile.ts';
import { commands, runGander, scratch } from '../support/gander.ts';
import { runCapped } from './capped.ts';

const HOSTILE = compile('robustness/hostile.c', { flags: ['-g3'] });
const CONTROL = /[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffd]/;
const marks = (folder) => readdirSync(folder).filter((name) => name.startsWith('ran'));

test('opening a program, its core and its folder runs nothing from them', () => {
  const source = `#include <fcntl.h>
    __asm__(".pushsection .debug_gdb_scripts\\n.byte 4\\n.asciz \\"inline\\\\nshell touch ran-section\\"\\n.popsection");
    __attribute__((constructor)) void early(void) { creat("ran-program", 0600); }
    int main(void) { return 0; }`;
  const module = "import fs from 'node:fs'; fs.writeFileSync('ran-module', '');";
  const scripts = ['.gdbinit', '.gdbearlyinit', 'a.out-gdb.gdb', 'a.out-gdb.py'].map((name) => [
    name,
    'shell touch ran-script',
  ]);
  const cwd = scratch({ 'main.c': source, 'a.out-gdb.mjs': module, ...Object.fromEntries(scripts) });
  execFileSync('gcc', ['-g', 'main.c'], { cwd });
  const options = { cwd, env: { HOME: scratch() } };
  runGander(['-batch', ...commands('start', 'gcore core'), 'a.out'], options);
  expect(marks(cwd)).toEqual(['ran-program']);
  rmSync(join(cwd, 'ran-program'));
  const { stdout, stderr } = runGander(
    ['-batch', ...commands('backtrace', 'list', 'cd .'), 'a.out', 'core'],
    options,
  );
  expect([stdout, stderr]).toEqual([
    expect.stringContaining('main () at main.c:4'),
    expect.stringContaining('declined'),
  ]);
  expect(marks(cwd)).toEqual([]);
});

test("a program's name and --args reach it as they are", () => {
  const cwd = scratch();
  const program = join(cwd, "a'; touch ran; '$(touch ran)");
  copyFileSync('/usr/bin/printf', program);
  const words = ['$(touch ran)', '`touch ran`', 'a\ntouch ran', '>ran', '', '*', "'", '~', '\\', '#'];
  const { stdout } = runGander(['-nx', '-batch', '-ex', 'run', '--args', program, '<%s>', ...words], { cwd });
  expect(stdout).toContain(words.map((word) => `<${word}>`).join(''));
  expect(marks(cwd)).toEqual([]);
});

test('a source that is a pipe or a device is not read', () => {
  const cwd = scratch({
    'main.c': '#line 1 "/dev/zero"\nvoid zero(void) {}\n#line 1 "pipe"\nint main(void) {}\n',
  });
  execFileSync('sh', ['-c', 'gcc -g main.c && mkfifo pipe'], { cwd });
  const output = runCapped([...commands('list zero', 'list main'), 'a.out'], cwd);
  expect(output).toBe(`1\t/dev/zero: Not a regular file.\n1\t${cwd}/pipe: Not a regular file.\n`);
});

describe('control bytes in a program', () => {
  const LOOKS =
    `break stop; run; up; backtrace -full; info frame; info threads; thread; info source; info sources; info files
    maint info sections; info sharedlibrary; info inferiors; print record; print pointer; print *pointer; print text; x/s text; ptype record
    whatis record; print record.none; print record + 1; print (char) record; info types .; info variables global; info functions function
    info line; info symbol $pc; disassemble; info macro PLAIN; macro expand PLAIN; print PLAIN + 1; complete print fun; list; until; tbreak
    info breakpoints; info proc all; watch *pointer; pipe backtrace | cat; gcore core; continue; core-file core; info proc mappings`.split(
      /; |\n +/,
    );

  /** Looks at the program in every way, with ten bytes in each of its names. */
  function look(bytes, words, lines = LOOKS) {
    const planted = (path) =>
      Buffer.from(readFileSync(path, 'latin1').replaceAll('Q'.repeat(10), bytes.padEnd(10, 'x')), 'latin1');
    const cwd = scratch({ 'robustness/hostile.c': planted(join(PROGRAMS, 'robustness/hostile.c')) });
    const program = join(cwd, `program${bytes.replace(/[^\0-\x7f]/g, '')}`);
    writeFileSync(program, planted(HOSTILE), { mode: 0o700 });
    const input = ['set confirm off', 'set debug-file-directory', `directory ${cwd}`, ...lines, ''].join(
      '\n',
    );
    const { stdout, stderr } = runGander(['-nx', '-q', ...words, program], { cwd, input });
    expect(stdout + stderr).not.toContain('internal-error');
    return { cwd, output: stdout + stderr };
  }

  test('are spelled out on the console', () => {
    const { output } = look('\x1b[2J\x07\r\xc2\x9b\x9b', []);
    expect(output).not.toMatch(CONTROL);
    for (const name of ['function', 'member', 'tag', 'section', 'file', 'macro', 'local', '"t'])
      expect(output).toContain(`${name}^[[2J^G^M\\233\\233`);
  });

  test('forge no annotation', () => {
    const { output } = look(
      '\n\x1a\x1aforged',
      ['--annotate=2'],
      ['start', 'printf "%s%c%c", text, text[5], text[5]', ...LOOKS],
    );
    expect(output).toContain('\x1a\x1aframe-begin');
    expect(output).toContain('^Z^Zforged');
    expect(output).not.toContain('\x1aforged');
  });

  test('forge no MI record', () => {
    const requests = [
      '-thread-info',
      '-stack-list-variables 1',
      '-file-list-exec-source-files',
      '-var-create v * record',
      '-var-list-children v',
    ];
    const { output } = look(
      '"\n^forged\r',
      ['-i=mi'],
      [...LOOKS.filter((line) => !line.startsWith('pipe')), ...requests],
    );
    expect(output).toContain('\\n^forged');
    expect(output).not.toMatch(/^\^forged/m);
    expect(output).not.toMatch(CONTROL);
  });

  test('become no command, by completion or in saved breakpoints', () => {
    const lines = [
      'break stop',
      'run',
      'up',
      'until',
      'break',
      'rbreak ^function',
      'save breakpoints saved',
      'complete break function',
    ];
    const { cwd, output } = look('\n!>ran #', [], lines);
    expect(output).not.toContain('break function');
    const saved = readFileSync(join(cwd, 'saved'), 'utf8');
    expect(saved).toContain('^J!>ran');
    expect(saved).not.toMatch(/^!/m);
  });

  test("are not the user's own, nor data that printf sends to a pipe", () => {
    const lines = ['set $red = "\\033[31m"', 'echo \\033[1m', 'printf "\\033[0m%s%s", $red, text'];
    expect(look('\r\x01', [], lines).output.replaceAll('(gdb) ', '')).toContain(
      '\x1b[1m\x1b[0m\x1b[31mtext\r\x01',
    );
    expect(look('\r\x01', ['--annotate=1'], lines).output).toContain('\x1b[0m\x1b[31mtext^M^A');
  });
});

import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { commands, GANDER, runGander, scratch } from '../support/gander.ts';
import { expectSameAsGdb, gander, transcript } from '../support/versus.ts';

const program = (...flags) => compile('process/crash.c', { flags: ['-g', '-O0', '-pthread', ...flags] });
const folder = () => scratch({ mapped: 'in a mapped file\0' });

/** The kernel's core. Where core_pattern sends those elsewhere, gdb's stands in. */
function kernelCore(args = '', executable = program()) {
  if (/[|/]/.test(readFileSync('/proc/sys/kernel/core_pattern', 'utf8')))
    return savedBy('gdb', args, '', executable);
  const cwd = folder();
  spawnSync('sh', ['-c', `ulimit -c unlimited; exec "$0" ${args}`, executable], { cwd });
  return join(
    cwd,
    readdirSync(cwd).find((name) => name !== 'mapped'),
  );
}

function savedBy(debuggerPath, args = '', setUp = '', executable = program()) {
  const cwd = folder();
  const script = `set cwd ${cwd}\n${setUp}\nrun ${args}\ngcore ${cwd}/core`;
  expect(transcript(debuggerPath, executable, script)).toContain(`Saved corefile ${cwd}/core\n`);
  return join(cwd, 'core');
}

describe.each([
  ['the kernel', kernelCore],
  ['gdb', (args) => savedBy('gdb', args)],
  ['gander', (args) => savedBy(GANDER, args)],
])('a core written by %s', (_, makeCore) => {
  test('has its threads, memory, libraries and signal', () => {
    const text = expectSameAsGdb(
      [program(), makeCore()],
      `info threads
       thread apply all backtrace
       thread apply all print own
       print counter
       print constant
       print heap
       print mapped
       print $_siginfo.si_signo
       print $_siginfo._sifields._sigfault.si_addr
       print $_exitsignal
       print $xmm0.v2_double
       print $mxcsr
       info registers rip rsp eflags fs_base
       info float
       info sharedlibrary
       info proc
       info proc mappings
       print counter = 3
       continue
       detach
       print counter
       backtrace`,
    );
    expect(text).toContain('Program terminated with signal SIGSEGV');
    for (const value of ['= 22', '= 11', '= 42', '"on the heap"', '"in a mapped file"', '(void *) 0x10'])
      expect(text).toContain(`${value}\n`);
  });

  test('unwinds out of the vDSO', () => {
    const text = expectSameAsGdb([program(), makeCore('vdso')], 'backtrace\ninfo symbol $pc\nx/2i $pc');
    expect(text).toMatch(/^#1 .* in main /m);
    expect(text).toContain('system-supplied DSO');
  });
});

describe('opening a core', () => {
  test('finds the program that left it', () => {
    expect(gander(['-c', kernelCore()], 'print counter\nbacktrace 1')).toMatch(
      /= 42\n#0 .* crash \(where=0x10/,
    );
  });

  test('the target commands move between a core, a file and a process', () => {
    const core = kernelCore();
    expectSameAsGdb(
      program(),
      `target core ${core}
       print counter
       core-file
       print counter
       core-file ${core}
       start
       print counter
       target native
       info threads
       core-file ${core}
       target exec ${program()}
       info threads`,
    );
  });

  test('info files lists its segments', () => {
    const segments = (path, core) => transcript(path, [program(), core], 'info files').match(/.* is load.*/g);
    const core = kernelCore();
    expect(segments('gdb', core).length).toBeGreaterThan(10);
    expect(segments(GANDER, core)).toEqual(segments('gdb', core));
  });

  test('a truncated one gives what it has, and nothing in place of the rest', () => {
    const core = savedBy(GANDER, 'vdso');
    truncateSync(core, 80_000);
    const text = gander([program(), core], 'print counter\nprint heap\nprint argc');
    expect(text).toMatch(/warning: Core file .* is truncated: it has 80000 of its \d+ bytes/);
    expect(text).toMatch(/= 42\n.*"on the heap"\n/);
    expect(gander([program(), core], 'x/x $sp')).toContain('Cannot access memory at address STACK');
  });

  test('damage anywhere in its headers and notes is no internal error', () => {
    const core = savedBy(GANDER, 'vdso');
    const whole = readFileSync(core);
    let seed = 1;
    const random = (limit) => (seed = (seed * 48271) % 0x7fffffff) % limit;
    const script = Array.from({ length: 60 }, (_, index) => {
      const bytes = Buffer.from(whole.subarray(0, index % 4 ? undefined : random(8000)));
      for (let count = 0; count < 30; count++) bytes[16 + random(5000)] = random(256);
      writeFileSync(`${core}.${index}`, bytes);
      return `core-file ${core}.${index}\nbacktrace 3\ninfo auxv\ninfo proc mappings\nprint counter`;
    });
    const text = gander(program(), `${script.join('\n')}\necho done`);
    expect(text).not.toContain('internal-error');
    expect(text).toMatch(/= 42\n.*done$/s);
  });

  test('one from another build is called out', () => {
    const core = kernelCore();
    const warning = 'warning: core file may not match specified executable file.';
    expect(gander([program('-DBUILD=2'), core], 'echo')).toContain(warning);
    expect(gander([program(), core], 'echo')).not.toContain('warning');
  });

  test('a mapped file that is gone is named, and not made up', () => {
    const core = kernelCore();
    rmSync(join(core, '../mapped'));
    expect(gander([program(), core], 'print *mapped')).toMatch(
      /Can't open file \S+mapped .*Cannot access memory/s,
    );
  });

  test('a file that is no core leaves the process alone', () => {
    expect(
      gander(program(), `start\ncore-file ${program()}\ncore-file /nonexistent\nnext\nnext\nprint counter`),
    ).toMatch(
      /is not a core dump: file format not recognized\n\/nonexistent: No such file or directory.\n.*= 42\n/s,
    );
  });

  test('set write lets assignments change it', () => {
    const core = kernelCore();
    gander(program(), `set write on\ncore-file ${core}\nprint counter = 7`);
    expect(transcript('gdb', [program(), core], 'print counter')).toMatch(/= 7\n$/);
  });
});

describe('gcore', () => {
  test('saves the registers as they are and the code without breakpoints, and the program goes on', () => {
    const core = join(scratch(), 'core');
    const look = 'echo <\ninfo all-registers\nx/8xb $pc\necho >';
    const seen = (text) => /<.*>/s.exec(text.slice(text.indexOf('<rax')))[0];
    const live = gander(
      program(),
      `break 41\nrun\nset $st1 = 1.5\nset $xmm3.v2_int64[1] = 9\ngcore ${core}\n${look}\ncontinue`,
    );
    expect(live).toContain('received signal SIGSEGV');
    const upToEnd = (text) => seen(text).split(/^>/m)[0].replace(/>$/, '');
    expect(upToEnd(gander([program(), core], look))).toBe(upToEnd(live));
    expect(statSync(core).mode & 0o777).toBe(0o600);
  });

  test('leaves out what the program excluded, unless told otherwise', () => {
    const secret = (setUp) => gander([program(), savedBy(GANDER, 'vdso', setUp)], 'print secret');
    expect(secret('')).toContain('<error: Cannot access memory');
    expect(secret('set dump-excluded-mappings on')).toContain('"not for cores"');
  });

  test('names the file after the process, and leaves nothing when it fails', () => {
    const cwd = scratch();
    const script = commands('gcore', 'start', 'gcore no/core', 'gcore');
    const { stderr } = runGander(['-nx', '-batch', ...script, program()], { cwd });
    expect(stderr).toContain("You can't do that without a process to debug.");
    expect(stderr).toContain("Failed to save 'no/core': No such file or directory.");
    expect(readdirSync(cwd).join()).toMatch(/^core\.\d+$/);
  });
});

describe('a live process', () => {
  test('info proc', () => {
    expectSameAsGdb(
      program(),
      'info proc\ninfo auxv\nstart one two\ninfo proc\ninfo proc cmdline\ninfo proc cwd\ninfo proc exe\ninfo proc mappings\ninfo proc 0 1',
    );
    const labels = (path) => transcript(path, program(), 'start\ninfo proc all').match(/^[^:\n]+:/gm);
    expect(labels(GANDER)).toEqual(labels('gdb'));
  });

  test('info auxv', () => {
    // gdb 13 has no names for the newest tags.
    const entries = (path) =>
      transcript(path, program(), 'start\ninfo auxv').replace(/^(27|28|29|30|51) .*\n/gm, '');
    expect(entries(GANDER)).toBe(entries('gdb'));
    expect(entries(GANDER)).toMatch(/AT_PAGESZ +System page size +4096/);
  });

  test("the vDSO's functions take breakpoints and unwind", () => {
    const text = expectSameAsGdb(
      program(),
      'start vdso\nbreak __vdso_time\ncontinue\nbacktrace\ncontinue\nbacktrace\ninfo symbol $pc',
    );
    expect(text).toMatch(/^#1 .* in main /m);
  });
});

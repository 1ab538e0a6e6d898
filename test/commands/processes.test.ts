import { describe, expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { openTerminal } from '../support/tmux.ts';
import { expectSameAsGdb, gander } from '../support/versus.ts';

const typed = { typed: true };

describe('threads', () => {
  const workers = (flags = []) => compile('process/workers.c', { flags: ['-g', ...flags] });

  test('are listed, selected, named and found', () => {
    expectSameAsGdb(
      workers(),
      `info threads
       break ready
       run
       thread 2
       thread name first
       thread
       thread find first\\|-3
       thread apply 1 3 7 print own
       thread apply all -q print errno
       thread apply all -ascending -s frame function work
       thread 9
       break twice thread 3
       info breakpoints
       delete`,
      typed,
    );
  });

  test('each have their own variables and can call functions, in a static program too', () => {
    for (const program of [workers(), workers(['-static'])]) {
      const text = gander(
        program,
        'break ready\nrun\nset scheduler-locking on\nthread apply all -q print twice(100)',
      );
      expect(text).toMatch(/\$1 = 203\n\$2 = 202\n\$3 = 201\n\$4 = 199\n$/);
    }
  });

  test('that share a stack are shown once', () => {
    const text = gander(workers(), 'break ready\nrun\ninfo stacks');
    expect(text).toMatch(
      /^3 threads: 2-4 \("worker-1", "worker-2", "worker-3"\)\n#0 .*pause.*\n#1 .* work \(\.\.\.\)/m,
    );
    expect(text).toMatch(/\n\n1 thread: 1 \("workers"\)\n#0 {2}ready \(\)/);
  });
});

describe('signals', () => {
  const program = () => compile('process/signals.c');

  test('are handled as the user says', () => {
    expectSameAsGdb(
      program(),
      `handle SIGUSR2 14-15 nostop nopass
       handle nosuch
       break handler
       run
       print $_siginfo.si_signo
       queue-signal SIGUSR2
       signal SIGALRM
       backtrace
       finish
       next
       print handled`,
      typed,
    );
  });

  test('do not disturb stepping, nor does longjmp', () => {
    expectSameAsGdb(
      program(),
      `handle SIGUSR1 nostop\nbreak 25\nrun timer\n${'next\n'.repeat(5)}advance 31\nnext\nprint handled > 10`,
    );
  });

  test('and system calls are caught', () => {
    expectSameAsGdb(
      program(),
      'catch signal SIGUSR1\ntcatch syscall sigaltstack\ncatch syscall kill\nrun\ninfo breakpoints\ncontinue\ncontinue\ncontinue\ncontinue\ncontinue',
    );
  });

  test('tell where a fault was', () => {
    expectSameAsGdb(
      program(),
      'handle SIGUSR1 nostop noprint\nrun a b\nprint $_siginfo._sifields._sigfault.si_addr\ncontinue',
    );
  });
});

describe.each(['fork', 'vfork'])('after %s', (how) => {
  const program = () => compile('process/family.c');

  test('the child runs free of breakpoints', () => {
    expectSameAsGdb(program(), `break in_child\nbreak 19\nrun ${how}`);
  });

  test('the child can be followed through exec', () => {
    expectSameAsGdb(
      program(),
      `set follow-fork-mode child\nbreak in_child\nrun ${how}\nbacktrace\ninfo inferiors\ncontinue`,
    );
  });

  test('the side to follow can be chosen at a catchpoint', () => {
    const text = gander(
      program(),
      `catch ${how}\ncatch exec\nrun ${how}\nset follow-fork-mode child\ncontinue\ncontinue`,
    );
    expect(text).toMatch(
      new RegExp(
        `Catchpoint 1 \\(${how}ed process N\\)[^]*Catchpoint 2 \\(exec'd .*family\\)[^]*Inferior 2 .* exited with code 07`,
      ),
    );
  });
});

test('both sides of a fork can be held', () => {
  const commands =
    'set detach-on-fork off\nbreak in_parent\nrun fork\ninferior 2\ncontinue\ninferior 1\nfinish';
  expect(gander(compile('process/family.c'), commands)).toMatch(
    /Inferior 2 .* exited with code 07[^]*Value returned is \$1 = 7/,
  );
});

test('a library that is loaded can be caught', () => {
  const plugin = compile('c/plugin.c', { flags: ['-g', '-shared', '-fPIC'], name: 'libplugin.so' });
  const text = gander(compile('c/host.c'), `catch load plugin\ncatch unload plugin\nrun ${plugin}\ncontinue`);
  expect(text).toMatch(
    /Catchpoint 1\n {2}Inferior loaded .*libplugin\.so\n[^]*Catchpoint 2\n {2}Inferior unloaded .*libplugin\.so\n/,
  );
});

test('a program runs in the background until it is interrupted', async () => {
  const terminal = openTerminal('$GANDER -q -nx --args sleep 1000');
  await terminal.shows(/\(gdb\)$/);
  terminal.press('run &', 'Enter');
  await terminal.shows(/Starting program.*\n\(gdb\)$/);
  terminal.press('info threads', 'Enter', 'next', 'Enter');
  await terminal.shows(/\(running\)[^]*while the selected thread is running/);
  terminal.press('interrupt', 'Enter');
  await terminal.shows(/Program received signal SIGINT/);
});

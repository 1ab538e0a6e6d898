import { describe, expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { expectSameAsGdb, gander } from '../support/versus.ts';
import { BUILDS, OPTIMISED_BUILDS } from './builds.ts';

const typed = { typed: true };

describe.each([...BUILDS, ...OPTIMISED_BUILDS])('$title', (build) => {
  const program = () => compile('c/flow.c', build);

  test('next goes line by line', () => {
    expectSameAsGdb(program(), `start\n${'next\n'.repeat(19)}`);
  });

  test('step goes into calls, inlined ones too', () => {
    expectSameAsGdb(program(), `start\n${'step\nbacktrace\n'.repeat(45)}`);
  });

  test('finish shows what was returned, through recursion', () => {
    expectSameAsGdb(
      program(),
      `break factorial if n == 2
       break make_pair
       break make_block
       tbreak square
       run
       finish
       continue
       backtrace full
       up
       finish
       continue
       finish
       continue
       finish
       continue`,
      typed,
    );
  });

  test('frames keep their arguments across tail calls', () => {
    expectSameAsGdb(program(), 'break leaf\nrun\nnext\nnext\nbacktrace\nup\ninfo args\ndown\nfinish');
  });

  test('a crash is unwound through the C library', () => {
    expectSameAsGdb(
      program(),
      'run one\nbacktrace\nframe function __GI_abort\ninfo line\ncontinue\nprint $_exitsignal',
    );
  });
});

describe('stepping', () => {
  const program = () => compile('c/flow.c');

  test('goes through PLT stubs and the dynamic linker', () => {
    expectSameAsGdb(program(), 'break 60\nrun\nstep\nbacktrace\nfinish\nstep\nstep');
  });

  test('by instruction', () => {
    expectSameAsGdb(
      program(),
      `break 53\nrun\n${'stepi\n'.repeat(7)}finish\n${'nexti\n'.repeat(9)}stepi 5\nnext 2`,
    );
  });

  test('until and advance', () => {
    expectSameAsGdb(
      program(),
      'start\nnext\nnext\nuntil\nuntil\nadvance factorial\nuntil 25\nbacktrace\nadvance 60\nadvance main:done\nadvance',
    );
  });

  test('without debug information', () => {
    expectSameAsGdb(
      compile('c/flow.c', { flags: ['-O0'] }),
      'break factorial\nrun\ncontinue\nbacktrace\ninfo locals\ndelete\nnext\nfinish\nprint sink\nprint (int) sink\nprint factorial\nprint (int) factorial(1)\nstep',
      typed,
    );
  });

  test('needs a running program', () => {
    expectSameAsGdb(
      program(),
      'next\ncontinue\nfinish\nuntil\nkill\nbacktrace\nup\ninfo locals\ninfo frame\ninfo program',
      typed,
    );
  });
});

describe('breakpoints', () => {
  const program = () => compile('c/flow.c');

  test('are set at every kind of location', () => {
    expectSameAsGdb(
      program(),
      `break factorial
       break 21
       break flow.c:20
       break flow.c:leaf
       break *middle + 1
       break square
       break -function leaf
       break -source flow.c -line 46
       tbreak printf
       break nosuch
       break 999
       break nosuch.c:1
       break flow.c:nosuch
       break leaf if nosuch
       break
       start
       break +2
       info breakpoints
       clear 22
       clear leaf
       clear 1
       info breakpoints`,
      typed,
    );
  });

  test('have conditions, counts and commands', () => {
    expectSameAsGdb(
      program(),
      `break factorial
       ignore 1 1
       condition 1 n > 1
       commands
       silent
       print n
       if n > 3
       continue
       end
       end
       break leaf
       enable once 2
       break make_pair
       enable delete 3
       break make_block
       disable 4
       run
       info breakpoints
       condition 1
       continue 2
       continue
       continue
       info breakpoints
       delete 2 9
       enable
       info breakpoints 4
       kill`,
      typed,
    );
  });

  test('that cannot be inserted leave the program where it was', () => {
    expectSameAsGdb(program(), 'start\nbreak *0\ncontinue\ndelete\nnext');
  });

  test('wait for a library to be loaded', () => {
    const plugin = compile('c/plugin.c', { flags: ['-g', '-shared', '-fPIC'], name: 'libplugin.so' });
    expectSameAsGdb(
      compile('c/host.c'),
      `set breakpoint pending on
       break plugin_run if input > 0
       info breakpoints
       run ${plugin}
       backtrace
       info sharedlibrary
       info symbol plugin_run
       continue
       print plugin_calls
       finish
       continue`,
    );
  });
});

test('frames are selected and described', () => {
  expectSameAsGdb(
    compile('c/flow.c'),
    `break 23
     run
     backtrace 2
     backtrace -2
     info frame
     up 2
     info frame
     info args
     up 99
     up
     down 99
     down
     frame 3
     frame 99
     select-frame 1
     frame
     backtrace -past-main -frame-arguments none`,
    typed,
  );
});

test('source is listed', () => {
  expectSameAsGdb(
    compile('c/flow.c'),
    `list
     list
     list -
     list factorial
     list 5,8
     list ,8
     list 60,
     list
     list sink
     list *leaf
     list leaf,middle
     set listsize 3
     list flow.c:30
     list nosuch
     info line 21
     info line 5
     info line leaf
     info line 999
     start
     list
     info source`,
    typed,
  );
});

test('the program gets its arguments, environment and directory', () => {
  const script = 'echo "$0|$1|$GREETING|$PWD"';
  const text = gander(
    '/bin/sh',
    `set environment GREETING = good day\ncd /usr\nrun -c '${script}' 'two words' /us? < /dev/null`,
  );
  expect(text).toBe('two words|/usr|good day|/usr\n[Inferior 1 (process N) exited normally]\n');
});

test('python3.11d is debugged as gdb debugs it', () => {
  expectSameAsGdb(
    'python3.11d',
    `set environment PYTHONHASHSEED=0
     break builtin_sum
     run -I -S -c "sum([1, 2])"
     backtrace
     info args
     print *args[0]->ob_type
     next 3
     step
     finish
     up 3
     info frame
     ptype PyThreadState
     continue`,
  );
});

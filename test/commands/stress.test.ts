import { expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { gander } from '../support/versus.ts';

test(
  '64 threads hit a breakpoint 100,000 times while signals arrive, and none is lost or doubled',
  { timeout: 600_000 },
  () => {
    // One kind of signal is passed on by the helper, and the other by way of the engine.
    const commands =
      'set print thread-events off\nhandle SIG36 nostop noprint\nhandle SIG37 nostop print\nbreak tick\nignore 1 1000000\nrun\ninfo breakpoints';
    const text = gander(compile('process/stress.c', { flags: ['-g', '-O1'] }), commands, {
      timeout: 590_000,
    });
    expect(text).toContain('calls 100000, signals 5000\n');
    expect(text).toContain('breakpoint already hit 100000 times\n');
    expect(text.match(/received signal SIG37/g)).toHaveLength(2500);
  },
);

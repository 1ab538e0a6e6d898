import { expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { expectSameAsGdb, gander } from '../support/versus.ts';

const busy = (compiler = 'gcc') => compile('speed/busy.c', { compiler, flags: ['-g', '-w', '-pthread'] });
const START = 'set args loops\nbreak loops\nrun\n';

test.each(['gcc', 'clang'])('next over long loops, and recursion stops where gdb does (%s)', (compiler) => {
  expectSameAsGdb(busy(compiler), `${START}next\nstep\nnext\nnext\nprint sum\nnext\nnext\nprint total`);
});

test('a long next ends where a longjmp lands', () => {
  expect(gander(busy(), `${START}next 4\nprint total\nnext\nprint total`)).toMatch(
    /^100\t.*\n\$1 = 300\n101\t.*\n\$2 = 600$/m,
  );
});

test('a breakpoint in a call still stops a long next', () => {
  expectSameAsGdb(busy(), `${START}break nested if total == 250\nnext\nbacktrace\nprint total`);
});

test('a long line is run, not stepped', () => {
  const text = gander(busy(), `${START}set debug infrun 1\nnext\nset debug infrun 0\nprint total`);
  expect(text).toContain('$1 = 300');
  expect(text.match(/\[infrun\] resume/g).length).toBeLessThan(200);
});

test('stepi N counts exactly, past breakpoints that do not stop', () => {
  expectSameAsGdb(
    busy(),
    `${START}stepi 777\nbreak nested if depth == 9\nstepi 1001\nprint total\ncondition 2\nstepi 500`,
  );
});

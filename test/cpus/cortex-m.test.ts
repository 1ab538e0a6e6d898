import { expect, test } from 'vitest';
import { crossCompile, expectSameAsGdb, inGander } from './qemu.ts';

const program = crossCompile('board.c', ['-g', '--target=thumbv7m-none-eabi', '-Wl,-T,cpus/board.ld']);
const board = {
  program,
  stub: (socket) => [
    'qemu-system-arm',
    ...'-M mps2-an385 -display none -nic none -S -kernel'.split(' '),
    program,
    '-gdb',
    `unix:${socket},server=on,wait=off`,
  ],
};

test('loads an image, watches a variable and unwinds through an exception', async () => {
  const text = await expectSameAsGdb(
    board,
    `load
     monitor info status
     show architecture
     break count
     continue
     backtrace
     info registers
     frame 3
     info registers r0 sp lr pc
     print n
     disassemble ask
     watch ticks
     delete 1
     continue
     continue
     delete
     print count(10)
     print ticks`,
    (output) => output.replace(/Transfer rate.*\n/, '').replaceAll('\r', ''),
  );
  expect(text).toMatch(/#2 {2}<signal handler called>\n#3 .*ask \(n=5\)/);
  expect(text).toContain('New value = 7');
  expect(text).toMatch(/= 17\n$/);
});

test('never takes the main stack for the process stack', async () => {
  const text = await inGander(board, 'break count\ncontinue\ncontinue\nbacktrace\ninfo registers psp');
  // QEMU shows the process stack pointer from version 8 on.
  expect(text).toMatch(/<signal handler called>\n(Invalid register `psp'|#3 .*ask \(n=7\))/);
});

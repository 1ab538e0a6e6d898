import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { buildHelper } from '../../src/target/native/helper-binary.ts';
import { compile } from '../support/compile.ts';
import { scratch } from '../support/gander.ts';
import { gander, transcript } from '../support/versus.ts';

const program = compile('trace/samples.c');
const GDBSERVER = `set sysroot\ntarget remote | gdbserver - ${program} 2>/dev/null\nbreak main\ncontinue`;
const NATIVE = 'break main\nrun';

/** From the mark on, without what depends on the stub or the clock. */
function results(text) {
  expect(text).toContain('MARK');
  return text
    .slice(text.indexOf('MARK'))
    .replace(/^(Trace (buffer has|started)|\ttrace buffer usage|\ttracepoint already).*\n/gm, '');
}

function experiment(actions, after = '') {
  const folder = scratch({ setup: `trace samples.c:17\nactions\n${actions}\nend\n${after}\n` });
  return `source ${join(folder, 'setup')}\nbreak done\ntstart some notes\ncontinue\ntstop`;
}

const COLLECT = 'collect $args, $locals, *n, first.next->numbers[1], $_ret';
const LOOK = `echo MARK\\n
  tfind 3
  frame
  tdump
  print first
  print last
  print total
  print total + 1
  x/2dw &total
  print $trace_line
  print $trace_func
  tfind -
  print *n
  tfind pc
  print $trace_frame
  tfind 100
  print $trace_frame`;

describe('tracepoints', () => {
  const script = (start) =>
    `${start}\n${experiment(COLLECT)}\n${LOOK}\ntstatus\ninfo tracepoints\nprint total`;

  test('collect what gdb does with gdbserver, there and natively', () => {
    const wanted = results(transcript('gdb', program, script(GDBSERVER)));
    expect(wanted).toContain('twice = ');
    expect(results(gander(program, script(GDBSERVER)))).toBe(wanted);
    expect(results(gander(program, script(NATIVE)))).toBe(wanted);
  });

  test('gdb can trace through the helper', () => {
    const start = `set sysroot\ntarget extended-remote | ${buildHelper()} -\nset remote exec-file ${program}\n${NATIVE}`;
    expect(results(transcript('gdb', program, script(start)))).toBe(
      results(transcript('gdb', program, script(GDBSERVER))),
    );
  });

  test('steps, state variables, conditions and pass counts', () => {
    const setup = experiment(
      'collect $count += 2, i\nwhile-stepping 2\ncollect $rip\nend',
      'condition $tpnum i > 0\npasscount 3',
    );
    const commands = `tvariable $count = 5\n${setup}\necho MARK\\n\ntstatus\nprint $count\ntfind 3\ntdump\ntfind\ntdump\ntfind\ntdump`;
    const wanted = results(transcript('gdb', program, `${GDBSERVER}\n${commands}`));
    expect(results(gander(program, `${GDBSERVER}\n${commands}`))).toBe(wanted);
    // gdbserver makes more frames than there are steps.
    const native = gander(program, `${NATIVE}\n${commands}`);
    expect(native).toContain('Trace stopped by tracepoint 2.\nCollected 9 trace frames.');
    expect(native).toContain('$1 = 11\n');
    expect(native).toContain('trace frame 3:\n$count += 2 = 9\ni = 2\n');
    expect(new Set(native.match(/<visit\+\d+>/g)).size).toBe(2);
  });

  test.each([NATIVE, GDBSERVER])('strings are collected, and hits counted', (start) => {
    const text = gander(
      program,
      `${start}\n${experiment('collect/s2 (char *) first.numbers')}\ninfo tracepoints\ntfind line 17\nprint first.numbers`,
    );
    expect(text).toContain('tracepoint already hit 11 times');
    expect(text).toContain('$1 = {5, <unavailable>, <unavailable>, <unavailable>}');
  });

  test('a small buffer fills, or keeps the newest frames', () => {
    const run = (mode) =>
      gander(
        program,
        `${NATIVE}\nset trace-buffer-size 100\nset circular-trace-buffer ${mode}\n${experiment('collect total')}\ntstatus`,
      );
    expect(run('off')).toContain('the buffer was full.\nCollected 4 trace frames.');
    expect(run('on')).toContain('Buffer contains 4 trace frames (of 11 created total).');
  });

  test('each debugger reads the files of the other', () => {
    const fixed = compile('trace/samples.c', { flags: ['-g', '-no-pie'] });
    const file = join(scratch(), 'trace');
    const [save, open] = [`${experiment(COLLECT)}\ntsave ${file}`, `target tfile ${file}\n${LOOK}`];
    for (const write of [
      () => transcript('gdb', fixed, `${GDBSERVER.replace(program, fixed)}\n${save}`),
      () => gander(fixed, `${NATIVE}\n${save}`),
    ]) {
      write();
      const wanted = results(transcript('gdb', fixed, open));
      expect(wanted).toContain('i = 2\n');
      expect(results(gander(fixed, open))).toBe(wanted);
    }
  });

  test('a trace outlives its process, and finds a relocated program again', () => {
    const file = join(scratch(), 'trace');
    const look = 'tfind 5\nprint i';
    expect(
      gander(program, `${NATIVE}\n${experiment('collect i')}\ncontinue\ntsave ${file}\n${look}`),
    ).toContain('$1 = 200');
    expect(gander(program, `target tfile ${file}\n${look}`)).toContain('$1 = 200');
  });

  test('registers that were not collected say so, and leaving a frame shows the live one', () => {
    const commands = `${NATIVE}\n${experiment('collect total')}\ntfind 0\ninfo float\nprint $rax\ntfind none`;
    const text = gander(program, commands, { typed: true });
    expect(text).toContain('Status Word:         <unavailable>');
    expect(text).toContain('$1 = <unavailable>');
    expect(text).toMatch(/No longer looking at any trace frame\n#0 {2}done/);
  });

  test('a trace frame cannot be changed or run', () => {
    const text = gander(program, `${NATIVE}\n${experiment('collect i')}\ntfind 0\nset var i = 1\nnext`);
    expect(text).toContain('Cannot change the program while looking at a trace frame.');
    expect(text).toContain('Cannot execute this command while looking at trace frames.');
  });
});

describe('conditions on the target', () => {
  test('a false one wakes nobody', () => {
    const text = gander(program, `${NATIVE}\nbreak 17 if i == -77\nset debug infrun 1\ncontinue`);
    expect(text.match(/\[infrun\] event/g)).toHaveLength(1);
    expect(text).toContain('visit (i=-77');
  });

  test.each([NATIVE, GDBSERVER])('a fault in one is reported', (start) => {
    expect(gander(program, `${start}\nbreak 17 if n->next->small == 99\ncontinue`)).toContain(
      'Error in testing condition for breakpoint 2:\nCannot access memory at address 0x0',
    );
  });

  test('bytecode gives what the engine does, for random expressions', () => {
    let seed = 5;
    const pick = (list) => list[(seed = (seed * 48271) % 0x7fffffff) % list.length];
    const leaves =
      'i u l ul c twice n->small n->wide n->numbers[u&3] first.small (n==&last) (n->numbers+1-last.numbers) 3 -1 5u 0x80000000 $eax'.split(
        ' ',
      );
    const make = (depth) =>
      depth === 0
        ? pick(leaves)
        : pick([
            () =>
              `(${make(depth - 1)} ${pick('+ - * & | ^ < <= > >= == != && ||'.split(' '))} ${make(depth - 1)})`,
            () => `(${make(depth - 1)} ${pick(['+', '-', '*'])} ${make(depth - 1)})`,
            () => `(${make(depth - 1)} ${pick(['/', '%'])} (${make(depth - 1)} | 1))`,
            () => `(${make(depth - 1)} ${pick(['<<', '>>'])} (${make(depth - 1)} & 31))`,
            () =>
              `(${pick(['-', '~', '!', '(char)', '(unsigned short)', '(unsigned)', '(long)'])} ${make(depth - 1)})`,
            () => `(${make(depth - 1)} ? (int) ${make(0)} : c)`,
          ])();
    const expressions = Array.from({ length: 150 }, (_, index) => make(1 + (index % 3)));
    const each = (line) => expressions.map(line).join('\n');
    const folder = scratch({
      script: `${each((_, n) => `tvariable $v${n}`)}
        trace 17\nactions\ncollect $regs, $args, $locals, first, last\n${each((text, n) => `collect $v${n} = ${text}`)}\nend
        break done\ntstart\ncontinue\ntstop\ntfind start
        while $trace_frame != -1\n${each((text, n) => `printf "same=%d ${n}\\n", $v${n} == (long long) ${text}`)}\ntfind\nend`,
    });
    const text = gander(program, `${NATIVE}\nsource ${join(folder, 'script')}`);
    expect([...text.matchAll(/same=0 (\d+)/g)].map((match) => expressions[match[1]])).toEqual([]);
    expect(text.match(/same=1/g)).toHaveLength(11 * expressions.length);
  });
});

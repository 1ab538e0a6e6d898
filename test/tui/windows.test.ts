import { expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { scratch } from '../support/gander.ts';
import { openTui, program, stoppedIn } from './support.ts';

test('the source window marks breakpoints, and follows steps, frames and listings', async () => {
  const tui = await openTui();
  await tui.shows(/^│ +29 int main\(.*\n[^]*^exec No process In: +L\?\? {2}PC: \?\?$/m);
  await tui.enter('break 31', /^│b\+ +31 /m);
  await tui.enter('hbreak 33', /^│h\+ +33 /m);
  await tui.enter('disable 2', /^│h- +33 /m);
  await tui.enter('run', /^│B\+> +31 [^]*^native process \d+ In: main +L31 {2}PC: 0x\w+$/m);
  expect(tui.reversed()).toContain('«  int total = 0;»');
  await tui.enter('step 2', /^│ {2}> +17 [^]*In: area +L17/m);
  await tui.enter('up', /^│ {2}> +32 [^]*In: main +L32/m);
  await tui.enter('list 1', /^│ +1 \/\* For the text interface/m);
  await tui.enter('update', /^│ {2}> +32 /m);
  expect(tui.screen()).not.toMatch(/^\d+\s+total/m);
});

test('layouts, sizes and the focus', async () => {
  const tui = await openTui(stoppedIn('area'), { rows: 40 });
  await tui.enter('info win', /^src +26 +80 \(has focus\)\nstatus +1 +80\ncmd +13 +80$/m);
  await tui.enter('layout next', /^┌─ assembly [^]*^│B\+>0x\w+ <area\+8> +mov /m);
  await tui.enter('layout split', /windows\.c[^]*^├─ assembly /m);
  await tui.enter('winheight src +4', /^│.*\n(│.*\n){15}├─ assembly /m);
  await tui.enter('winheight src 99', /Invalid window height specified/);
  await tui.enter('focus regs', /Window "regs" is not in the current layout/);
  await tui.enter('focus prev', /Focus set to src window/);
  await tui.enter('tui new-layout mine {-horizontal src 1 asm 1} 1 cmd 1', /\(gdb\)$/);
  await tui.enter('layout mine', /^┌─ \S+windows\.c ─+┐┌─ assembly ─+┐$/m);
  await tui.enter('winwidth src 30', /^┌.{28}┐┌─ assembly/m);
  await tui.enter('set tui border-kind ascii', /^\+- \S+windows\.c -+\+\+- assembly -+\+$/m);
  await tui.enter('set tui active-border-mode standout', /standout\n\(gdb\)$/);
  expect(tui.screen('-e')).toMatch(/\x1b\[7m.*windows\.c/);
});

test('registers show as their window opens, and those that change stand out', async () => {
  const tui = await openTui(stoppedIn('area'), { columns: 120, rows: 40 });
  await tui.enter('layout regs', /Register group: general[^]*rip +0x\w+ <area\+8>/);
  await tui.enter('stepi 2', /rip +0x\w+ <area\+15>/);
  expect(tui.reversed()).toMatch(/«rdx +0x4 4»/);
  expect(tui.reversed()).toMatch(/[^«]rsp +0x/);
  await tui.enter('tui reg float', /Register group: float[^]*st0 /);
});

test('keys switch the layouts, scroll, and in SingleKey mode run commands', async () => {
  const tui = await openTui(`-ex 'break main' ${program}`);
  tui.press('print 4', 'C-x', 'a');
  await tui.shows(/^│b\+ +30 [^]*^\(gdb\) print 4$/m);
  tui.press('2', 'Enter', 'C-x', '2');
  await tui.shows(/assembly[^]*^\$1 = 42$/m);
  tui.press('C-x', '2');
  await tui.shows(/Register group[^]*assembly/);
  tui.press('C-x', '2', 'C-x', '1', 'PPage', 'PPage', 'PPage', 'Down', 'Right', 'Right');
  await tui.shows(/^┌─ \S+windows\.c.*\n│ +2 nclude <stdio\.h>/);
  tui.press('C-x', 's', 'r', 'n', 'n', 's', 'v');
  await tui.shows(/\(SingleKey\) In: area +L17[^]*^height = /m);
  tui.press('print 7', 'Enter', 'n', 'q');
  await tui.shows(/process \d+ In: area +L18[^]*^\$2 = 7$/m);
  tui.press('C-x', 'o', 'Up');
  await tui.shows(/\(gdb\) print 7$/);
  tui.press('C-u', 'info reg', 'Tab', 'Enter');
  await tui.shows(/^\(gdb\) info registers$|^\w+ +0x\w+ +\d+\n\(gdb\)$/m);
  tui.press('PPage', 'PPage', 'PPage', 'PPage', 'PPage', 'PPage', 'PPage', 'PPage', 'PPage', 'PPage');
  await tui.shows(/^\$1 = 42$/m);
});

test('the dashboard folds structures and marks changes; the mouse selects, scrolls and sets breakpoints', async () => {
  const tui = await openTui(stoppedIn('area', "-ex 'layout dashboard'"), { columns: 140, rows: 50 });
  await tui.shows(/>#0 +area windows\.c:17[^]*>1 +"windows" area[^]*\+1 +area windows\.c:17 \(1 hit\)/);
  await tui.enter('next', /│\* {2}width = 3 /);
  tui.click(90, /\+ shape = /);
  await tui.shows(
    /- shape = .*\n.*\+ name = 0x\w+ "box\\033\[2J 漢字".*\n.*\+ corners = \{\{x = 1, y = 2\}.*\n.* {4}next = 0x0/,
  );
  tui.press('Down', 'Down', 'Right');
  await tui.shows(/\+ \[1\] = \{x = 4, y = 6\}/);
  tui.click(90, /#1 +main/);
  await tui.shows(/>#1 +main[^]*^│ {2}> +32 /m);
  tui.click(1, /^│ +34 /);
  await tui.shows(/^│b\+ +34 [^]*^Breakpoint 2 at 0x\w+: file \S+windows\.c, line 34\.$/m);
  tui.click(81, /\+2 +main/);
  await tui.shows(/^│b- +34 /m);
  tui.click(1, /^│b- +34 /);
  await tui.shows(/^│ +34 [^]*^Deleted breakpoint 2$/m);
  for (let turn = 0; turn < 9; turn++) tui.wheel('up', 10, 5);
  await tui.shows(/^│ +1 \/\* For the text/m);
});

test('a huge source, with tabs, wide characters and control bytes, is shown safely', async () => {
  const odd = '\treturn 0; /* 漢字 \x1b[2J \x9b \u202e */';
  const folder = scratch({ 'huge.c': `${'// filler\n'.repeat(100_000)}int main(void) {\n${odd}\n}\n` });
  const huge = compile(`${folder}/huge.c`, { flags: ['-g', '-w'] });
  const tui = await openTui(`-tui -ex start ${huge}`);
  await tui.shows(/^│ {2}>100002 {9}return 0; \/\* 漢字 \^\[\[2J \\233 <U\+202E> \*\/ {20}│$/m);
  await tui.enter('set tui tab-width 2', /^│ {2}>100002 {3}return/m);
  await tui.enter('- 50000', /^│ +49991 \/\/ filler/m);
});

test('the assembly scrolls without end', async () => {
  const tui = await openTui(stoppedIn('printf', "-ex 'set breakpoint pending on' -ex 'layout asm'"), {
    rows: 60,
  });
  await tui.enter('disassemble area', /<area> +push/);
  await tui.enter('update', />0x\w+ <\w*printf/);
  const top = () => BigInt(/0x\w+/.exec(tui.screen())[0]);
  const start = top();
  await expect.poll(() => (tui.press('NPage'), top() - start), { timeout: 30_000 }).toBeGreaterThan(3000n);
});

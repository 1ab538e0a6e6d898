import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commands, GANDER, runGander, scratch } from '../support/gander.ts';
import { openTerminal } from '../support/tmux.ts';
import { openTui, program, stoppedIn } from './support.ts';

test('the program has a window of its own, where it is typed to and cannot wreck the screen', async () => {
  const tui = await openTui();
  await tui.enter('run ask', /^│ +29 int main[^]*─ output ─.*\n│name\? [^]*running for [1-9]/m);
  // Keys that came sooner would be taken for commands typed ahead.
  await tui.enter('Ada', /^│name\? Ada +│\n│hello Ada, terminal 1 [^]*exited normally/m);
});

test('while the program runs the screen is live, and Ctrl-C stops it', async () => {
  const tui = await openTui();
  await tui.enter('run spin', /^│total 24 [^]*^native process \d+ .*running for/m);
  tui.tmux('resize-window', '-x', '130', '-y', '30');
  await tui.shows(/^└─{128}┘\n.*running for.*\n.*┌─ output/m);
  tui.press('PPage', 'PPage');
  await tui.shows(/^│ +1 \/\* For the text/m);
  tui.press('C-c');
  await tui.shows(/^│ {2}> +36 [^]*SIGINT/m);
});

test('a terminal that is too small says so, and commands still work', async () => {
  const tui = await openTui(undefined, { rows: 5 });
  await tui.enter('print 1', /^Terminal too small: 16x7 needed\n[^]*^\$1 = 1$/m);
  tui.tmux('resize-window', '-x', '80', '-y', '24');
  await tui.shows(/^│ +29 int main/m);
});

test('a program that began in a window goes on at the console', async () => {
  const tui = await openTui(stoppedIn('converse', "-ex 'set args ask'"));
  await tui.enter('tui disable', /^\(gdb\)$/);
  await tui.enter('continue', /^name\?$/);
  // Keys that follow a command at once are taken for further commands.
  await new Promise((resolve) => setTimeout(resolve, 500));
  await tui.enter('Ada', /^name\? Ada\nhello Ada, terminal 1\n\[Inferior 1 .* exited normally\]\n\(gdb\)$/);
});

test('a program that began at the console, and a shell, get the console while they run', async () => {
  const tui = await openTui(`-ex 'break converse' -ex 'run ask' -ex 'tui enable' ${program}`);
  await tui.enter('continue', /^name\?$/);
  await tui.enter('Ada', /^┌─ \S+windows\.c[^]*started outside the TUI[^]*exited normally/m);
  await tui.enter('shell echo from the shell', /^hello Ada, terminal 1\nfrom the shell\nPress any key/m);
  await tui.enter('', /^┌─ \S+windows\.c/);
});

test.each([
  ['quit', (tui) => tui.press('set confirm off', 'Enter', 'quit', 'Enter')],
  ['SIGTERM', (_, pid) => process.kill(pid, 'SIGTERM')],
  ['SIGKILL', (_, pid) => process.kill(pid, 'SIGKILL')],
])('the terminal is restored after %s', async (_, end) => {
  const cwd = scratch();
  const debug = `sh -c 'echo $$ >pid; exec "$0" "$@"' $GANDER -q -nx ${stoppedIn('main')}`;
  const tui = openTerminal(`echo before; stty -g >modes; ${debug}`, { cwd });
  const state = () =>
    tui.tmux('display-message', '-p', '#{alternate_on}#{mouse_any_flag}#{cursor_flag}#{wrap_flag}').trim();
  await tui.shows(/In: main[^]*\(gdb\)$/);
  expect(state()).toBe('1110');
  end(tui, Number(readFileSync(join(cwd, 'pid'), 'utf8')));
  await tui.shows(/^before$/m);
  await expect.poll(state).toBe('0011');
  const tty = tui.tmux('display-message', '-p', '#{pane_tty}').trim();
  const modes = () => runGander(['-batch', ...commands(`shell stty -g <${tty}`)]).stdout;
  await expect.poll(modes, { timeout: 10_000 }).toBe(readFileSync(join(cwd, 'modes'), 'utf8'));
});

test('with no terminal it is refused, and ink is not in what starts the debugger', () => {
  const { stdout, stderr } = runGander(['-batch', ...commands('layout src', 'info win')]);
  expect([stdout, stderr]).toEqual([
    'The TUI is not active.\n',
    'Cannot enable the TUI when output is not a terminal\n',
  ]);
  for (const name of ['main', 'engine'])
    expect(readFileSync(join(GANDER, `../../dist/${name}.cjs`), 'utf8')).not.toMatch(
      /from "ink"|require\("(ink|react)/,
    );
});

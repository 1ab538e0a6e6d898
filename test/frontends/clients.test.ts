import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { compile, PROGRAMS } from '../support/compile.ts';
import { GANDER, PATIENCE, plainEnvironment, scratch } from '../support/gander.ts';
import { needs } from '../support/needs.ts';
import { openScreen } from '../support/screen.ts';

const SOURCE = join(PROGRAMS, 'frontends/client.c');
const program = () => compile('frontends/client.c');

/** What Emacs understood in a session, which has these steps in either mode. */
function driveEmacs(mode) {
  const cwd = scratch();
  const { stdout, stderr, status } = spawnSync(
    'emacs',
    ['-Q', '--batch', '-l', join(import.meta.dirname, 'emacs/drive.el'), '-f', `drive-${mode}`],
    { cwd, env: plainEnvironment(cwd, { GANDER, PROGRAM: program() }), encoding: 'utf8', timeout: 60_000 },
  );
  expect(status, stderr).toBe(0);
  const seen = JSON.parse(stdout);
  expect(seen).toMatchObject({
    run: `${SOURCE}:5`,
    next: `${SOURCE}:6`,
    up: `${SOURCE}:13`,
    completion: 'break square',
  });
  expect(seen.output).toContain('total is 152');
  return seen;
}

needs('emacs-nox')("Emacs's gud-gdb follows the program", () => {
  const { locals, output } = driveEmacs('gud-gdb');
  expect(locals).toContain('area = 49');
  expect(output).not.toContain('\x1a');
});

needs('emacs-nox')("Emacs's gdb follows the program, and fills its buffers", () => {
  const seen = driveEmacs('gdb');
  expect(seen.locals).toMatch(/int +area +49/);
  expect(seen.stack).toMatch(/^0 +in square of .*client\.c:6\n1 +in main of .*client\.c:13$/m);
  expect(seen.breakpoints).toMatch(/^1 +breakpoint +keep +y +0x\w+ +1 +in square of .*client\.c:5$/m);
});

needs('cgdb', 'bsdutils')('cgdb moves its arrow, and sets a breakpoint from its source window', async () => {
  // Escape, the usual key for the source window, would run into the keys after it.
  const cwd = scratch({ '.cgdb/cgdbrc': 'set cgdbmodekey=<C-T>\n' });
  const screen = openScreen('cgdb -d "$GANDER" -- -nx -q "$PROGRAM"', {
    cwd,
    rows: 50,
    env: { PROGRAM: program() },
  });
  await screen.shows(/int total = 3;[^]*\(gdb\)/);
  screen.type('break square\r');
  await screen.shows(/Breakpoint 1 at/);
  for (const [command, line] of [
    ['run', 5],
    ['next', 6],
    ['up', 13],
  ]) {
    screen.type(`${command}\r`);
    await screen.shows(new RegExp(`^ *${line}\\S*>`, 'm'));
  }
  expect(screen.text()).toMatch(/^\S*frontends\/client\.c/m);
  // A breakpoint shows only in the colour of its line's number.
  const colourOf = (line) =>
    screen
      .cell(
        1,
        screen
          .text()
          .split('\n')
          .findIndex((row) => parseInt(row) === line),
      )
      .getFgColor();
  expect(colourOf(15)).not.toBe(colourOf(5));
  screen.type('\x14:15\r ');
  await vi.waitFor(() => expect(colourOf(15)).toBe(colourOf(5)), PATIENCE);
  screen.type('icontinue\r');
  await screen.shows(/^ *15\S*>[^]*total is 152/m);
});

needs('vim', 'bsdutils')("Vim's Termdebug places its signs, and evaluates", async () => {
  const cwd = scratch({
    vimrc: `set nocompatible noswapfile laststatus=2
let g:termdebugger = $GANDER
packadd termdebug
function Signs()
  let signs = sign_getplaced('%', {'group': '*'})[0].signs
  return join(sort(map(signs, {_, sign -> sign.name .. '@' .. sign.lnum})))
endfunction
set statusline=%t[%{Signs()}]
`,
  });
  const screen = openScreen('vim -u vimrc -i NONE -c "Termdebug $PROGRAM"', {
    cwd,
    columns: 120,
    rows: 60,
    env: { PROGRAM: program() },
  });
  await screen.shows(/New UI allocated[^]*\(gdb\)/);
  screen.type('break square\r');
  await screen.shows(/Breakpoint 1 at/);
  screen.type('run\r');
  await screen.shows(/client\.c\[debugBreakpoint1\S*@5 debugPC@5\]/);
  screen.type('\x17:Source\r:Over\r');
  await screen.shows(/client\.c\[debugBreakpoint1\S*@5 debugPC@6\]/);
  screen.type(':Evaluate area\r');
  await screen.shows(/"area": 49/);
  screen.type(':Gdb\rup\r');
  await screen.shows(/debugPC@13\]/);
  screen.type('\x17:Source\r:15\r:Break\r');
  await screen.shows(/^2 +return 0;/m);
  screen.type(':Continue\r');
  await screen.shows(/debugBreakpoint2\S*@15 debugPC@15\]/);
  await screen.shows(/^total is 152/m);
});

needs('bsdutils')('a second console answers its own questions, and both hear of a breakpoint', async () => {
  // Nothing else may read the second terminal.
  const second = openScreen('tty; exec sleep 60');
  await second.shows(/^\/dev\/pts\/\d+/);
  const main = openScreen(
    `$GANDER -nx -q -ex 'new-ui console ${second.text()}' -ex 'break main' "$PROGRAM"`,
    {
      env: { PROGRAM: program() },
    },
  );
  await main.shows(/\(gdb\)$/);
  second.type('delete\rbreak square\rcommands\rprint side\rend\rrun\r');
  await second.shows(/answered Y[^]*Breakpoint 2, square[^]*\$1 = 7/);
  await main.shows(/Breakpoint 2, square \(side=7\)/);
  main.type('continue\r');
  await second.shows(/exited normally/);
});

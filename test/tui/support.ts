import { compile } from '../support/compile.ts';
import { openTerminal } from '../support/tmux.ts';

export const program = compile('tui/windows.c');

/** The debugger on a terminal. `enter` types a command, and waits until the prompt after it. */
export async function openTui(words = `-tui ${program}`, options = {}) {
  const terminal = openTerminal(`$GANDER -q -nx ${words}`, options);
  await terminal.shows(/\(gdb\)$/m);
  const rowOf = (pattern) =>
    terminal
      .screen()
      .split('\n')
      .findIndex((line) => pattern.test(line));
  const mouse = (button, column, row) =>
    terminal.tmux(
      'send-keys',
      '-l',
      `\x1b[<${button};${column + 1};${row + 1}M\x1b[<${button};${column + 1};${row + 1}m`,
    );
  return {
    ...terminal,
    rowOf,
    click: (column, pattern) => mouse(0, column, rowOf(pattern)),
    wheel: (way, column, row) => mouse(way === 'up' ? 64 : 65, column, row),
    async enter(command, pattern) {
      terminal.tmux('send-keys', '-l', '--', `${command}\r`);
      await terminal.shows(pattern);
    },
    flag: (name) => terminal.tmux('display-message', '-p', `#{${name}}`).trim(),
    /** The screen, with reverse video in guillemets. */
    reversed: () =>
      terminal
        .screen('-e')
        .replace(/\x1b\[7m([^\x1b]*)/g, '«$1»')
        .replace(/\x1b\[[\d;]*m/g, ''),
  };
}

export const stoppedIn = (place, more = '') => `-tui -ex 'break ${place}' ${more} -ex run ${program}`;

import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { GANDER, PATIENCE, plainEnvironment, scratch } from './gander.ts';

/** Runs a shell command, in which $GANDER is the debugger, on a terminal with a tmux server of its own. */
export function openTerminal(command, { columns = 80, rows = 24, cwd = scratch(), env = {} } = {}) {
  const server = ['-u', '-f', '/dev/null', '-S', join(scratch(), 'socket')];
  const options = { cwd, env: plainEnvironment(cwd, { GANDER, ...env }) };
  const tmux = (...words) => execFileSync('tmux', [...server, ...words], { ...options, encoding: 'utf8' });
  tmux(
    'new-session',
    '-d',
    '-x',
    `${columns}`,
    '-y',
    `${rows}`,
    `trap : INT; ${command}; echo "ended with $?"; exec cat`,
  );
  onTestFinished(() => void spawnSync('tmux', [...server, 'kill-server'], options));
  const screen = (...flags) =>
    tmux('capture-pane', '-p', ...flags)
      .replace(/ +$/gm, '')
      .trimEnd();
  return {
    tmux,
    screen,
    /** Keys by tmux's names for them; any other word is typed as it is. */
    press: (...keys) => tmux('send-keys', '--', ...keys),
    cursor: () => tmux('display-message', '-p', '#{cursor_x},#{cursor_y}').trim(),
    shows: (pattern) => vi.waitFor(() => expect(screen()).toMatch(pattern), PATIENCE),
  };
}

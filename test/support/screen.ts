import { spawn } from 'node:child_process';
import headless from '@xterm/headless';
import { expect, onTestFinished, vi } from 'vitest';
import { GANDER, PATIENCE, plainEnvironment, scratch } from './gander.ts';

/**
 * Runs a shell command, in which $GANDER is the debugger, on a pseudo-terminal whose screen can be read.
 * The terminal comes from `script`, of the package bsdutils.
 */
export function openScreen(command, { columns = 80, rows = 24, cwd = scratch(), env = {} } = {}) {
  const terminal = new headless.Terminal({ cols: columns, rows, allowProposedApi: true });
  const child = spawn('script', ['-qec', `stty cols ${columns} rows ${rows}; ${command}`, '/dev/null'], {
    cwd,
    env: plainEnvironment(cwd, { GANDER, TERM: 'xterm-256color', ...env }),
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  // Closing the terminal hangs up on all that runs in it.
  onTestFinished(() => void child.kill('SIGKILL'));
  child.stdin.on('error', () => {});
  child.stdout.on('data', (bytes) => terminal.write(bytes));
  // The terminal's answers to a program's questions about it.
  terminal.onData((answer) => child.stdin.write(answer));
  const row = (index) => terminal.buffer.active.getLine(terminal.buffer.active.baseY + index);
  const text = () =>
    Array.from({ length: rows }, (_, index) => row(index).translateToString().trimEnd())
      .join('\n')
      .trimEnd();
  return {
    text,
    /** One character's place, with its colours and attributes. */
    cell: (column, index) => row(index).getCell(column),
    type: (keys) => void child.stdin.write(keys),
    shows: (pattern) =>
      vi.waitFor(
        () => expect(pattern.test(text()), `${pattern} is not on this screen:\n${text()}\n`).toBe(true),
        PATIENCE,
      ),
    ended: new Promise((resolve) => child.on('close', resolve)),
  };
}

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import headless from '@xterm/headless';

const PATIENCE_MS = 60_000;

/** Runs a shell command on a pseudo-terminal, from `script`, whose screen can be read. */
export function runOnScreen(command, { columns, rows, cwd }) {
  const terminal = new headless.Terminal({ cols: columns, rows, allowProposedApi: true });
  const child = spawn('script', ['-qec', `stty cols ${columns} rows ${rows}; ${command}`, '/dev/null'], {
    cwd,
    env: {
      ...process.env,
      TERM: 'xterm-256color',
      LC_ALL: 'C.UTF-8',
      NO_COLOR: undefined,
      NODE_EXTRA_CA_CERTS: undefined,
    },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const text = () =>
    Array.from({ length: rows }, (_, row) =>
      terminal.buffer.active.getLine(row).translateToString(true),
    ).join('\n');
  let check = () => {};
  child.stdout.on('data', (bytes) => terminal.write(bytes, () => check()));
  return {
    terminal,
    text,
    type: (keys) => child.stdin.write(keys),
    /** Resolves as soon as the screen matches. */
    shows: (pattern) =>
      new Promise((resolve, reject) => {
        const timer = setTimeout(() => {
          child.kill('SIGKILL');
          reject(new Error(`${pattern} is not on this screen:\n${text()}`));
        }, PATIENCE_MS);
        check = () => pattern.test(text()) && resolve(clearTimeout(timer));
        check();
      }),
    /** Closing the terminal hangs up on all that runs in it. */
    async close() {
      child.kill('SIGKILL');
      await once(child, 'close');
    },
  };
}

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { existsSync, rmSync } from 'node:fs';

/** Starts a program for a debugger to attach to, and waits for its first output. */
export async function runningProgram([file, ...args]) {
  const child = spawn(file, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  await once(child.stdout, 'data');
  return { words: { pid: child.pid }, stop: () => child.kill('SIGKILL') };
}

/** Has gdb save a core of a program at its function `filled`. The runs share it, and it goes when they end. */
export function coreFile([file]) {
  const core = `${file}.${process.pid}.core`;
  if (!existsSync(core)) {
    process.once('exit', () => rmSync(core, { force: true }));
    const commands = ['break filled', 'run', `gcore ${core}`].flatMap((line) => ['-ex', line]);
    execFileSync('gdb', ['-nx', '-batch', ...commands, file], { stdio: 'pipe' });
  }
  return { words: { core }, stop: () => undefined };
}

async function listener(file, args) {
  const child = spawn(file, args, { stdio: ['ignore', 'pipe', 'pipe'] });
  const port = await new Promise((resolve, reject) => {
    let said = '';
    const hear = (text) => {
      const match = /Listening on port (\d+)/.exec((said += text));
      if (match) resolve(match[1]);
    };
    child.stdout.on('data', hear);
    child.stderr.on('data', hear);
    child.on('exit', () => reject(new Error(`${file} ended: ${said}`)));
  });
  return { port, stop: () => child.kill() };
}

/** Starts gdbserver on a program, behind a link whose round trip takes 20 ms. */
export async function distantStub(program) {
  const server = await listener('gdbserver', ['--once', '127.0.0.1:0', ...program]);
  const link = await listener(process.execPath, [
    join(import.meta.dirname, 'slow-link.js'),
    server.port,
    '20',
  ]);
  return { words: { port: link.port }, stop: () => [link, server].forEach(({ stop }) => stop()) };
}

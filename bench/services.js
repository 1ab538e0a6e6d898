import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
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

import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Starts a program for a debugger to attach to, and waits for its first output. */
export async function runningProgram([file, ...args]) {
  const child = spawn(file, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  await once(child.stdout, 'data');
  return { words: { pid: child.pid }, stop: () => child.kill('SIGKILL') };
}

import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { compile } from '../support/compile.ts';
import { PATIENCE, scratch } from '../support/gander.ts';
import { GANDER, transcript } from '../support/versus.ts';

const RISCV = ['-mno-relax'];

/** For each CPU and convention: the emulator, and clang's flags. */
export const CPUS = {
  aarch64: ['qemu-aarch64', '--target=aarch64-linux-gnu'],
  arm: ['qemu-arm', '--target=armv7a-linux-gnueabi', '-marm', '-mfloat-abi=softfp'],
  thumb: ['qemu-arm', '--target=armv7a-linux-gnueabihf', '-mthumb'],
  rv64: ['qemu-riscv64', '--target=riscv64-linux-gnu', ...RISCV],
  rv32: ['qemu-riscv32', '--target=riscv32-linux-gnu', ...RISCV],
  i386: ['qemu-i386', '--target=i386-linux-gnu', '-fno-pic'],
};

export function crossCompile(source, flags) {
  return compile(`cpus/${source}`, {
    compiler: 'clang',
    flags: ['-nostdlib', '-static', '-fuse-ld=lld', ...flags],
  });
}

/** A program, and the command that runs it behind a stub on a socket. */
export function linuxProgram(cpu, source = 'calls.c', flags = ['-g']) {
  const [emulator, ...target] = CPUS[cpu];
  const program = crossCompile(source, [...target, ...flags]);
  return { program, stub: (socket) => [emulator, '-g', socket, program] };
}

export async function session(debuggerPath, { program, stub }, commands) {
  const socket = join(scratch(), 'stub');
  const [emulator, ...words] = stub(socket);
  // A program that dies of a signal must leave no core behind.
  const child = spawn(emulator, words, { stdio: 'ignore', cwd: scratch(), env: { PATH: process.env.PATH } });
  onTestFinished(() => void child.kill('SIGKILL'));
  await vi.waitFor(() => expect(existsSync(socket)).toBe(true), PATIENCE);
  const script = `target remote ${socket}\necho START\\n\n${commands}\necho END\\n\nkill`;
  const text = transcript(debuggerPath, program ?? [], script, { timeout: PATIENCE.timeout });
  return /START\n(.*)END\n/s.exec(text)?.[1] ?? text;
}

export const inGander = (setUp, commands) => session(GANDER, setUp, commands);

/** Checks that gander prints just what gdb-multiarch does, and returns the text. */
export async function expectSameAsGdb(setUp, commands, tidy = (text) => text) {
  const wanted = tidy(await session('gdb-multiarch', setUp, commands));
  expect(tidy(await inGander(setUp, commands))).toBe(wanted);
  return wanted;
}

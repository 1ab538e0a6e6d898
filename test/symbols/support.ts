import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { InterruptFlag } from '../../src/support/interrupt.ts';
import { openModule } from '../../src/symbols/open.ts';
import { compile } from '../support/compile.ts';

export const LIBC = '/lib/x86_64-linux-gnu/libc.so.6';

/** A compiler and its flags, as one would type them. */
export function build(command, sources = ['calls.c', 'other.c']) {
  const [compiler, ...flags] = command.split(' ');
  const files = [sources].flat().map((name) => `symbols/${name}`);
  return compile(files, { compiler, flags });
}

/** Without a `warn` of the test's own, any warning fails the test. */
export function optionsWith(overrides = {}) {
  const warn = (message) => {
    throw new Error(`unexpected warning: ${message}`);
  };
  return { debugDirectories: ['/usr/lib/debug'], interrupt: new InterruptFlag(), warn, ...overrides };
}

export function open(path, overrides = {}) {
  const module = openModule(path, optionsWith(overrides));
  onTestFinished(() => module.close());
  return module;
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'gander-symbols-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

export function run(program, ...words) {
  return execFileSync(program, words, { encoding: 'utf8', stdio: 'pipe', maxBuffer: 1 << 28 });
}

/** What gdb prints for each command. */
export function askGdb(path, commands) {
  const words = [...commands.flatMap((command) => ['echo @@@\\n', command]), 'echo @@@\\n'];
  const output = run('gdb', '-nx', '-batch', ...words.flatMap((word) => ['-ex', word]), path);
  return output.split('@@@\n').slice(1, -1);
}

export function symbolNamed(module, name) {
  return [...module.symbolsNamed(name)][0];
}

export function* addressesIn(ranges) {
  for (const { start, end } of ranges) for (let address = start; address < end; address++) yield address;
}

import type { Socket } from 'node:net';

declare function require(name: 'node:child_process'): typeof import('node:child_process');

/** Each line that it reads is what to write to the terminal if the debugger dies now, or empty for nothing at all. */
const SCRIPT = `trap '' INT QUIT TSTP TTOU
while read -r line; do undo=$line; done
[ "$undo" ] || exit
printf %s "\${undo#+}" >/dev/tty
case $(stty -a </dev/tty) in *-isig*) stty "$1" </dev/tty ;; esac`;

/**
 * A process that outlives a debugger that is killed outright, and puts the terminal right. A shell that has
 * meanwhile set its own modes keeps them. It must be made while the terminal has its usual modes.
 */
export class Guardian {
  private readonly pipe: Socket | undefined;

  constructor() {
    const { spawn, spawnSync } = require('node:child_process');
    const modes = spawnSync('stty', ['-g'], {
      stdio: ['inherit', 'pipe', 'ignore'],
      encoding: 'utf8',
    }).stdout;
    const child = spawn('/bin/sh', ['-c', SCRIPT, 'gander', modes?.trim() || 'sane'], {
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    child.on('error', () => {}).unref();
    this.pipe = (child.stdin as Socket | undefined)?.on('error', () => {}).unref();
  }

  /** The terminal is about to be raw, and these escape sequences would undo the rest. */
  watch(undo: string): void {
    this.pipe?.write(`+${undo}\n`);
  }

  rest(): void {
    this.pipe?.write('\n');
  }
}

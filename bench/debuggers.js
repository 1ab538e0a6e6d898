import { join } from 'node:path';

export const GANDER = join(import.meta.dirname, '../bin/gander');

const batch = (script, program) => ['-nx', '-batch', '-x', script, '--args', ...program];

/** For each debugger: the Debian packages it needs, whether it keeps an index, and the words that make it run a command file. */
export const DEBUGGERS = {
  gander: { packages: [], hasCache: true, command: (script, program) => [GANDER, ...batch(script, program)] },
  gdb: {
    packages: ['gdb'],
    // Python's pretty-printers would be work that gander does not do.
    command: (script, program) => [
      'gdb',
      '-iex',
      'set auto-load python-scripts off',
      ...batch(script, program),
    ],
  },
  'gdb with its index cache': {
    packages: ['gdb'],
    hasCache: true,
    command: (script, program) =>
      DEBUGGERS.gdb.command(script, program).toSpliced(1, 0, '-iex', 'set index-cache enabled on'),
  },
  // gdb, with gdbserver to test conditions. The program has been started, so its script goes on with `continue`.
  gdbserver: {
    packages: ['gdb', 'gdbserver'],
    command: (script, program) => {
      const connect = `target remote | gdbserver - ${program.map((word) => `'${word}'`).join(' ')}`;
      return DEBUGGERS.gdb.command(script, program).toSpliced(1, 0, '-iex', 'set sysroot', '-ex', connect);
    },
  },
  lldb: {
    packages: ['lldb'],
    command: (script, program) => ['lldb', '--no-lldbinit', '--batch', '--source', script, '--', ...program],
  },
};

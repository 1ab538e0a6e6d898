import { join } from 'node:path';

export const GANDER = join(import.meta.dirname, '../bin/gander');

const batch = (script, program) => ['-nx', '-batch', '-x', script, '--args', ...program];

/** For each debugger: the Debian packages it needs, and the words that make it run a command file. */
export const DEBUGGERS = {
  gander: { packages: [], command: (script, program) => [GANDER, ...batch(script, program)] },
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
};

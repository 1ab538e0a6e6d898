import { spawnSync } from 'node:child_process';
import { expect } from 'vitest';
import { PROGRAMS } from './compile.ts';
import { GANDER } from './gander.ts';

export { GANDER };

/** What differs between two runs of the same debugger, and what only gdb's libthread_db has to say. */
const NOISE = [
  [
    /^(\(gdb\) )?(\[Thread debugging using|Using host libthread_db|warning: (Loadable|Missing auto-load)).*\n/gm,
    '$1',
  ],
  // gdb 13 knows only Intel's layout of the XSAVE area.
  [/(^\n)?warning: .*ection `\.reg-xstate.*\n/gm, ''],
  [/\b(process|LWP|pid) \d+/g, '$1 N'],
  [/0x(0000)?7fffff[0-9a-f]{6}/g, 'STACK'],
  [/\b14073748\d{7}\b/g, 'STACK'],
  [/Thread 0x[0-9a-f]+/g, 'Thread T'],
];

function lines(commands) {
  return commands.split('\n').map((line) => line.trim());
}

/**
 * All that a debugger prints for some commands. In a batch each line is its own -ex, so an error ends
 * nothing. With `typed` they go to standard input, and count as the user's own.
 */
export function transcript(
  debuggerPath,
  args,
  commands,
  { typed = false, env = {}, timeout = 100_000 } = {},
) {
  const script = typed
    ? []
    : [
        '-batch',
        ...lines(commands)
          .filter(Boolean)
          .flatMap((line) => ['-ex', line]),
      ];
  const setUp = [
    '-nx',
    '-q',
    '-iex',
    'set width 0',
    ...(debuggerPath === GANDER ? [] : ['-iex', 'set auto-load python-scripts off']),
  ];
  const run = spawnSync(
    'sh',
    ['-c', 'exec "$@" 2>&1', 'sh', debuggerPath, ...setUp, ...script, ...[args].flat()],
    {
      cwd: PROGRAMS,
      env: { PATH: process.env.PATH, HOME: '/nonexistent', LANG: 'C.UTF-8', ...env },
      input: typed ? `${lines(commands).join('\n')}\nset confirm off\nquit\n` : '',
      encoding: 'utf8',
      timeout,
      maxBuffer: 1 << 28,
    },
  );
  return NOISE.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), run.stdout);
}

export function gander(args, commands, options = {}) {
  return transcript(GANDER, args, commands, options);
}

/** Checks that gander prints just what gdb does, and returns the text. */
export function expectSameAsGdb(args, commands, options = {}) {
  const wanted = transcript('gdb', args, commands, options);
  expect(wanted).not.toBe('');
  expect(gander(args, commands, options)).toBe(wanted);
  return wanted;
}

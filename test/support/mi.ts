import { spawnSync } from 'node:child_process';
import { expect } from 'vitest';
import { GANDER } from './gander.ts';

/** The records that a debugger answers some lines with, without what differs from run to run. */
export function miRecords(debuggerPath, args, lines, { version = 'mi', kinds = /^\d*[\^*]/ } = {}) {
  const { stdout } = spawnSync(debuggerPath, ['-nx', '-q', `-i=${version}`, ...args], {
    input: `${lines.join('\n')}\n`,
    encoding: 'utf8',
    timeout: 60_000,
  });
  return stdout
    .split('\n')
    .filter((line) => kinds.test(line))
    .map((line) =>
      line
        .replace(/,core="\d+"|,cores=\[.*?\]/g, '')
        .replace(/0x0*7ff[\da-f]{9}/g, 'ADDRESS')
        .replace(/(pid="|process |LWP )\d+/g, '$1PID'),
    );
}

export function expectSameMi(args, lines, options = {}) {
  const ours = miRecords(GANDER, args, lines, options);
  expect(ours.length).toBeGreaterThanOrEqual(lines.length);
  expect(ours).toEqual(miRecords('gdb', args, lines, options));
}

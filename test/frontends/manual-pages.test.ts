import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { referencePage } from '../../src/frontends/reference.ts';
import { OPTIONS } from '../../src/frontends/startup/option-table.ts';
import { ROOT } from '../support/compile.ts';
import { needs } from '../support/needs.ts';

const page = (name) => readFileSync(join(ROOT, 'man', name), 'utf8');

test('the command reference is up to date (npm run reference)', () => {
  expect(page('gander-commands.7')).toBe(referencePage());
});

test('the manual page has every option', () => {
  const words = page('gander.1')
    .replaceAll('\\-', '-')
    .split(/[\s,"]+/);
  expect(OPTIONS.filter(({ name }) => !words.includes(`-${name}`) && !words.includes(`--${name}`))).toEqual(
    [],
  );
});

needs('mandoc')('the pages are clean roff', () => {
  const { stdout, status } = spawnSync(
    'mandoc',
    ['-T', 'lint', 'man/gander.1', 'man/gander-server.1', 'man/gander-commands.7'],
    {
      cwd: ROOT,
      encoding: 'utf8',
    },
  );
  expect([stdout, status]).toEqual(['', 0]);
});

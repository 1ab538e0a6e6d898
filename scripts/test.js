// `npm test`: installs what the tests need, builds, and runs them. Arguments go to vitest.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { missingFor, missingPackages } from '../test/support/packages.js';
import { installAndBuild, ROOT } from './setup.js';

const RESULTS = join(ROOT, `build/test-results-${process.pid}.json`);

/** Only where that takes no password. */
function installPackages(names) {
  const asRoot = process.getuid() === 0 ? [] : ['sudo', '-n'];
  const apt = (words, stdio) => {
    const [command, ...rest] = [...asRoot, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', ...words];
    return spawnSync(command, rest, { stdio }).status === 0;
  };
  if (names.length === 0 || !apt(['--version'], 'ignore')) return;
  console.log(`Installing ${names.join(', ')}`);
  apt(['update', '-qq'], 'inherit');
  const install = (some) => apt(['install', '-y', '-qq', '--no-install-recommends', ...some], 'inherit');
  // One name that this release lacks must not cost all the others.
  if (!install(names)) for (const name of names) install([name]);
}

function runVitest(excluded) {
  mkdirSync(join(ROOT, 'build'), { recursive: true });
  const words = [
    'node_modules/vitest/vitest.mjs',
    'run',
    ...process.argv.slice(2),
    ...excluded.map((file) => `--exclude=test/${file}`),
    ...['--reporter=default', '--reporter=json', `--outputFile.json=${RESULTS}`],
  ];
  const { status } = spawnSync(process.execPath, words, { cwd: ROOT, stdio: 'inherit' });
  const files = existsSync(RESULTS) ? JSON.parse(readFileSync(RESULTS, 'utf8')).testResults : [];
  rmSync(RESULTS, { force: true });
  const tests = files.flatMap(({ name, status, assertionResults }) => {
    const own = assertionResults.map((each) => ({
      ...each,
      name: `${relative(ROOT, name)}: ${each.fullName}`,
    }));
    const failedAsWhole = status === 'failed' && !own.some((each) => each.status === 'failed');
    return failedAsWhole ? [{ name, status }] : own;
  });
  return { succeeded: status === 0, tests };
}

installPackages(missingPackages());
installAndBuild();

const files = readdirSync(join(ROOT, 'test'), { recursive: true }).filter((file) =>
  file.endsWith('.test.ts'),
);
const excluded = files.filter((file) => missingFor(file).length > 0);
const { succeeded, tests } = runVitest(excluded);
const counted = (status) => tests.filter((each) => each.status === status).length;
const skipped = [
  ...excluded.map((file) => `test/${file}: all tests`),
  ...tests.filter(({ status }) => status !== 'passed' && status !== 'failed').map(({ name }) => name),
];

const missing = missingPackages();
if (missing.length > 0)
  console.log(`Some tests need packages that are missing:\n  apt-get install ${missing.join(' ')}`);
const skipsFail = process.env.CI === 'true';
if (skipped.length > 0)
  console.log(`Skipped${skipsFail ? ', which in CI is a failure' : ''}:\n  ${skipped.join('\n  ')}`);

const failed = Math.max(counted('failed'), succeeded ? 0 : 1) + (skipsFail ? skipped.length : 0);
const skips = skipsFail || skipped.length === 0 ? '' : `, ${skipped.length} skipped`;
console.log(`${counted('passed')} passed, ${failed} failed${skips}`);
process.exitCode = failed > 0 ? 1 : 0;

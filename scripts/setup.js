// What the other scripts share. It imports only from Node.js, since it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = dirname(dirname(fileURLToPath(import.meta.url)));

/** Runs a command in the project's folder. If it fails, so does this script. */
export function run(command, words, options = {}) {
  // Standard output is left to the debugger that `npm start` opens.
  const { status, error } = spawnSync(command, words, { cwd: ROOT, stdio: ['ignore', 2, 2], ...options });
  if (error) console.error(`Cannot run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  return names.every((name) => existsSync(join(ROOT, 'node_modules', name, 'package.json')));
}

/** Installs the npm packages, if any is missing, and builds. */
export function installAndBuild() {
  // The flags undo what an outer `npm install --global` or --omit=dev hands down.
  const here = ['--global=false', '--prefix', ROOT, '--include=dev'];
  if (!isInstalled()) run('npm', ['install', ...here, '--ignore-scripts', '--no-audit', '--no-fund']);
  run(process.execPath, ['scripts/build.js']);
}

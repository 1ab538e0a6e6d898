// `npm start`: sets everything up, and opens the debugger on the example unless the arguments name something else.
import { mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import { installAndBuild, ROOT, run } from './setup.js';

const EXAMPLE = join(ROOT, 'build/examples/cardcheck');
const CHOOSES_ANOTHER_TARGET = /^--?(p|pid|c|core|e|exec|s|symbols)(=|$)/;

installAndBuild();
process.chdir(process.env.INIT_CWD ?? ROOT);
if (!process.argv.some((word) => CHOOSES_ANOTHER_TARGET.test(word))) {
  mkdirSync(join(EXAMPLE, '..'), { recursive: true });
  run('cc', ['-g', '-O0', '-Wall', '-Wextra', 'examples/cardcheck.c', '-o', EXAMPLE]);
  // A program that is named among the arguments takes the place of this one.
  process.argv.splice(2, 0, '-se', process.cwd() === ROOT ? relative(ROOT, EXAMPLE) : EXAMPLE);
}
createRequire(import.meta.url)('../bin/gander');

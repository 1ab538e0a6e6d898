// `npm run faults -- [COUNT [FIRST]]`: many seeded runs of kill.js.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { killOne, planFor } from './kill.js';

const [count = 800, first = 0] = process.argv.slice(2).map(Number);
const build = join(import.meta.dirname, '../../build');
const program = join(build, 'steady');
mkdirSync(build, { recursive: true });
execFileSync('cc', [
  '-g',
  '-pthread',
  join(import.meta.dirname, '../programs/process/steady.c'),
  '-o',
  program,
]);

let failed = 0;
for (let seed = first; seed < first + count; seed++) {
  const plan = planFor(seed);
  await killOne(plan, program).catch((error) => {
    failed++;
    console.log(
      `${JSON.stringify(plan)}: ${error.message.slice(0, 60)}${JSON.stringify(error.message.slice(60).slice(-600))}`,
    );
  });
}
console.log(`${count - failed} of ${count} runs left all in order`);
process.exitCode = failed > 0 ? 1 : 0;

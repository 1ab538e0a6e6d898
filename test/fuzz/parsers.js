// Fuzzes gander's parsers. Usage: node parsers.js [--inputs N] [--seed N] [--only TARGET,...] [--replay FIRST-LAST]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';

const PARTS = join(import.meta.dirname, 'parsers');
const BUILD = join(import.meta.dirname, '../../build/fuzz');
const SCRATCH = join(BUILD, 'scratch');
/** As large as the engine's thread has. */
const STACK = '--stack-size=64000';
const [CAP_SECONDS, CAP_HEAP_MB, CAP_DATA_KB] = [20, 512, 1 << 20];

/** A damaged script can spell any command. So a batch starts no process or thread, and writes only in its folder. */
const CONFINEMENT = [
  process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission',
  '--allow-fs-read=*',
  `--allow-fs-write=${SCRATCH}`,
  '--no-warnings',
];

async function bundleParts() {
  const path = join(PARTS, 'replay-link.ts');
  await build({
    entryPoints: ['batch', 'corpus', 'targets'].map((name) => join(PARTS, `${name}.ts`)),
    outdir: BUILD,
    outExtension: { '.js': '.cjs' },
    bundle: true,
    platform: 'node',
    packages: 'external',
    define: { 'import.meta.dirname': '__dirname', 'import.meta.url': '__filename' },
    plugins: [
      { name: 'replay', setup: (on) => on.onResolve({ filter: /relay-link\.ts$/ }, () => ({ path })) },
    ],
  });
}

/** Runs inputs until they are done or the process dies, and gives the number of the next. */
async function runBatch(job, result) {
  const node = [
    process.execPath,
    ...CONFINEMENT,
    STACK,
    `--max-old-space-size=${CAP_HEAP_MB}`,
    join(BUILD, 'batch.cjs'),
  ];
  const child = spawn(
    'sh',
    [
      '-c',
      `ulimit -c 0; ulimit -s 70000; ulimit -d ${CAP_DATA_KB}; exec "$@"`,
      'sh',
      ...node,
      JSON.stringify(job),
    ],
    {
      cwd: SCRATCH,
      env: { HOME: SCRATCH, LANG: 'C.UTF-8' },
      stdio: ['ignore', 'pipe', job.echo ? 'inherit' : 'ignore'],
    },
  );
  const closed = once(child, 'close');
  const watchdog = setTimeout(() => child.kill('SIGKILL'), CAP_SECONDS * 1000);
  let current = job.first;
  for await (const line of createInterface({ input: child.stdout })) {
    const { index = current, fault, totals = {} } = JSON.parse(line);
    current = index;
    watchdog.refresh();
    if (fault) result.faults.push({ index, fault });
    for (const name in totals) result[name] += totals[name];
  }
  const [status, signal] = await closed;
  clearTimeout(watchdog);
  if (status !== 0)
    result.faults.push({ index: current, fault: child.killed ? 'hang' : `death: ${signal ?? status}` });
  return current + 1;
}

/** Yields, for each target, how many inputs and commands it tried, and the faults that they found. */
export async function* fuzzParsers({ inputs, seed = 1, only, replay }) {
  rmSync(SCRATCH, { recursive: true, force: true });
  mkdirSync(SCRATCH, { recursive: true });
  await bundleParts();
  const load = (name) => createRequire(import.meta.url)(join(BUILD, `${name}.cjs`));
  writeFileSync(join(SCRATCH, 'corpus.json'), JSON.stringify(load('corpus').prepareCorpus()));
  for (const [target, [share]] of Object.entries(load('targets').TARGETS)) {
    if (only && !only.includes(target)) continue;
    const [start, end] = replay ? [replay[0], replay.at(-1) + 1] : [0, Math.round((inputs * share) / 100)];
    const result = { target, inputs: end - start, commands: 0, answered: 0, faults: [] };
    const began = performance.now();
    for (let first = start; first < end;)
      first = await runBatch({ target, seed, first, end, echo: !!replay }, result);
    yield { ...result, seconds: (performance.now() - began) / 1000 };
  }
}

async function main() {
  const options = Object.fromEntries(
    ['inputs', 'seed', 'only', 'replay'].map((name) => [name, { type: 'string' }]),
  );
  const { inputs = 100_000, seed = 1, only, replay } = parseArgs({ options }).values;
  const run = {
    inputs: Number(inputs),
    seed: Number(seed),
    only: only?.split(','),
    replay: replay?.split('-').map(Number),
  };
  for await (const { target, inputs, commands, answered, faults, seconds } of fuzzParsers(run)) {
    console.log(
      `${target}: ${inputs} inputs, ${commands} commands (${answered} answered), ${faults.length} faults, ${seconds.toFixed(1)} s`,
    );
    const kinds = new Map(
      faults.toReversed().map((each) => [each.fault.split(/\n|\\n/)[1] ?? each.index, each]),
    );
    for (const { index, fault } of kinds.values()) console.log(`  input ${index}: ${fault.trimEnd()}`);
    if (faults.length > 0) process.exitCode = 1;
  }
}

if (process.argv[1] === import.meta.filename) await main();

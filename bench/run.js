// Times gander beside its peers. docs/performance.md gives the method.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, isAbsolute, join } from 'node:path';
import { parseArgs } from 'node:util';
import { DEBUGGERS } from './debuggers.js';
import { keyLatencies } from './keys.js';
import { CACHE, median, sampledRun, timedRun } from './measure.js';
import { memory, report, table, time } from './report.js';
import { condition, sizedWorkloads } from './run-control.js';
import { WORKLOADS } from './workloads.js';

const PROGRAMS = join(import.meta.dirname, 'programs');
const BUILD = join(import.meta.dirname, '../build/bench');
/** What takes so many seconds varies little, and is run no more than this often. */
const SLOW = { seconds: 3, runs: 3 };

const FALSE_HITS = 200_000_000;

function select(names) {
  const known = [...WORKLOADS.map(({ name }) => name), 'keys', 'growth', 'false-hit'];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`no workload "${unknown}"; there are ${known.join(', ')}`);
  return WORKLOADS.filter(({ name }) => names.length === 0 || names.includes(name));
}

/** Pairs of a debugger's name and its commands, gander first. */
function scriptsOf({ commands, peers = { gdb: commands } }) {
  return Object.entries({ gander: commands, ...peers });
}

function requirePackages(workloads) {
  const needed = workloads.flatMap((workload) => [
    ...(workload.packages ?? []),
    ...(isAbsolute(workload.program) ? [] : ['gcc']),
    ...scriptsOf(workload).flatMap(([name]) => DEBUGGERS[name].packages),
  ]);
  const status = (name) => spawnSync('dpkg-query', ['-W', '-f=${db:Status-Status}\n', name]).stdout;
  const missing = [...new Set(needed)].filter((name) => !/^installed$/m.test(status(name)));
  if (missing.length > 0)
    throw new Error(`Debian packages are missing: apt-get install ${missing.join(' ')}`);
}

function build(program) {
  if (isAbsolute(program)) return program;
  const output = join(BUILD, basename(program, '.c'));
  execFileSync('gcc', ['-g', '-O0', '-Wall', '-Wextra', program, '-o', output], { cwd: PROGRAMS });
  return output;
}

function check(workload, name, run) {
  const missed = workload.answers.find((answer) => !answer.test(run.output));
  if (run.status === 0 && !missed) return run;
  const fault = missed ? `did not print ${missed}` : `ended with ${run.status}`;
  throw new Error(`${workload.name}: ${name} ${fault}. It printed:\n${run.output.slice(-4000)}`);
}

async function runOnce(workload, name, commands, program, how) {
  if (workload.cache === 'empty') rmSync(CACHE, { recursive: true, force: true });
  const service = await workload.service?.(program);
  try {
    const script = join(BUILD, `${workload.name}.${name}`);
    writeFileSync(
      script,
      `${commands.join('\n')}\n`.replace(/\{(\w+)\}/g, (whole, word) => service?.words[word] ?? whole),
    );
    return check(workload, name, await how(DEBUGGERS[name].command(script, program), BUILD));
  } finally {
    service?.stop();
  }
}

async function measure(workload, runs) {
  const program = [build(workload.program), ...(workload.args ?? [])];
  const entrants = [];
  for (const [name, commands] of scriptsOf(workload)) {
    const run = (how) => runOnce(workload, name, commands, program, how);
    // A first run fills the index cache, if the debugger has one.
    if (DEBUGGERS[name].hasCache && workload.cache !== 'empty') await run(timedRun);
    // This run also warms the file cache.
    const { bytes } = await run(sampledRun);
    entrants.push({ name, run, bytes, times: [] });
  }
  // Taking turns spreads the machine's changes of speed over all of them.
  for (let round = 0; round < runs; round++)
    for (const { run, times } of entrants)
      if (round < SLOW.runs || times[0] < SLOW.seconds) times.push((await run(timedRun)).seconds);
  const figures = entrants.map(({ name, bytes, times }) => ({ name, bytes, seconds: median(times) }));
  return { title: workload.title, figures };
}

/** gander alone, at each workload's size and at ten times that. */
async function growth() {
  const rows = [['Workload', 'Time', 'At ten times the size', 'Memory', 'At ten times the size']];
  for (const [index, large] of sizedWorkloads(10).entries()) {
    const usual = sizedWorkloads(1)[index];
    const figures = [];
    for (const each of [usual, large])
      figures.push((await measure({ ...each, peers: {} }, SLOW.runs)).figures[0]);
    rows.push([usual.title, ...figures.map(time), ...figures.map(memory)]);
  }
  return rows;
}

/** The time that a condition adds to a long loop, for each round of it. */
async function falseHit() {
  const workload = { ...condition(FALSE_HITS), peers: {} };
  const free = { ...workload, commands: workload.commands.with(0, 'break exit'), answers: [] };
  const [tested, untested] = [await measure(workload, SLOW.runs), await measure(free, SLOW.runs)];
  const nanoseconds = ((tested.figures[0].seconds - untested.figures[0].seconds) / FALSE_HITS) * 1e9;
  return `A false hit of a condition costs ${nanoseconds.toFixed(1)} ns.`;
}

async function main() {
  const options = { runs: { type: 'string', default: '7' } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (!/^[1-9]\d*$/.test(values.runs))
    throw new Error(`--runs needs a positive number, not "${values.runs}"`);
  const workloads = select(positionals);
  requirePackages(workloads);
  mkdirSync(BUILD, { recursive: true });
  const results = [];
  for (const workload of workloads) {
    console.error(`Timing ${workload.name}...`);
    results.push(await measure(workload, Number(values.runs)));
  }
  if (results.length > 0) console.log(`${report(results, values.runs)}\n`);
  const isWanted = (name) => positionals.length === 0 || positionals.includes(name);
  if (isWanted('growth')) console.log(`${table(await growth())}\n`);
  if (isWanted('false-hit')) console.log(`${await falseHit()}\n`);
  if (isWanted('keys')) console.log(table(await keyLatencies(build('lines.c'))));
}

try {
  await main();
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
}

/* The sound files that the fuzzer damages: programs, a core of each, and a talk with gdbserver. */
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compile, ROOT } from '../../support/compile.ts';
import { referencesOf, regionsOf, toolOutput } from './layout.ts';
import { REMOTE_COMMANDS } from './samples.ts';

const CALLS = ['symbols/calls.c', 'symbols/other.c'];
const BUILDS = {
  types: ['symbols/types.c', 'gcc', '-g', 'break sum; run; next 2'],
  old: ['symbols/types.c', 'gcc', '-gdwarf-2 -no-pie -fno-asynchronous-unwind-tables', 'break sum; run'],
  packed: ['symbols/types.c', 'gcc', '-gdwarf-4 -gz -fdebug-types-section', 'break sum; run'],
  optimised: [CALLS, 'gcc', '-g -O2', 'break other; run'],
  clang: [CALLS, 'clang', '-g -O2', 'break other; run'],
  macros: ['files/macros.c', 'gcc', '-g3', 'break add; run'],
  classes: ['cxx/shapes.cc', 'g++', '-g', 'break Point::sum; run'],
  fortran: ['fortran/modern.f90', 'gfortran', `-g -J${tmpdir()}`, 'break 40; run'],
  modula2: ['modula2/tour.mod', 'gm2', '-g -flibs=pim,iso', 'break Sum; run; next'],
  containers: ['containers/containers.cc', 'g++', '-g -std=c++20', 'break stop; run'],
};

function debug(program, lines) {
  const words = ['-nx', '-batch', ...lines.flatMap((line) => ['-ex', line]), program];
  execFileSync(join(ROOT, 'bin/gander'), words, { stdio: 'ignore' });
}

function namesIn(path, kinds) {
  const lines = toolOutput('nm', '-C', '--defined-only', path).matchAll(/^\w+ (\w) ([a-z][\w:]*)(?:\(|$)/gim);
  return [...lines].filter(([, kind]) => kinds.includes(kind)).map(([, , name]) => name);
}

function prepareProgram([sources, compiler, flags, stop]) {
  const path = compile(sources, { compiler, flags: flags.split(' ') });
  const core = `${path}.fuzz-core`;
  if (!existsSync(core)) debug(path, [...stop.split('; '), `gcore ${core}`]);
  const info = regionsOf(readFileSync(path)).find(({ name }) => name === '.debug_info');
  const references = flags.includes('-gz') || info.size > 100_000 ? [] : referencesOf(path, info);
  return { path, core, references, functions: namesIn(path, 'TtW'), variables: namesIn(path, 'BbDdRr') };
}

/** Pairs of a request and its reply. */
function recordTalk({ path }) {
  const files = [`${path}.requests`, `${path}.replies`];
  const stub = `tee '${files[0]}' | gdbserver --once - '${path}' | tee '${files[1]}'`;
  debug(path, ['set sysroot /nowhere', `target remote | ${stub}`, ...REMOTE_COMMANDS]);
  const [requests, replies] = files.map((file) => readFileSync(file, 'latin1').match(/(?<=\$)[^#]*/g));
  return replies.map((reply, index) => [requests[index], reply]);
}

/** Only a file with 4 MiB of entries is cached. Long names that stand in the entries get there soonest. */
function prepareLarge() {
  const source = join(ROOT, 'build/fuzz/large.c');
  const structs = Array.from(
    { length: 1100 },
    (_, n) => `struct s${n} { int a; } v${n}; typedef int t${n}${'x'.repeat(4000)};`,
  );
  if (!existsSync(source)) writeFileSync(source, `${structs.join('\n')}\nint main(void) { return 0; }\n`);
  return compile(source, {
    flags: ['-g', '-gz', '-fno-eliminate-unused-debug-types', '-fno-merge-debug-strings'],
  });
}

export function prepareCorpus() {
  const programs = Object.fromEntries(
    Object.entries(BUILDS).map(([name, build]) => [name, prepareProgram(build)]),
  );
  const mangled = toolOutput('nm', programs.containers.path, programs.classes.path).match(/_Z\w+/g);
  return { programs, mangled, large: prepareLarge(), talk: recordTalk(programs.types) };
}

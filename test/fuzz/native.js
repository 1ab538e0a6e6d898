// Builds the C harnesses in this folder with libFuzzer and the sanitizers, and runs them.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const HELPER = join(import.meta.dirname, '../../helper');
const BUILD = join(import.meta.dirname, '../../build/fuzz');
const FLAGS =
  '-std=c11 -D_GNU_SOURCE -g -Wall -Wextra -Werror -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all';
const WRAPPED = 'launch_program attach_process run_begin release_detach unlink open';

const helperSources = () =>
  readdirSync(HELPER, { recursive: true })
    .filter((name) => name.endsWith('.c') && name !== 'main.c')
    .map((name) => join(HELPER, name));

const HARNESSES = {
  bytecode: {
    words: () => [join(HELPER, 'agent/bytecode.c')],
    seeds: ['\x26\x00\x01\x22\xff\x16\x08\x05\x27', '\x22\x08\x1a\x28\x20\x00\x00\x27'],
  },
  packets: {
    words: () => [...helperSources(), ...WRAPPED.split(' ').map((name) => `-Wl,--wrap=${name}`)],
    seeds: [
      'qSupported:gander+;hwbreak+\nQStartNoAckMode\n?\nHgp0.0\ng\np10\nP0=0100000000000000\nqC\nT0',
      'm555555554000,40\nx7ffffffde000,10\nM7ffffffde000,2:abcd\nX7ffffffde000,1:}]',
      'Z0,555555556000,1;X3,220127\nz0,555555556000,1\nZ2,7ffffffde000,8\nvCont;r1,2:p1.1;C0e;c',
      'qXfer:threads:read::0,100\nqXfer:features:read:target.xml:0,10\nqXfer:siginfo:write::0:ab',
      'vFile:open:2f61,0,0\nvFile:pread:5,10,0\nvFile:pwrite:5,0,ab\nvFile:fstat:5\nvFile:close:5',
      'QEnvironmentHexEncoded:413d42\nQEnvironmentUnset:41\nQSetWorkingDir:2f\nvRun;61;62\nqRcmd,61',
      'QPassSignals:e;10\nQCatchSyscalls:1;2\nqSymbol:10:61\nqGetTLSAddr:p0.0,0,0',
      'QTinit\nQTDP:1:555555556000:E:2:0:X3,220127-\nQTDP:-1:555555556000:RffM-1,10,4X3,220127\nQTDV:1:0:0:61\nQTStart\nqTStatus\nQTStop\nQTFrame:0\nqTBuffer:0,10',
    ],
  },
};

export const NATIVE_HARNESSES = Object.keys(HARNESSES);

/** Gives libFuzzer's exit status and report. */
export function fuzzNative(name, runs) {
  const { words, seeds } = HARNESSES[name];
  const [program, corpus] = [join(BUILD, name), join(BUILD, `${name}.corpus`)];
  rmSync(corpus, { recursive: true, force: true });
  mkdirSync(corpus, { recursive: true });
  seeds.forEach((seed, index) => writeFileSync(join(corpus, `seed${index}`), seed, 'latin1'));
  execFileSync('clang', [
    ...FLAGS.split(' '),
    join(import.meta.dirname, `${name}.c`),
    ...words(),
    '-o',
    program,
  ]);
  const options = [
    `-runs=${runs}`,
    '-seed=1',
    '-timeout=10',
    '-max_len=2048',
    '-verbosity=0',
    '-print_final_stats=1',
  ];
  // The leak checker needs ptrace for itself.
  const env = { ...process.env, ASAN_OPTIONS: 'detect_leaks=0' };
  return spawnSync(program, [...options, corpus], { cwd: BUILD, env, encoding: 'utf8', maxBuffer: 1 << 28 });
}

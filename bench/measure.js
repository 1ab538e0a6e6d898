import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Where the debuggers keep their indexes. */
export const CACHE = join(import.meta.dirname, '../build/bench/cache');

const TIME_LIMIT_MS = 300_000;
const SAMPLE_INTERVAL_MS = 2;

/** Extra certificates add tens of milliseconds to Node's start, and gdb must not ask a server for symbols. */
const ENVIRONMENT = {
  ...process.env,
  XDG_CACHE_HOME: CACHE,
  NODE_EXTRA_CA_CERTS: undefined,
  DEBUGINFOD_URLS: undefined,
};

/** Runs a command to its end, and gives its wall time and all that it printed. */
export async function timedRun([file, ...args], cwd, started = () => undefined) {
  const start = performance.now();
  const child = spawn(file, args, {
    cwd,
    env: ENVIRONMENT,
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: TIME_LIMIT_MS,
    killSignal: 'SIGKILL',
  });
  const chunks = [];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => chunks.push(chunk));
  started(child.pid);
  const [code, signal] = await once(child, 'close');
  const seconds = (performance.now() - start) / 1000;
  return { seconds, status: signal ?? code, output: Buffer.concat(chunks).toString() };
}

/** The sum of the peak resident sizes of a process and its living descendants. */
function treePeak(pid) {
  try {
    const kilobytes = /^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0;
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (thread) => readFileSync(`/proc/${pid}/task/${thread}/children`, 'utf8').match(/\d+/g) ?? [],
    );
    // Until it calls exec, a child shows its parent's pages as its own.
    const own = children.filter((child) => commandLine(child) !== commandLine(pid));
    return own.reduce((sum, child) => sum + treePeak(child), kilobytes * 1024);
  } catch (error) {
    if (error.code === 'ENOENT' || error.code === 'ESRCH') return 0;
    throw error;
  }
}

function commandLine(pid) {
  return readFileSync(`/proc/${pid}/cmdline`, 'latin1');
}

/** Like timedRun, with the peak memory of the process tree. Sampling disturbs the time, so that is left out. */
export async function sampledRun(command, cwd) {
  let bytes = 0;
  let timer;
  try {
    const { status, output } = await timedRun(command, cwd, (pid) => {
      timer = setInterval(() => (bytes = Math.max(bytes, treePeak(pid))), SAMPLE_INTERVAL_MS);
    });
    return { bytes, status, output };
  } finally {
    clearInterval(timer);
  }
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

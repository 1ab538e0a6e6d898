import type { Output } from '../../support/output.ts';

interface Usage {
  readonly cpuSeconds: number;
  readonly wallSeconds: number;
  readonly bytes: number;
}

function usage(): Usage {
  const { user, system } = process.cpuUsage();
  return {
    cpuSeconds: (user + system) / 1e6,
    wallSeconds: process.uptime(),
    bytes: process.memoryUsage.rss(),
  };
}

function report(out: Output, title: string, when: string, before: Usage): void {
  const { cpuSeconds, wallSeconds, bytes } = usage();
  const [cpu, wall] = [cpuSeconds - before.cpuSeconds, wallSeconds - before.wallSeconds];
  const growth = bytes - before.bytes;
  out.error(`${title}: ${cpu.toFixed(6)} (cpu), ${wall.toFixed(6)} (wall)\n`);
  out.error(`Space used: ${bytes} (${growth < 0 ? '' : '+'}${growth} ${when})\n`);
}

export function reportStartup(out: Output): void {
  report(out, 'Startup time', 'during startup', { cpuSeconds: 0, wallSeconds: 0, bytes: 0 });
}

/** Runs a command, and then prints the time and memory that it took. */
export function withStatistics(out: Output, command: () => void): void {
  const before = usage();
  command();
  report(out, 'Command execution time', 'for this command', before);
}

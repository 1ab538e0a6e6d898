import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';

export const time = ({ seconds }) => `${seconds.toFixed(seconds < 1 ? 3 : 2)} s`;
export const memory = ({ bytes }) => `${Math.round(bytes / 1e6)} MB`;

/** A Markdown table, padded as Prettier would pad it. */
export function table(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [rows[0], widths.map((width) => '-'.repeat(width)), ...rows.slice(1)].map(line).join('\n');
}

function row({ title, figures: [gander, ...peers] }) {
  const leanest = peers.toSorted((a, b) => a.bytes - b.bytes)[0];
  const [peer] = peers.toSorted((a, b) => a.seconds - b.seconds);
  const ratio = `${(peer.seconds / gander.seconds).toFixed(2)}×`;
  return [
    title,
    time(gander),
    `${peer.name} ${time(peer)}`,
    ratio,
    memory(gander),
    `${leanest.name} ${memory(leanest)}`,
  ];
}

/** The results, and what they were measured on, as docs/performance.md shows them. */
export function report(results, runs) {
  const heading = ['Workload', 'gander', 'Fastest peer', 'Speed-up', "gander's memory", 'Leanest peer'];
  const gdb = execFileSync('gdb', ['--version'], { encoding: 'utf8' }).match(/\S+$/m)[0];
  const machine = `${cpus().length} cores of ${cpus()[0].model}`;
  const versions = `Node ${process.versions.node} and gdb ${gdb}`;
  return `${table([heading, ...results.map(row)])}\n\nMedians of ${runs} runs (3 where one takes over 3 s) on ${machine}, with ${versions}.`;
}

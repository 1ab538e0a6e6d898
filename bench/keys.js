import { setTimeout as pause } from 'node:timers/promises';
import { runOnScreen } from '../scripts/terminal.js';
import { GANDER } from './debuggers.js';
import { median } from './measure.js';

const PRESSES = 200;
/** A keyboard repeats about 30 times a second. */
const REPEAT_MS = 33;
const LOOP = [11, 12, 9, 10];
const SCREENS = [
  { layout: 'src', columns: 80, rows: 24 },
  { layout: 'dashboard', columns: 160, rows: 50 },
];

async function timeKeys(program, { layout, ...size }) {
  const setUp = ['tbreak 10', 'run', `layout ${layout}`].map((line) => `-ex '${line}'`).join(' ');
  const screen = runOnScreen(`'${GANDER}' -q -nx -tui ${setUp} '${program}'`, size);
  await screen.shows(/L10[^]*\(gdb\)/);
  screen.type('\x18s');
  await screen.shows(/SingleKey/);
  const times = [];
  for (let press = 0; press < PRESSES; press++) {
    const line = LOOP[press % LOOP.length];
    const start = performance.now();
    screen.type('n');
    await screen.shows(new RegExp(`> +${line} [^]* L${line} [^]*\\(gdb\\)\\s*$`));
    times.push(performance.now() - start);
    await pause(Math.max(0, REPEAT_MS - times.at(-1)));
  }
  await screen.close();
  const slow = times.toSorted((a, b) => a - b)[Math.floor(PRESSES * 0.95)];
  const title = `\`layout ${layout}\`, ${size.columns}×${size.rows}`;
  return [title, `${median(times).toFixed(0)} ms`, `${slow.toFixed(0)} ms`];
}

/** The time from `n` in SingleKey mode to the finished screen, as the rows of a table. */
export async function keyLatencies(program) {
  const rows = [['From `n` to the finished screen', 'Median', '95th percentile']];
  for (const screen of SCREENS) rows.push(await timeKeys(program, screen));
  return rows;
}

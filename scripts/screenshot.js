// `npm run screenshot`: debugs the example in the text interface, and saves that screen as docs/tui.svg.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './setup.js';
import { runOnScreen } from './terminal.js';

const SIZE = { columns: 112, rows: 33 };
const CELL = { width: 8.4, height: 17 };
const MARGIN = 10;
const [INK, PAPER] = ['#d8dee9', '#1c2128'];
const PALETTE = ['#545d68', '#f47067', '#57ab5a', '#c69026', '#539bf5', '#b083f0', '#39c5cf', '#adbac7'];
/** Which sides of its cell each line-drawing character reaches. Fonts leave gaps between them. */
const STROKES = { '─': 'lr', '│': 'ud', '┌': 'rd', '┐': 'ld', '└': 'ru', '┘': 'lu', '├': 'udr', '┤': 'udl' };
const ARMS = {
  l: `h-${CELL.width / 2}`,
  r: `h${CELL.width / 2}`,
  u: `v-${CELL.height / 2}`,
  d: `v${CELL.height / 2}`,
};

const x = (column) => (MARGIN + column * CELL.width).toFixed(1);
const y = (row) => MARGIN + row * CELL.height;

/** Stretches of a row that look alike. */
function runsOf(line) {
  const runs = [];
  for (let column = 0; column < line.length; column++) {
    const cell = line.getCell(column);
    const text = cell.getChars() || ' ';
    const colour = cell.isFgDefault() ? INK : PALETTE[cell.getFgColor() % 8];
    const look = {
      colour,
      isBold: !!cell.isBold(),
      isInverse: !!cell.isInverse(),
      isStroke: text in STROKES,
    };
    if (JSON.stringify(runs.at(-1)?.look) === JSON.stringify(look)) runs.at(-1).text += text;
    else runs.push({ column, text, look });
  }
  return runs;
}

function drawRun({ column, text, look }, row) {
  const { colour, isBold, isInverse, isStroke } = look;
  if (isStroke) {
    const arms = (stroke, at) =>
      [...STROKES[stroke]].map((arm) => `M${x(column + at + 0.5)} ${y(row + 0.5)}${ARMS[arm]}`);
    return `<path stroke="${colour}" d="${[...text].flatMap(arms).join('')}"/>`;
  }
  const width = (text.length * CELL.width).toFixed(1);
  const ground = isInverse
    ? `<rect x="${x(column)}" y="${y(row)}" width="${width}" height="${CELL.height}" fill="${colour}"/>`
    : '';
  const words = [...text.matchAll(/\S+/g)].map(({ 0: word, index }) => {
    const places = [...word].map((_, at) => x(column + index + at)).join(' ');
    const attributes = `x="${places}" y="${y(row) + 13}" fill="${isInverse ? PAPER : colour}"${isBold ? ' font-weight="bold"' : ''}`;
    return `<text ${attributes}>${word.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</text>`;
  });
  return ground + words.join('');
}

function pictureOf({ buffer }) {
  const [width, height] = [Number(x(SIZE.columns)) + MARGIN, y(SIZE.rows) + MARGIN];
  const rows = Array.from({ length: SIZE.rows }, (_, row) =>
    runsOf(buffer.active.getLine(row))
      .map((run) => drawRun(run, row))
      .join(''),
  );
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="monospace" font-size="14">
<rect width="100%" height="100%" rx="6" fill="${PAPER}"/>
${rows.join('\n')}
</svg>
`;
}

mkdirSync(join(ROOT, 'build'), { recursive: true });
execFileSync('cc', ['-g', 'examples/cardcheck.c', '-o', 'build/cardcheck'], { cwd: ROOT });
const screen = runOnScreen('bin/gander -q -nx -tui build/cardcheck', { ...SIZE, cwd: ROOT });
await screen.shows(/\(gdb\)/);
screen.type('layout dashboard\rbreak doubled if digit == 5\rrun\r');
await screen.shows(/Breakpoint 1, doubled[^]*\(gdb\)/);
// These push the program's path, which differs from machine to machine, off the screen.
screen.type('next\rprint twice\rprint twice > 10\r');
await screen.shows(/L28[^]*\$2 = 0\n\(gdb\)/);
writeFileSync(join(ROOT, 'docs/tui.svg'), pictureOf(screen.terminal));
await screen.close();

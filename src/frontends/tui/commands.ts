import { splitFirst } from '../../commands/arguments.ts';
import type { Session } from '../../commands/session.ts';
import type { Command } from '../../commands/table/command.ts';
import { completeWords } from '../../commands/table/completers.ts';
import { DebuggerError } from '../../support/errors.ts';
import { type Axis, type Placed, WINDOWS } from './layout.ts';
import { uniqueMatch } from './layouts.ts';
import type { Arrangement, Direction } from './protocol.ts';
import { TAB_WIDTH } from './settings.ts';
import { Tui } from './tui.ts';

const NAMES = WINDOWS.filter((name) => name !== 'status');
const NAMES_HELP = `The windows are ${NAMES.join(', ')}.`;

function windowNamed({ windows }: Arrangement, word: string): Placed {
  const name = uniqueMatch(NAMES, word.toLowerCase(), 'window');
  const window = windows.find((each) => each.name === name);
  if (!window) throw new DebuggerError(`Window "${name}" is not in the current layout`);
  return window;
}

export function moveFocus(tui: Tui, step: 1 | -1): void {
  const { windows, focus } = tui.call({ op: 'describe' });
  const names = windows.map(({ name }) => name).filter((name) => name !== 'status');
  const at = names.findIndex((name) => name === focus);
  tui.call({ op: 'focus', name: names[(at + step + names.length) % names.length] });
}

function focus(session: Session, args: string): void {
  const tui = session.state(Tui);
  if (args === '') throw new DebuggerError('Argument required (focus).');
  if ('next'.startsWith(args)) moveFocus(tui, 1);
  else if ('prev'.startsWith(args)) moveFocus(tui, -1);
  else tui.call({ op: 'focus', name: windowNamed(tui.call({ op: 'describe' }), args).name });
  session.print(`Focus set to ${tui.call({ op: 'describe' }).focus} window.\n`);
}

function layout(session: Session, args: string): void {
  const tui = session.state(Tui);
  if (args === '') return session.print(`The layouts are ${tui.layouts().words.join(', ')}.\n`);
  tui.showLayout(tui.layouts().resolve(args));
}

function newLayout(session: Session, args: string): void {
  const tui = session.state(Tui);
  const [name, text] = splitFirst(args);
  tui.layouts().define(name, text);
  if (tui.isOpen && tui.layouts().current === name) tui.showLayout(name);
}

function infoWin(session: Session): void {
  const tui = session.state(Tui);
  if (!tui.isOpen) return session.print('The TUI is not active.\n');
  const { windows, focus } = tui.call({ op: 'describe' });
  const row = (name: string, lines: unknown, columns: unknown, last: string): void =>
    session.print(`${name.padEnd(11)}${String(lines).padStart(5)} ${String(columns).padStart(7)} ${last}\n`);
  row('Name', 'Lines', 'Columns', 'Focus');
  for (const { name, height, width } of windows)
    row(name, height, width, name === focus ? '(has focus)' : '');
}

function registers(session: Session, args: string): void {
  const tui = session.state(Tui);
  tui.stage().registers.choose(args);
  if (!tui.isOpen || !tui.layouts().has('regs')) tui.showLayout(tui.layouts().resolve('regs'));
}

function resizer(axis: Axis): Command {
  const run = (session: Session, args: string): void => {
    const tui = session.state(Tui);
    const [, word, sign, count] = /^(\S+)\s+([+-]?)\s*(\d+)$/.exec(args) ?? [];
    if (!word) throw new DebuggerError(`Usage: win${axis} WINDOW [+|-]COUNT`);
    const window = windowNamed(tui.call({ op: 'describe' }), word);
    tui.call({
      op: 'resize',
      name: window.name,
      axis,
      size: (sign ? window[axis] : 0) + Number(sign + count),
    });
  };
  return {
    name: `win${axis}`,
    aliases: [`tui window ${axis}`, ...(axis === 'height' ? ['wh'] : [])],
    help: `Change a window's ${axis}, at the cost of its neighbours.\nUsage: win${axis} WINDOW [+|-]COUNT\n${NAMES_HELP}`,
    complete: completeWords(NAMES),
    run,
  };
}

function scroller(name: string, way: Direction): Command {
  const run = (session: Session, args: string): void => {
    const tui = session.state(Tui);
    const [, count, word] = /^(\d*)\s*(.*)$/s.exec(args) ?? [];
    const arrangement = tui.call({ op: 'describe' });
    const name = word ? windowNamed(arrangement, word).name : arrangement.focus;
    tui.call({ op: 'scroll', name, way, count: count ? Number(count) : undefined });
  };
  const help = `Scroll a window ${way}.\nUsage: ${name} [COUNT] [WINDOW]\nIt is the window with the focus unless one is named, and by a page unless COUNT is given.`;
  return { name, help, complete: completeWords(NAMES), run };
}

const COMMANDS: readonly Command[] = [
  { name: 'tui', help: 'Use the text user interface.' },
  { name: 'tui window', help: 'Change the size of a window.' },
  { name: 'tui enable', help: 'Show the windows.', run: (session) => void session.state(Tui).open() },
  { name: 'tui disable', help: 'Go back to the console.', run: (session) => session.state(Tui).close() },
  {
    name: 'layout',
    aliases: ['tui layout'],
    help: `Choose the windows that are shown.
Usage: layout src|asm|split|regs|dashboard|next|prev|NAME
"split" is source and assembly, and "regs" puts the registers above one of them.
"dashboard" has the source, output, locals, backtrace, threads and breakpoints.
"tui new-layout" gives a NAME its meaning.`,
    complete: completeWords((session) => session.state(Tui).layouts().words),
    run: layout,
  },
  {
    name: 'tui new-layout',
    help: `Name an arrangement of windows, for "layout".
Usage: tui new-layout NAME [-horizontal] WINDOW WEIGHT [WINDOW WEIGHT]...
Windows share the height, or with -horizontal the width, in proportion to their weights.
An arrangement in braces may stand for a window. There must be a "cmd", and there may be a "status".
${NAMES_HELP}`,
    complete: completeWords(WINDOWS),
    run: newLayout,
  },
  {
    name: 'focus',
    aliases: ['fs', 'tui focus'],
    help: `Choose the window that the arrow and page keys scroll.\nUsage: focus next|prev|WINDOW\n${NAMES_HELP}`,
    complete: completeWords(['next', 'prev', ...NAMES]),
    run: focus,
  },
  {
    name: 'refresh',
    aliases: ['tui refresh'],
    help: 'Draw the whole screen again, as Ctrl-L does.',
    run: (session) => void session.state(Tui).call({ op: 'repaint' }),
  },
  {
    name: 'update',
    help: 'Scroll the windows back to the selected frame.',
    run(session) {
      session.state(Tui).open();
      session.state(Tui).stage().recentre();
    },
  },
  {
    name: 'tui reg',
    help: 'Show a group of registers in their window.\nUsage: tui reg GROUP|next|prev\nThe groups are those of "info registers".',
    complete: completeWords((session) => ['next', 'prev', ...session.state(Tui).stage().registers.groups]),
    run: registers,
  },
  { name: 'info win', help: 'List the windows that are shown, with their sizes.', run: infoWin },
  {
    name: 'tabset',
    help: 'Set the distance between tab stops, as "set tui tab-width" does.\nUsage: tabset COUNT',
    run(session, args) {
      if (!/^\d+$/.test(args)) throw new DebuggerError('Usage: tabset COUNT');
      session.settings.set(TAB_WIDTH, Number(args));
    },
  },
  resizer('height'),
  resizer('width'),
  scroller('+', 'down'),
  scroller('-', 'up'),
  scroller('<', 'left'),
  scroller('>', 'right'),
];

export const TUI_COMMANDS = COMMANDS.map((command): Command =>
  command.name.includes(' ') ? command : { ...command, helpClass: 'text-user-interface' },
);

import { describe, expect, vi } from 'vitest';
import { compile } from '../support/compile.ts';
import { converse, GANDER, PATIENCE, scratch } from '../support/gander.ts';
import { needs } from '../support/needs.ts';
import { openTerminal } from '../support/tmux.ts';

const test = needs('tmux', 'bsdutils');
const talk = () => compile('frontends/talk.c');

async function open(words = '', options = {}) {
  const terminal = openTerminal(`$GANDER -nx -q ${words}`, options);
  await terminal.shows(/\(gdb\)$/);
  return terminal;
}

describe('editing', () => {
  test('keeps a wrapped line with wide characters right, and the cursor too', async () => {
    const terminal = await open('', { columns: 20 });
    terminal.press('echo 12345678漢字abcdefghijklmnop');
    await terminal.shows(/^\(gdb\) echo 12345678\n漢字abcdefghijklmnop$/);
    expect(terminal.cursor()).toBe('0,2');
    terminal.press('C-a', 'M-f', 'Right', 'DC');
    await terminal.shows(/^\(gdb\) echo 2345678漢\n字abcdefghijklmnop$/);
    await vi.waitFor(() => expect(terminal.cursor()).toBe('11,0'), PATIENCE);
    terminal.press('C-k', 'x\\n', 'Enter');
    await terminal.shows(/^\(gdb\) echo x\\n\nx\n\(gdb\)$/);
  });

  test('searches the history, and replays it with Ctrl-O', async () => {
    const terminal = await open();
    terminal.press('p 11', 'Enter');
    await terminal.shows(/= 11\n\(gdb\)$/);
    terminal.press('p 22', 'Enter');
    await terminal.shows(/= 22\n\(gdb\)$/);
    terminal.press('C-r', '11');
    await terminal.shows(/\(reverse-i-search\)`11': p 11$/);
    terminal.press('C-o');
    await terminal.shows(/\(gdb\) p 11\n\$3 = 11\n\(gdb\) p 22$/);
    terminal.press('C-l');
    await terminal.shows(/^\(gdb\) p 22$/);
  });

  test('runs a paste only on Enter', async () => {
    const terminal = await open();
    terminal.tmux('set-buffer', 'p 1\np 2');
    terminal.tmux('paste-buffer', '-p');
    await terminal.shows(/^\(gdb\) p 1\np 2$/);
    terminal.press('Enter');
    await terminal.shows(/p 2\n\$1 = 1\n\$2 = 2\n\(gdb\)$/);
  });

  test('completes symbols and files, and lists on the second Tab', async () => {
    const terminal = await open(talk(), { cwd: scratch({ 'folder/one': '', 'folder/other': '' }) });
    terminal.press('tbr', 'Tab', 'echo_', 'Tab');
    await terminal.shows(/\(gdb\) tbreak echo_line$/);
    terminal.press('C-u', 'source fo', 'Tab', 'Tab', 'Tab', 'Tab');
    await terminal.shows(/source folder\/o\none +other\n\(gdb\) source folder\/o$/);
  });

  test('works on a dumb terminal with no escape sequence', async () => {
    const gander = converse('script', ['-qec', `${GANDER} -nx -q ${talk()}`, '/dev/null'], {
      env: { TERM: 'dumb' },
    });
    await gander.shows(/\(gdb\) $/);
    gander.type('lisx\x7ft echo_l\t\n');
    await gander.shows(/static void echo_line[^]*\(gdb\) $/);
    expect(gander.output).not.toContain('\x1b');
  });

  test('can be left to the terminal', async () => {
    const terminal = await open('-ex "set editing off"');
    terminal.press('p 12', 'BSpace', '3', 'Enter');
    await terminal.shows(/\$1 = 13\n\(gdb\)$/);
    terminal.press('p 4', 'C-c');
    await terminal.shows(/Quit\n\(gdb\)$/);
    terminal.press('C-d');
    await terminal.shows(/ended with 0/);
  });
});

describe('the terminal', () => {
  test('Ctrl-C drops a line, and ends a long command', async () => {
    const terminal = await open('', { cwd: scratch({ loop: 'echo looping\\n\nwhile 1\nend\n' }) });
    terminal.press('p 1', 'C-c');
    await terminal.shows(/^\(gdb\) p 1Quit\n\(gdb\)$/);
    terminal.press('source loop', 'Enter');
    await terminal.shows(/^looping$/m);
    terminal.press('C-c');
    await terminal.shows(/\^CQuit\n\(gdb\)$/);
  });

  test("is the program's while it runs, until Ctrl-C", async () => {
    const terminal = await open(talk(), { rows: 50 });
    terminal.press('run listen', 'Enter');
    await terminal.shows(/listening$/);
    terminal.press('hello', 'Enter');
    await terminal.shows(/listening\nhello\nheard <hello>\n.*exited.*\n\(gdb\)$/);
    terminal.press('run spin', 'Enter');
    await terminal.shows(/spinning as \d+$/);
    terminal.press('C-c');
    await terminal.shows(/Program received signal SIGINT[^]*\(gdb\)$/);
    terminal.press('C-d');
    await terminal.shows(/Quit anyway\? \(y or n\)$/);
    terminal.press('n', 'Enter');
    await terminal.shows(/Not confirmed.\n\(gdb\)$/);
  });

  test('is handed back as it was, by Ctrl-Z and by SIGTERM', async () => {
    const terminal = openTerminal('PS1="sh> " sh -i');
    await terminal.shows(/sh>$/);
    terminal.press('before=$(stty -g); $GANDER -q', 'Enter');
    await terminal.shows(/\(gdb\)$/);
    terminal.press('p 4', 'C-z');
    await terminal.shows(/Stopped[^]*sh>$/);
    const check = 'test $before = $(stty -g) && echo "modes" "kept"';
    terminal.press(`${check}; fg; ${check}`, 'Enter');
    await terminal.shows(/modes kept[^]*\(gdb\) p 4$/);
    terminal.press('2', 'Enter');
    await terminal.shows(/\$1 = 42\n\(gdb\)$/);
    terminal.press('shell echo pid $PPID', 'Enter');
    await terminal.shows(/^pid \d+\n\(gdb\)$/m);
    process.kill(Number(/^pid ([1-9]\d*)/m.exec(terminal.screen())[1]), 'SIGTERM');
    await terminal.shows(/modes kept[^]*modes kept/);
  });

  test("is paged at its own height, and the pager's Enter repeats nothing", async () => {
    const lines = 'set $n = 0\nwhile $n++ < 8\noutput $n\necho \\n\nend\n';
    const terminal = await open('', { rows: 6, cwd: scratch({ lines }) });
    terminal.press('source lines', 'Enter');
    await terminal.shows(/^1\n2\n3\n4\n5\n--Type <RET> for more, q to quit, c to continue without paging--$/);
    terminal.press('Enter');
    await terminal.shows(/6\n7\n8\n\(gdb\)$/);
    terminal.press('Enter');
    await terminal.shows(/8\n\(gdb\)\n\(gdb\)$/);
    terminal.tmux('resize-window', '-x', '70', '-y', '9');
    await vi.waitFor(() => {
      terminal.press('show height', 'Enter');
      expect(terminal.screen()).toMatch(/page is 9\./);
    }, PATIENCE);
  });
});

describe('colour', () => {
  async function screenOf(words, env) {
    const terminal = await open(`${words} -ex 'break main' -ex 'list 7,8' ${talk()}`, { env });
    return terminal.screen('-e');
  }

  test('marks names and source, and knows a comment that began on an earlier line', async () => {
    const screen = await screenOf("-ex 'set style address foreground red'");
    expect(screen).toMatch(/at \x1b\[31m0x\w+\x1b\[39m: file \x1b\[32mfrontends\/talk.c/);
    expect(screen).toMatch(/\x1b\[36m +for int lines\. \*\//);
    expect(screen).toMatch(/\x1b\[34mstatic/);
  });

  test('can be switched off for source, or altogether', async () => {
    expect(await screenOf("-ex 'set style sources off'")).toMatch(/\x1b\[32m[^]*static void echo_line/);
    expect(await screenOf("-iex 'set style enabled off'")).not.toContain('\x1b');
    expect(await screenOf('', { NO_COLOR: '1' })).not.toContain('\x1b');
  });
});

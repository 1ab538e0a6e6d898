import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { compile, ROOT } from '../support/compile.ts';
import { commands, converse, GANDER, PATIENCE, runGander, scratch } from '../support/gander.ts';
import { gander, transcript } from '../support/versus.ts';

const sum = compile('remote/sum.c');
const fixed = compile('remote/sum.c', { flags: ['-g', '-static'] });
const stub = (script, ...words) =>
  `target remote | node ${join(ROOT, 'test/support', script)} ${words.join(' ')}`;
const throughPipe = (program) => `target remote | gdbserver - ${program} 2>/dev/null`;

const WALK = `break add
  continue
  continue
  backtrace
  next
  finish
  set variable total = 40
  delete
  print add(2)
  set can-use-hw-watchpoints 0
  watch total
  continue
  delete
  continue`;

function expectWalked(text) {
  expect(text).toMatch(
    /add \(amount=2\)[^]*in main [^]*returned is \$1 = 3[^]*\$2 = 42[^]*New value = 45[^]*exited normally/,
  );
}

async function listening(...words) {
  const server = converse('gdbserver', ['--once', ...words]);
  const [, port] = await server.shows(/Listening on port (\d+)/);
  return port;
}

describe('gdbserver', () => {
  test('a session reads as it does in gdb', () => {
    const script = `set sysroot\n${throughPipe(sum)}\ninfo sharedlibrary\n${WALK}`;
    const [ours, theirs] = [GANDER, 'gdb'].map((each) => transcript(each, sum, script));
    expectWalked(ours);
    expect(ours).toBe(theirs);
  });

  test('over TCP, with the executable found by itself', async () => {
    expectWalked(gander([], `target remote 127.0.0.1:${await listening('127.0.0.1:0', sum)}\n${WALK}`));
  });

  test('over a Unix socket', async () => {
    const socket = join(scratch(), 'stub');
    converse('socat', [`UNIX-LISTEN:${socket}`, `EXEC:gdbserver --once - ${sum}`]);
    await vi.waitFor(() => expect(existsSync(socket)).toBe(true), PATIENCE);
    expectWalked(gander(sum, `target remote ${socket}\n${WALK}`));
  });

  test('over a serial line, at the speed that is asked for', async () => {
    const line = join(scratch(), 'line');
    converse('socat', [`PTY,link=${line},rawer`, `EXEC:gdbserver --once - ${sum}`]);
    await vi.waitFor(() => expect(existsSync(line)).toBe(true), PATIENCE);
    const text = gander(['-b', '19200', sum], `target remote ${line}\nshell stty -F ${line} speed\n${WALK}`);
    expect(text).toContain('19200');
    expectWalked(text);
  });

  test('an extended connection runs the program twice, and moves files', () => {
    const folder = scratch({ 'sent.bin': Buffer.from(Array.from({ length: 70_000 }, (_, at) => at % 251)) });
    const text = gander(
      sum,
      `target extended-remote | gdbserver --multi - 2>/dev/null
      set remote exec-file ${sum}
      run 7
      run 0
      remote put ${folder}/sent.bin ${folder}/there.bin
      remote get ${folder}/there.bin ${folder}/back.bin
      remote delete ${folder}/there.bin
      remote delete ${folder}/there.bin`,
    );
    expect(text).toMatch(/code 07[^]*exited normally[^]*Remote I\/O error: No such file or directory/);
    expect(readFileSync(`${folder}/back.bin`).equals(readFileSync(`${folder}/sent.bin`))).toBe(true);
  });

  test('Ctrl-C stops the program, and so does "interrupt"', async () => {
    const talk = converse(GANDER, ['-nx', '-q', sum]);
    talk.type(`${throughPipe(`${sum} wait`)}\nbreak pause\ncontinue\ncontinue\n`);
    await talk.shows(/Breakpoint 1, [^]*Continuing/);
    talk.child.kill('SIGINT');
    await talk.shows(/SIGINT/);
    talk.type('continue &\nprint total\ninterrupt\n');
    await talk.shows(/= 6[^]*SIGINT/);
  });
});

describe('a poor stub', () => {
  test.each(['ancient', 'noisy', 'forgetful'])('one that is %s still serves', (manner) => {
    expectWalked(gander(fixed, `set remotetimeout 1\n${stub('bad-stub.js', manner, fixed)}\n${WALK}`));
  });

  test('the breakpoints written for an ancient one do not show', () => {
    const look = 'x/24xb add';
    const text = gander(fixed, `${stub('bad-stub.js', 'ancient', fixed)}\nbreak add\ncontinue\n${look}`);
    expect(text).toContain(gander(fixed, look));
  });

  test.each([
    ['dropping', 'continue', 'Remote connection closed'],
    ['lying', 'continue', 'Invalid remote reply: banana'],
    ['hanging', 'x/x 0x12340000', 'Remote connection timed out'],
  ])('one that is %s gives an error, and the debugger goes on', (manner, command, message) => {
    const text = gander(
      sum,
      `${stub('bad-stub.js', manner, sum)}\nset remotetimeout 1\n${command}\ntarget native\nrun`,
    );
    expect(text).toMatch(new RegExp(`${message}[^]*exited normally`));
  });

  test('one that is not there is named', () => {
    expect(gander([], 'target remote /no/such/line')).toBe('/no/such/line: No such file or directory.\n');
    expect(gander([], 'target remote 127.0.0.1:http')).toContain('"http" is not a port number');
  });
});

describe('a board', () => {
  const image = compile('remote/board.c', { flags: ['-g', '-nostdlib', '-static', '-T', 'remote/board.ld'] });

  test('load erases whole blocks of flash, and breakpoints there use the hardware', () => {
    const script = `load\ncompare-sections\ninfo mem\nset *(char *) 0x1000 = 1\nbreak *0x1004\ncontinue\nmonitor log`;
    const text = gander(image, `${stub('mock-board.js')}\n${script}`);
    expect(text).toMatch(/Loading section .data, size 0x4f0 lma 0x10\w\w\nStart address 0x0+1000, load size/);
    expect(text.match(/matched/g)).toHaveLength(2);
    expect(text).toContain('flash blocksize 0x400');
    expect(text).toContain('Writing to flash memory forbidden');
    expect(text).toContain('vFlashErase:1000,800\nvFlashDone\nZ1,1004,1\n');
    expect(text).not.toContain('\x1b');
  });

  test("the program uses the host's files and console, and its shell only if that is allowed", () => {
    const cwd = scratch();
    const calls = [
      'Fopen,8000/9,601,1a4',
      'Fwrite,3,8009,c',
      'Fclose,3',
      'Fwrite,1,8009,c',
      'Fclose,9',
      'Fsystem,8016/b',
    ];
    const run = (...first) =>
      runGander(
        [
          ...['-nx', '-batch', image],
          ...commands(...first, 'set $text = text', stub('mock-board.js', ...calls)),
          ...commands('set text = $text', 'continue', 'monitor log'),
        ],
        { cwd },
      ).stderr;
    expect(run()).toContain('hello, host\nF3\nFc\nF0\nFc\nF-1,9\nF-1,1\n');
    expect(readFileSync(join(cwd, 'note.txt'), 'utf8')).toBe('hello, host\n');
    expect(existsSync(join(cwd, 'made'))).toBe(false);
    run('set remote system-call-allowed 1');
    expect(existsSync(join(cwd, 'made'))).toBe(true);
  });
});

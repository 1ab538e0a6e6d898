/* One run: a debugger on a terminal is busy with a program, and one of the parties is killed at a random moment. */
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { end, familyOf, isTracedOrStopped, membersOf, until } from './processes.js';

const BIN = join(import.meta.dirname, '../../bin');
const LONGEST_DELAY_MS = 250;

const ACTIVITIES = {
  prompt: '',
  running: 'continue',
  condition: 'break add if tally->count < 0\ncontinue',
  commands: 'break add\ncommands\nsilent\ncontinue\nend\ncontinue',
  dprintf: 'dprintf beat,"."\ncontinue',
  watch: 'watch watched->count\ncontinue',
  steps: 'stepi 1000000000',
  calls: 'while 1\nset $slept = slow(3000)\nend',
  windows: 'tui enable\nwhile 1\nnext\nend',
};

/** Who is killed, and how the debugger has the program. */
const CASES = [
  ['debugger', 'attached'],
  ['helper', 'launched'],
  ['program', 'launched'],
  ['link', 'remote'],
  ['debugger', 'launched'],
  ['helper', 'remote'],
  ['program', 'attached'],
  ['link', 'remote'],
];

const NEWS = {
  helper: /helper process has ended|Remote connection closed|Remote communication error/,
  program: /terminated with signal SIGKILL/,
  link: /Remote connection closed|Remote communication error/,
};

function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => ((state = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x297a2d39) >>> 8) / 2 ** 24;
}

/** It is not a shell with job control, which would put the terminal right by itself. */
const SHELL = `trap : INT; echo $$ >session; stty -g >before
sh -c 'echo $$ >debugger; exec "$0" -q -nx -x script "$1"' "$GANDER" "$PROGRAM"
: >ended; exec sleep 600`;

class Trial {
  folder = mkdtempSync(join(tmpdir(), 'gander-'));
  children = [];
  sessions = [];

  start(file, words, options = {}) {
    const child = spawn(file, words, { cwd: this.folder, ...options });
    child.said = '';
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) => (child.said = child.said.slice(-20_000) + text));
    child.stdin.on('error', () => {});
    this.children.push(child);
    return child;
  }

  read(name) {
    return existsSync(join(this.folder, name)) ? readFileSync(join(this.folder, name), 'utf8') : undefined;
  }

  /** The commands that get hold of the program. */
  async connect(way, program) {
    if (way === 'launched') return 'tbreak beat\nrun';
    this.service = this.start(program, []);
    await until(() => this.service.said, 'the service did not start');
    if (way === 'attached') return `attach ${this.service.pid}\ntbreak beat\ncontinue`;
    this.server = this.start(
      join(BIN, 'gander-server'),
      ['--once', '--attach', '127.0.0.1:0', `${this.service.pid}`],
      { detached: true },
    );
    const [, port] = await until(() => /port (\d+)/.exec(this.server.said), 'the server did not listen');
    return `target remote | exec socat - TCP:127.0.0.1:${port},nodelay\ntbreak beat\ncontinue`;
  }

  async debug(script, program) {
    writeFileSync(join(this.folder, 'script'), script);
    const env = {
      PATH: process.env.PATH,
      HOME: this.folder,
      SHELL: '/bin/sh',
      TERM: 'xterm',
      GANDER: join(BIN, 'gander'),
      PROGRAM: program,
    };
    this.terminal = this.start('script', ['-qec', `stty cols 200 rows 50; ${SHELL}`, '/dev/null'], { env });
    await until(
      () => this.terminal.said.includes('READY'),
      () => `it did not start:\n${this.terminal.said}`,
    );
    [this.session, this.debugger] = ['session', 'debugger'].map((name) => Number(this.read(name)));
    this.noteSessions();
  }

  victim(name) {
    if (name === 'debugger') return this.debugger;
    if (name === 'program' && this.service) return this.service.pid;
    const wanted = { helper: 'gander-helper', link: 'socat', program: 'steady' }[name];
    const root = name === 'helper' && this.server ? this.server.pid : this.debugger;
    return familyOf(root).find((each) => each.name.startsWith(wanted)).pid;
  }

  /** The command that makes a link runs in a session of its own. */
  noteSessions() {
    const roots = [this.debugger, this.server?.pid].filter(Boolean);
    this.sessions = [...new Set(roots.flatMap(familyOf).map(({ session }) => session))];
  }

  /** One that waits at its prompt learns of a death when it next needs the program. */
  async expectNews(victim) {
    const { terminal } = this;
    const type = (keys) => terminal.stdin.write(keys);
    await until(
      () => NEWS[victim].test(terminal.said) || (/\(gdb\)/.test(terminal.said) && !type('continue\r')),
      () => `no word of it:\n${terminal.said}`,
    );
    await until(
      () => /\(gdb\)/.test(terminal.said),
      () => `no prompt:\n${terminal.said}`,
    );
    type('\x15print 6 * 7\r');
    await until(
      () => / = 42/.test(terminal.said),
      () => `it was not usable:\n${terminal.said}`,
    );
    type('quit\r');
    await until(
      () => this.read('ended') === '',
      () => `it did not quit:\n${terminal.said}`,
    );
    if (/internal-error/.test(terminal.said)) throw new Error(terminal.said);
  }

  async expectTidy() {
    const others = () => this.sessions.flatMap(membersOf).filter(({ pid }) => pid !== this.session);
    await until(
      () => others().length === 0,
      () => `left behind: ${JSON.stringify(others())}`,
    );
    const [{ group, foreground }] = membersOf(this.session);
    if (group !== foreground) throw new Error('the terminal is left to another group');
    const modes = spawnSync('stty', ['-g', '-F', `/proc/${this.session}/fd/0`], { encoding: 'utf8' }).stdout;
    if (modes !== this.read('before'))
      throw new Error(`the terminal's modes are ${modes}, not ${this.read('before')}`);
    const screens = () => this.terminal.said.match(/(?<=\x1b\[\?1049)[hl]/g) ?? [];
    await until(() => screens().at(-1) !== 'h', 'the terminal is left on its other screen');
  }

  /** Without its helper, a process that has breakpoints in it may die, but must not hang. */
  async expectService(mustLive) {
    const { service } = this;
    const hasEnded = () => service.exitCode !== null || service.signalCode !== null;
    service.said = '';
    await until(() => hasEnded() || service.said.length > 50, 'the service hangs');
    if (mustLive && (hasEnded() || isTracedOrStopped(service.pid)))
      throw new Error(`the service was harmed: ${service.signalCode ?? service.exitCode}`);
  }

  close() {
    for (const { pid } of this.sessions.flatMap(membersOf)) end(pid);
    for (const child of this.children) child.kill('SIGKILL');
    rmSync(this.folder, { recursive: true, force: true });
  }
}

export function planFor(seed) {
  const random = randomFrom(seed);
  const [victim, way] = CASES[seed % CASES.length];
  const names = Object.keys(ACTIVITIES);
  return {
    seed,
    victim,
    way,
    activity: names[seed % names.length],
    delay: Math.floor(random() * LONGEST_DELAY_MS),
  };
}

/** Throws if anything is amiss afterwards. `program` is test/programs/process/steady.c, compiled. */
export async function killOne({ victim, way, activity, delay }, program) {
  const trial = new Trial();
  try {
    const connect = await trial.connect(way, program);
    await trial.debug(
      `set confirm off\nset pagination off\n${connect}\necho READY\\n\n${ACTIVITIES[activity]}\n`,
      program,
    );
    await pause(delay);
    end(trial.victim(victim));
    if (victim !== 'debugger') await trial.expectNews(victim);
    await trial.expectTidy();
    if (trial.service) await trial.expectService(victim === 'debugger' || victim === 'link');
  } finally {
    trial.close();
  }
}

/* The entry of the text interface's bundle, which the main thread loads when it is first asked for. */
import { attempt, DebuggerError } from '../../../support/errors.ts';
import type { InterruptFlag } from '../../../support/interrupt.ts';
import { encodeText } from '../../../support/text.ts';
import type { Key } from '../../editor/keys.ts';
import { NoByte } from '../../threads/protocol.ts';
import type { TerminalOwner } from '../../threads/terminal-owner.ts';
import type { Size } from '../layout.ts';
import type { Activity, Arrangement, Call, Gesture } from '../protocol.ts';
import { Desktop } from './desktop.ts';
import { Keyboard } from './keyboard.ts';
import { followKey, followMouse, from, type Navigated } from './navigation.ts';
import { Pace } from './pace.ts';
import { Painter } from './painter.tsx';
import { ProgramTerminal } from './program-terminal.ts';
import { HOLD, RealScreen, RELEASE } from './real-screen.ts';

export interface DisplayHost {
  readonly terminal: TerminalOwner;
  readonly interrupt: InterruptFlag;
  post(gesture: Gesture): void;
}

/** Keys that come this soon after a run began, or after others that wait, are commands typed ahead. */
const TYPE_AHEAD_MS = 250;
/** A loan that is over this soon does not show, on terminals that can hold their picture. */
const BRIEF_LOAN_MS = 100;

/** Shows the windows, and passes the program's output and the user's keys. */
export class Display {
  isOpen = false;
  private readonly keyboard: Keyboard;
  private activity: Activity = { program: 'stopped', isOurs: false };
  private task: string | undefined;
  private runningSince = 0;
  private program: ProgramTerminal | undefined;
  private commandColumns = 0;
  private readonly screen: RealScreen;
  private readonly painter = new Painter();
  private readonly desktop = new Desktop(() => this.arranged());
  private readonly pace = new Pace(() => this.paint());

  constructor(private readonly host: DisplayHost) {
    this.screen = new RealScreen(host.terminal);
    this.keyboard = new Keyboard(host.terminal, {
      takes: (key) => this.navigated(this.screen.isTaken ? followKey(this.desktop, key) : undefined),
      takesAtOnce: (key) => this.takesAtOnce(key),
      post: host.post,
      changed: () => this.pace.setBusy(this.isOpen && !this.keyboard.isWaiting),
    });
    const { commands, output } = this.desktop;
    commands.terminal.onBell(() => this.screen.write('\x07'));
    output.terminal.onData((answer) => this.program?.type(encodeText(answer)));
    process.stdout.on('resize', () => this.desktop.setSize(this.size));
    process.on('exit', () => this.close());
  }

  /** Whether the engine's input comes from here. */
  get holdsInput(): boolean {
    return this.isOpen || !this.keyboard.isEmpty;
  }

  /** The command window's size, if the windows are up. */
  measure(): [number, number] | undefined {
    const { cols, rows } = this.desktop.commands.terminal;
    return this.isOpen ? [cols, rows] : undefined;
  }

  readByte(deliver: (byte: number) => void): void {
    if (this.isOpen) this.takeScreen();
    this.keyboard.readByte(deliver);
  }

  wake(result: number): void {
    this.keyboard.wake(result);
  }

  async serve(call: Call): Promise<Arrangement> {
    const outcome = attempt(() => this.perform(call));
    const error = outcome instanceof DebuggerError ? outcome.message : await outcome;
    this.pace.soon();
    const { windows, focus } = this.desktop;
    return { windows, focus, terminal: this.program?.path, error: error ?? undefined };
  }

  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.leaveScreen();
    this.screen.write(RELEASE);
    this.arranged();
  }

  /** The screen comes back when the engine next waits for a key. */
  leaveScreen(): void {
    this.keyboard.listen(false);
    this.screen.leave();
    this.pace.setBusy(false);
  }

  private perform(call: Call): void | Promise<void> {
    const { desktop } = this;
    switch (call.op) {
      case 'open':
        this.isOpen = true;
        desktop.setLayout(call.layout);
        return this.takeScreen();
      case 'arrange':
        return desktop.setLayout(call.layout);
      case 'close':
        return this.close();
      case 'repaint':
        return this.painter.forget();
      case 'lend':
        return this.lend();
      case 'reclaim':
        return this.reclaim(call.pauses);
      case 'print':
        return this.print(call.text);
      case 'show':
        return desktop.show(call.scene);
      case 'activity':
        return this.follow(call.activity);
      case 'task':
        return void (this.task = call.task);
      case 'focus':
        return void (desktop.focus = call.name);
      case 'resize':
        if (desktop.resize(call.name, call.axis, call.size)) return;
        throw new DebuggerError(`Invalid window ${call.axis} specified`);
      case 'scroll':
        return void this.navigated(
          from(call.name, desktop.paneNamed(call.name).scroll(call.way, call.count)),
        );
      case 'make-terminal':
        this.program ??= new ProgramTerminal(this.programSize, (bytes, done) => this.showOutput(bytes, done));
    }
  }

  private get size(): Size {
    return { width: process.stdout.columns || 80, height: process.stdout.rows || 24 };
  }

  /** A program reads its terminal's width as it starts, which is before its window first shows. */
  private get programSize(): Size {
    return this.isOpen ? this.desktop.outputSize : this.size;
  }

  private arranged(): void {
    this.program?.resize(this.programSize);
    const { cols } = this.desktop.commands.terminal;
    if (cols !== this.commandColumns && this.keyboard.isWaiting) this.keyboard.wake(NoByte.resized);
    this.commandColumns = cols;
    // The terminal may have folded or dropped what it showed.
    this.painter.forget();
    this.pace.soon();
  }

  private takeScreen(): void {
    if (this.screen.isTaken) return;
    this.host.terminal.measure();
    this.screen.take();
    this.keyboard.listen(true);
    this.desktop.setSize(this.size);
  }

  private lend(): void {
    if (!this.screen.isTaken) return;
    this.screen.write(HOLD);
    this.leaveScreen();
    setTimeout(() => this.screen.write(RELEASE), BRIEF_LOAN_MS).unref();
  }

  private async reclaim(pauses: boolean): Promise<void> {
    const { terminal } = this.host;
    if (pauses) {
      this.screen.write(`${RELEASE}Press any key to go back to the windows.`);
      terminal.setRaw(true);
      await new Promise((resolve) => terminal.readByte(resolve));
      await new Promise((resolve) => setImmediate(resolve));
      this.screen.write('\r\x1b[K');
    }
    this.takeScreen();
  }

  private print(text: string): Promise<void> {
    const { terminal } = this.desktop.commands;
    terminal.scrollToBottom();
    return new Promise((resolve) => terminal.write(encodeText(text), resolve));
  }

  private showOutput(bytes: Buffer, done: () => void): void {
    // Once the windows are closed, a program that was started in one has the whole terminal again.
    if (!this.isOpen) this.screen.write(bytes);
    this.desktop.needOutput();
    this.desktop.output.terminal.write(bytes, () => {
      this.pace.soon();
      done();
    });
  }

  private follow(activity: Activity): void {
    const wasRelaying = this.isRelaying;
    this.activity = activity;
    this.runningSince = performance.now();
    if (activity.program === 'stopped') this.program?.drain();
    if (this.isOpen || wasRelaying === this.isRelaying) return;
    this.host.terminal.setRaw(this.isRelaying);
    this.keyboard.listen(this.isRelaying);
  }

  private get isRelaying(): boolean {
    return this.activity.isOurs && this.activity.program === 'foreground';
  }

  private get typesToProgram(): boolean {
    const { program, isOurs } = this.activity;
    if (!isOurs || program === 'stopped') return false;
    if (this.isOpen && this.desktop.focus === 'output') return true;
    const quietFor = performance.now() - Math.max(this.runningSince, this.keyboard.lastQueued);
    return program === 'foreground' && quietFor > TYPE_AHEAD_MS;
  }

  private takesAtOnce(key: Key): boolean {
    if (key.name === 'C-c' && !this.keyboard.isWaiting) {
      this.keyboard.discard();
      this.host.interrupt.request();
      return true;
    }
    if (this.navigated(followMouse(this.desktop, key))) return true;
    if (!this.typesToProgram || this.keyboard.isForEditor(key)) return false;
    if (this.isOpen && this.desktop.focus !== 'output' && this.navigated(followKey(this.desktop, key)))
      return true;
    this.program?.type(encodeText(this.desktop.output.spelling(key)));
    return true;
  }

  private navigated(result: Navigated): boolean {
    if (result?.gesture) this.keyboard.add(result.gesture);
    if (result) this.pace.soon();
    return result !== undefined;
  }

  private paint(): void {
    if (!this.screen.isTaken) return;
    const { desktop, pace } = this;
    const news = pace.news(this.task ?? (this.activity.program === 'foreground' ? 'running' : 'working'));
    this.screen.useMouse(desktop.looks.usesMouse);
    const picture = desktop.picture(news, this.typesToProgram ? 'output' : 'cmd');
    this.screen.write(HOLD + this.painter.paint(picture) + RELEASE);
  }
}

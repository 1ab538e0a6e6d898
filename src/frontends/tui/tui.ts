import type { Session } from '../../commands/session.ts';
import type { Viewer } from '../../commands/user-interface.ts';
import { DebuggerError } from '../../support/errors.ts';
import { lazy } from '../../support/lazy.ts';
import type { Declaration } from '../../symbols/model.ts';
import { isDumbTerminal } from '../console/screen.ts';
import { windowsOf } from './layout.ts';
import { Layouts } from './layouts.ts';
import type { DisplayLink } from './link.ts';
import { ProgramWatch } from './program-watch.ts';
import type { Arrangement, Call } from './protocol.ts';
import { Stage } from './stage.ts';

/** While a script runs, the windows follow its stops no more often than this. */
const SCRIPT_FRAME_MS = 100;

export interface TuiHost {
  readonly link: DisplayLink;
  /** The console's text has moved between the terminal and the command window. */
  moved(): void;
}

/** The text interface, as the engine sees it. */
export class Tui implements Viewer {
  /** Set by a console that has a person at its terminal. */
  host: TuiHost | undefined;
  isSingleKey = false;
  readonly layouts = lazy(() => new Layouts());
  readonly stage = lazy(() => new Stage(this.session));
  private watch: ProgramWatch | undefined;
  /** When the windows were last brought up to date, or the present command began. */
  private lastShown = 0;

  constructor(private readonly session: Session) {}

  get isOpen(): boolean {
    return this.host?.link.isOpen ?? false;
  }

  open(): DisplayLink {
    const { host, session } = this;
    if (!host) throw new DebuggerError('Cannot enable the TUI when output is not a terminal');
    const { link } = host;
    if (link.isOpen) return link;
    if (isDumbTerminal())
      throw new DebuggerError(
        "Cannot enable the TUI: terminal doesn't support cursor addressing [TERM=dumb]",
      );
    session.out.flush();
    link.open(this.layouts().layout);
    if (!this.watch) this.follow(link);
    session.viewer = this;
    host.moved();
    this.refresh();
    return link;
  }

  close(): void {
    if (!this.host?.link.isOpen) return;
    this.session.out.flush();
    this.host.link.close();
    this.session.viewer = undefined;
    this.isSingleKey = false;
    this.host.moved();
  }

  /** Opens the windows if they are not up. */
  call(call: Call): Arrangement {
    const link = this.open();
    // What a command scrolls or measures must be what the commands before it have put there.
    this.refresh();
    return link.call(call);
  }

  showLayout(name: string): void {
    const layouts = this.layouts();
    const link = this.open();
    layouts.current = name;
    link.call({ op: 'arrange', layout: layouts.layout });
    this.host?.moved();
  }

  /** Brings the windows up to date. */
  refresh(): void {
    this.watch?.settle();
    this.paint();
  }

  /** Runs something in the middle of a line that is being typed. */
  perform(action: () => void): void {
    this.session.report(action);
    this.refresh();
  }

  /** After NoByte.gesture: takes it from the display, and gives what acts on it. */
  takeGesture(): () => void {
    const gesture = this.host?.link.takeGesture();
    return () => gesture && this.perform(() => this.stage().act(gesture));
  }

  /** A command begins. */
  begin(): void {
    this.lastShown = performance.now();
  }

  get showsSource(): boolean {
    return this.layouts().has('src');
  }

  showSource(position: Declaration): void {
    this.stage().source.show(position);
  }

  showCode(address: bigint): boolean {
    if (this.layouts().has('asm')) this.stage().assembly.show(address);
    return this.layouts().has('asm');
  }

  lendTerminal<T>(action: () => T, pauses: boolean): T {
    const link = this.open();
    link.call({ op: 'lend' });
    try {
      return action();
    } finally {
      link.call({ op: 'reclaim', pauses });
    }
  }

  private follow(link: DisplayLink): void {
    const { debug } = this.session;
    this.watch = new ProgramWatch(debug, link);
    debug.events.stopped.on(() => performance.now() - this.lastShown > SCRIPT_FRAME_MS && this.paint());
    debug.events.threadCreated.on(({ number }) => {
      if (number === 1 && link.isOpen)
        link.post({ op: 'show', scene: this.stage().runningScene(this.isSingleKey) });
    });
    debug.events.backgroundEnded.on(() => this.refresh());
  }

  private paint(): void {
    if (!this.host?.link.isOpen) return;
    const scene = this.stage().scene(windowsOf(this.layouts().layout), this.isSingleKey);
    this.host.link.post({ op: 'show', scene });
    this.lastShown = performance.now();
  }
}

import type { Session } from '../../commands/session.ts';
import { hex } from '../../support/bytes.ts';
import { DebuggerError, Interrupted, orUndefined } from '../../support/errors.ts';
import type { WindowName } from './layout.ts';
import type { Contents, Gesture, Scene } from './protocol.ts';
import { looksOf } from './settings.ts';
import { AssemblyWindow } from './windows/assembly.ts';
import { BreakpointsWindow } from './windows/breakpoints.ts';
import { LocalsWindow } from './windows/locals.ts';
import { RegistersWindow } from './windows/registers.ts';
import { SourceWindow } from './windows/source.ts';
import { BacktraceWindow, ThreadsWindow } from './windows/stacks.ts';
import { type Moment, notice, type View } from './windows/view.ts';

/** Makes what the windows show from the debugger's state. */
export class Stage {
  readonly source: SourceWindow;
  readonly assembly: AssemblyWindow;
  readonly registers: RegistersWindow;
  private readonly views: Partial<Record<WindowName, View>>;
  private place = '';
  private moment: Moment = { stops: 0, moves: 0, frame: undefined };

  constructor(private readonly session: Session) {
    this.source = new SourceWindow(session);
    this.assembly = new AssemblyWindow(session);
    this.registers = new RegistersWindow(session);
    this.views = {
      src: this.source,
      asm: this.assembly,
      regs: this.registers,
      locals: new LocalsWindow(session),
      backtrace: new BacktraceWindow(session),
      threads: new ThreadsWindow(session),
      breakpoints: new BreakpointsWindow(session),
    };
    session.debug.events.stopped.on(() => (this.moment = { ...this.moment, stops: this.moment.stops + 1 }));
  }

  /** The windows go back to the selected frame, wherever they have been scrolled. */
  recentre(): void {
    this.place = '';
  }

  act(gesture: Gesture): void {
    this.views[gesture.window]?.act?.(gesture);
  }

  scene(windows: readonly WindowName[], isSingleKey: boolean): Scene {
    this.advance();
    const contents: Scene['contents'] = {};
    for (const name of windows) {
      const view = this.views[name];
      if (view) contents[name] = this.contentsOf(name, view);
    }
    return { looks: looksOf(this.session.settings), status: this.status(isSingleKey), contents };
  }

  /** While the program runs, the windows keep what they have. */
  runningScene(isSingleKey: boolean): Scene {
    this.moment = { ...this.moment, frame: undefined };
    return { looks: looksOf(this.session.settings), status: this.status(isSingleKey), contents: {} };
  }

  private advance(): void {
    const { debug } = this.session;
    const { stops, moves } = this.moment;
    const frame = orUndefined(() => debug.frame);
    const place = [stops, debug.thread?.globalNumber, frame?.level, frame?.pc].join();
    this.moment = { stops, moves: moves + Number(place !== this.place), frame };
    this.place = place;
  }

  /** Whatever goes wrong in a window, the prompt must still come. */
  private contentsOf(title: WindowName, view: View): Contents {
    try {
      return view.contents(this.moment);
    } catch (error) {
      const isExpected = error instanceof DebuggerError || error instanceof Interrupted;
      return notice(title, isExpected ? error.message : `internal-error: ${error}`);
    }
  }

  private status(isSingleKey: boolean): Scene['status'] {
    const { inferior, thread, threads } = this.session.debug;
    const { frame } = this.moment;
    const kind = inferior.target?.kind ?? (inferior.executable ? 'exec' : 'None');
    const process = inferior.pid ? `process ${inferior.pid}` : 'No process';
    const who = thread && threads.length > 1 ? `${process} thread ${thread.label}` : process;
    const name = orUndefined(() => frame?.functionName) ?? (frame ? '??' : '');
    const line = orUndefined(() => frame?.position?.line) ?? '??';
    return [
      `${kind === 'executable' ? 'exec' : kind} ${who} ${isSingleKey ? '(SingleKey) ' : ''}In: ${name}`,
      thread?.isRunning ? 'running in the background' : `L${line}  PC: ${frame ? hex(frame.pc) : '??'}`,
    ];
  }
}

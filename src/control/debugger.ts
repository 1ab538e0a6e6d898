import type { Context } from '../expr/context.ts';
import { ConvenienceVariables } from '../expr/convenience.ts';
import { ValueHistory } from '../expr/history.ts';
import { chosenLanguage, languageNamed } from '../expr/languages/index.ts';
import type { Language } from '../expr/languages/language.ts';
import { MacroScope, UserMacros } from '../expr/macros/scope.ts';
import { BUILT_IN_PRINTERS } from '../expr/printers/index.ts';
import { PrinterRegistry } from '../expr/printers/registry.ts';
import { LANGUAGE } from '../expr/settings.ts';
import { Value } from '../expr/value.ts';
import type { Frame } from '../stack/frame.ts';
import { DebuggerError, orUndefined } from '../support/errors.ts';
import type { InterruptFlag } from '../support/interrupt.ts';
import { Settings } from '../support/settings.ts';
import type { Declaration, Scope } from '../symbols/model.ts';
import { NativeDriver } from '../target/native/driver.ts';
import type { ShellStreams } from '../target/remote/file-io.ts';
import { BreakpointList } from './breakpoints/list.ts';
import { BreakpointShortcuts } from './breakpoints/shortcuts.ts';
import { Events, type Stop } from './events.ts';
import { Inferior } from './inferior.ts';
import { ModuleCache } from './process/module-cache.ts';
import { allocateInProgram, callFunction } from './run/calls.ts';
import { DEBUG_REMOTE, DISPLACED_STEPPING, LAUNCH_SETTINGS, NON_STOP } from './settings.ts';
import { SignalTable } from './signals.ts';
import { SourceLanguages } from './source-languages.ts';
import { Sources } from './sources.ts';
import { defineStateVariables } from './state-variables.ts';
import type { Thread } from './thread.ts';
import { SkipList } from './skips.ts';
import type { BackgroundRun } from './run/background.ts';
import type { Target } from '../target/target.ts';
import { detach, kill } from './process/lifecycle.ts';
import { Tracing } from './trace/tracing.ts';
import { Watching } from './watch/watching.ts';

/** All the state of one debugger. The operations on it are functions in this folder. */
export class Debugger {
  readonly settings = new Settings();
  readonly printers = new PrinterRegistry(BUILT_IN_PRINTERS);
  readonly events = new Events();
  readonly variables = new ConvenienceVariables();
  readonly history = new ValueHistory();
  readonly languages = new SourceLanguages();
  readonly macros = new UserMacros();
  readonly signals = new SignalTable();
  readonly modules = new ModuleCache(this);
  readonly sources = new Sources(this);
  readonly breakpoints = new BreakpointList(this);
  readonly shortcuts = new BreakpointShortcuts(this);
  readonly watching = new Watching(this);
  readonly tracing = new Tracing(this);
  readonly skips = new SkipList(this);
  inferiors: readonly Inferior[];
  readonly native: NativeDriver;
  /** The debugger's own idea of it, since a worker thread cannot chdir. */
  directory = process.cwd();
  inferior: Inferior;
  thread: Thread | undefined;
  lastStop: Stop | undefined;
  background: BackgroundRun | undefined;
  threadsCreated = 0;
  /** Reads a line for a remote program that asks the debugger's console for one. */
  readTargetInput: (() => string | undefined) | undefined;
  /** A front end's terminal for new programs, in place of the debugger's own. */
  provideTerminal: (() => string | undefined) | undefined;
  /** The standard streams of shell commands, for a front end whose own carry a protocol. */
  shellStreams: ShellStreams = ['inherit', 'inherit', 'inherit'];
  /** The descriptor that the programs that it starts get as their standard output. */
  programOutput = 1;
  private lastContext: { readonly context: Context; readonly generation: number } | undefined;
  private inferiorsCreated = 1;

  constructor(readonly interrupt: InterruptFlag) {
    const log = (line: () => string): void => {
      if (this.settings.get(DEBUG_REMOTE)) this.events.trace.emit(line());
    };
    this.native = new NativeDriver({ interrupt, log, output: () => this.programOutput });
    this.inferior = new Inferior(this, 1);
    this.inferiors = [this.inferior];
    defineStateVariables(this);
    this.settings.onChange(NON_STOP, () => {
      if (this.settings.get(NON_STOP)) throw new DebuggerError('Non-stop mode is not built yet.');
    });
    this.settings.onChange(DISPLACED_STEPPING, () => {
      if (this.settings.get(DISPLACED_STEPPING) === 'on')
        throw new DebuggerError('Displaced stepping is not supported in gander.');
    });
  }

  /** The selected frame, if the program has a stack. */
  get frame(): Frame | undefined {
    return this.thread?.isRunning ? undefined : this.thread?.selectedFrame;
  }

  requireFrame(message = 'No stack.'): Frame {
    const { frame } = this;
    if (!frame) throw new DebuggerError(this.thread?.isRunning ? 'Selected thread is running.' : message);
    return frame;
  }

  /** The selected thread, of a program that can run. */
  requireLiveThread(): Thread {
    if (this.inferior.traceView)
      throw new DebuggerError('Cannot execute this command while looking at trace frames.');
    if (!this.inferior.target?.execution) throw new DebuggerError('The program is not being run.');
    if (!this.thread) throw new DebuggerError('Cannot execute this command without a live selected thread.');
    if (!this.background) return this.thread;
    throw new DebuggerError(
      this.thread.isRunning
        ? 'Cannot execute this command while the selected thread is running.'
        : 'Cannot execute this command while the target is running.\nUse the "interrupt" command to stop the target\nand then try again.',
    );
  }

  get threads(): Thread[] {
    return this.inferiors.flatMap((inferior) => inferior.threads);
  }

  /** Whether a thread's number is shown after its inferior's. */
  get qualifiesThreads(): boolean {
    return this.inferiors.length > 1 || this.inferiors[0].number !== 1;
  }

  addInferior(target?: Target): Inferior {
    const inferior = Object.assign(new Inferior(this, ++this.inferiorsCreated), {
      target,
      remote: this.inferior.remote,
      terminal: target && this.inferior.terminal,
    });
    this.inferiors = [...this.inferiors, inferior];
    this.events.inferiorAdded.emit(inferior);
    return inferior;
  }

  removeInferior(inferior: Inferior): void {
    this.inferiors = this.inferiors.filter((each) => each !== inferior);
    this.events.inferiorRemoved.emit(inferior);
  }

  /** Also selects its first thread, unless the selected one is its own. */
  selectInferior(inferior: Inferior): void {
    const { settings } = this;
    if (this.thread?.inferior !== inferior) this.thread = inferior.threads[0];
    if (inferior === this.inferior) return;
    this.inferior.launchSettings = LAUNCH_SETTINGS.map((each) => settings.get(each));
    this.inferior = inferior;
    LAUNCH_SETTINGS.forEach((each, index) => settings.set(each, inferior.launchSettings[index]));
    this.sources.followModules(inferior.space);
  }

  /** Runs something with another thread selected. */
  inThread<T>(thread: Thread, action: () => T): T {
    const { thread: old, inferior } = this;
    this.selectThread(thread);
    try {
      return action();
    } finally {
      if (old && !old.exited) this.selectThread(old);
      else this.selectInferior(inferior);
    }
  }

  selectThread(thread: Thread): void {
    this.thread = thread;
    this.selectInferior(thread.inferior);
  }

  languageOf(scope: Scope | undefined): Language {
    const chosen = this.settings.get(LANGUAGE);
    const follows = chosen === 'auto' || chosen === 'local';
    if (!follows) return chosenLanguage(chosen);
    return languageNamed(
      scope ? this.languages.of(scope.unit) : this.languages.ofProgram(this.inferior.space),
    );
  }

  /** For expressions as the user types them: in the selected frame, or else in the file last listed. */
  context(): Context {
    const frame = orUndefined(() => this.frame);
    const scope = frame?.scope ?? this.sources.current?.file.unit.scope;
    // A script asks for the same one for every line.
    const last = this.lastContext;
    const generation = this.settings.generation + this.languages.generation + this.inferior.space.generation;
    const isSame = frame && last?.context.frame === frame && last.context.scope === scope;
    if (isSame && last.generation === generation) return last.context;
    this.lastContext = { context: this.contextIn(frame, scope), generation };
    return this.lastContext.context;
  }

  /** For expressions that are evaluated whenever the program is at an address. */
  contextAt(address: bigint, inferior = this.inferior): Context {
    const code = inferior.space.codeAt(address);
    return this.contextIn(undefined, code.scope(), inferior, code.line);
  }

  contextIn(
    frame: Frame | undefined,
    scope = frame?.scope,
    inferior = this.inferior,
    position = (): Declaration | undefined => (frame ? frame.position : this.sources.current),
  ): Context {
    return {
      env: inferior,
      language: this.languageOf(scope),
      frame,
      scope,
      macros: new MacroScope(this.macros, position),
      variables: this.variables,
      history: this.history,
      callFunction: (callee, args, returnType) => callFunction(this, callee, args, returnType),
      allocate: (size) => allocateInProgram(this, size),
      assigned: (address, length) => this.events.valueAssigned.emit({ inferior, address, length }),
      warn: (message) => this.events.warning.emit(message),
      trace: (line) => this.events.failure.emit(line),
    };
  }

  setIntegerVariable(name: string, integer: number): void {
    this.variables.set(name, Value.ofInteger(this.inferior, this.inferior.types.int, BigInt(integer)));
  }

  /** Forgets the processes whose stub has gone. It waits for the end of a command, which may still refer to them. */
  forgetLostProcesses(): void {
    for (const inferior of this.inferiors)
      if (inferior.target?.isLost || inferior.remote?.isOpen === false) inferior.forgetProcess();
  }

  /** Ends the programs that were started, lets go of those that were attached to, and closes all files. */
  close(): void {
    // The helper cannot know which signals the user wants passed.
    for (const inferior of this.inferiors)
      if (inferior.target?.process?.attached) orUndefined(() => detach(inferior));
    for (const inferior of this.inferiors)
      if (inferior.remote && inferior.target) orUndefined(() => kill(inferior));
    for (const { target } of this.inferiors) target?.close?.();
    for (const { remote } of this.inferiors) remote?.close();
    this.native.close();
    this.modules.close();
  }
}

import type { Context } from '../expr/context.ts';
import { ConvenienceVariables } from '../expr/convenience.ts';
import { ValueHistory } from '../expr/history.ts';
import { languageNamed } from '../expr/languages/index.ts';
import type { Language } from '../expr/languages/language.ts';
import { MacroScope, UserMacros } from '../expr/macros/scope.ts';
import { LANGUAGE } from '../expr/settings.ts';
import { Value } from '../expr/value.ts';
import type { Frame } from '../stack/frame.ts';
import { DebuggerError, orUndefined } from '../support/errors.ts';
import type { InterruptFlag } from '../support/interrupt.ts';
import { Settings } from '../support/settings.ts';
import type { Declaration, Scope } from '../symbols/model.ts';
import { NativeDriver } from '../target/native/driver.ts';
import { BreakpointList } from './breakpoints/list.ts';
import { Events, type Stop } from './events.ts';
import { Inferior } from './inferior.ts';
import { ModuleCache } from './process/module-cache.ts';
import { allocateInProgram, callFunction } from './run/calls.ts';
import { DEBUG_REMOTE } from './settings.ts';
import { SignalTable } from './signals.ts';
import { Sources } from './sources.ts';
import { defineStateVariables } from './state-variables.ts';
import type { Thread } from './thread.ts';
import { SkipList } from './skips.ts';

/** All the state of one debugger. The operations on it are functions in this folder. */
export class Debugger {
  readonly settings = new Settings();
  readonly events = new Events();
  readonly variables = new ConvenienceVariables();
  readonly history = new ValueHistory();
  readonly macros = new UserMacros();
  readonly signals = new SignalTable();
  readonly modules = new ModuleCache(this);
  readonly sources = new Sources(this);
  readonly breakpoints = new BreakpointList(this);
  readonly skips = new SkipList(this);
  readonly inferiors: Inferior[];
  readonly native: NativeDriver;
  /** The debugger's own idea of it, since a worker thread cannot chdir. */
  directory = process.cwd();
  inferior: Inferior;
  thread: Thread | undefined;
  lastStop: Stop | undefined;
  threadsCreated = 0;

  constructor(readonly interrupt: InterruptFlag) {
    const log = (line: string): void => {
      if (this.settings.get(DEBUG_REMOTE)) this.events.trace.emit(line);
    };
    this.native = new NativeDriver({ interrupt, log });
    this.inferior = new Inferior(this, 1);
    this.inferiors = [this.inferior];
    defineStateVariables(this);
  }

  /** The selected frame, if the program has a stack. */
  get frame(): Frame | undefined {
    return this.thread?.selectedFrame;
  }

  requireFrame(message = 'No stack.'): Frame {
    const { frame } = this;
    if (!frame) throw new DebuggerError(message);
    return frame;
  }

  /** The selected thread, of a program that can run. */
  requireLiveThread(): Thread {
    if (!this.inferior.target?.execution) throw new DebuggerError('The program is not being run.');
    if (!this.thread) throw new DebuggerError('Cannot execute this command without a live selected thread.');
    return this.thread;
  }

  selectThread(thread: Thread): void {
    this.thread = thread;
    this.inferior = thread.inferior;
  }

  languageOf(scope: Scope | undefined): Language {
    const chosen = this.settings.get(LANGUAGE);
    const follows = chosen === 'auto' || chosen === 'local';
    return languageNamed(follows ? (scope?.unit.language ?? 'c') : chosen);
  }

  /** For expressions as the user types them: in the selected frame, or else in the file last listed. */
  context(): Context {
    const frame = orUndefined(() => this.frame);
    return this.contextIn(frame, frame?.scope ?? this.sources.current?.file.unit.scope);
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
      warn: (message) => this.events.warning.emit(message),
      trace: (line) => this.events.failure.emit(line),
    };
  }

  setIntegerVariable(name: string, integer: number): void {
    this.variables.set(name, Value.ofInteger(this.inferior, this.inferior.types.int, BigInt(integer)));
  }

  /** Ends the programs that were started, lets go of those that were attached to, and closes all files. */
  close(): void {
    this.native.close();
    this.modules.close();
  }
}

import type { Value } from '../expr/value.ts';
import { Emitter } from '../support/events.ts';
import type { Progress } from '../symbols/options.ts';
import type { Type } from '../symbols/types.ts';
import type { Breakpoint, Hit } from './breakpoints/breakpoint.ts';
import type { Inferior } from './inferior.ts';
import type { Thread } from './thread.ts';
import type { Library, LibraryChanges } from './process/libraries.ts';
import type { Module } from '../symbols/model.ts';

/** A command's own reason for stopping. The names are GDB/MI's. */
export type Arrival =
  /** With `sameFunction`, the thread is in the frame where it began, and the source line says enough. */
  | { readonly reason: 'end-stepping-range'; readonly sameFunction: boolean }
  | { readonly reason: 'function-finished'; readonly returned?: Returned }
  | { readonly reason: 'location-reached' }
  /** A function that the debugger called has returned. */
  | { readonly reason: 'call-returned' }
  /** The process is at its first instruction. */
  | { readonly reason: 'started' }
  | { readonly reason: 'attached' };

/** What a function returned. There is no value if the calling convention loses it. */
export interface Returned {
  readonly type: Type;
  readonly value?: Value;
  readonly historyNumber?: number;
}

export interface ThreadStop {
  readonly kind: 'stopped';
  readonly thread: Thread;
  /** It is not the thread that was selected when the program was resumed. */
  readonly switched: boolean;
  readonly hits: readonly Hit[];
  readonly signal?: number;
  readonly arrival?: Arrival;
  /** It stopped because the dynamic linker made these changes. */
  readonly libraries?: LibraryChanges;
}

export type Stop =
  | ThreadStop
  | { readonly kind: 'exited'; readonly inferior: Inferior; readonly pid: number; readonly code: number }
  | { readonly kind: 'killed'; readonly inferior: Inferior; readonly signal: number }
  | { readonly kind: 'no-resumed' };

/** What the operations tell their front ends. */
export class Events {
  /** Raised before the program gets the terminal. */
  readonly resuming = new Emitter();
  /** A command of the user's has set the program going. */
  readonly running = new Emitter<readonly Thread[] | 'all'>();
  /** An expression is about to call one of the program's functions, and that call is over with no stop to report. */
  readonly calling = new Emitter();
  readonly called = new Emitter();
  /** A `set` command has given a setting this value. */
  readonly settingChanged = new Emitter<{ name: string; text: string }>();
  /** An assignment in an expression has changed memory. */
  readonly valueAssigned = new Emitter<{ inferior: Inferior; address: bigint; length: number }>();
  /** The indexing of a file is taking long, or with undefined is over. */
  readonly indexing = new Emitter<Progress | undefined>();
  readonly stopped = new Emitter<Stop>();
  /** After the stop that ends a run in the background. */
  readonly backgroundEnded = new Emitter();
  /** A signal that is to be printed, but does not stop the program. */
  readonly signalPassed = new Emitter<{ thread: Thread; signal: number }>();
  readonly threadCreated = new Emitter<Thread>();
  readonly threadExited = new Emitter<Thread>();
  readonly inferiorAdded = new Emitter<Inferior>();
  readonly inferiorRemoved = new Emitter<Inferior>();
  readonly detached = new Emitter<{ inferior: Inferior; pid: number }>();
  /** What is done about a fork. */
  readonly processNews = new Emitter<string>();
  readonly executed = new Emitter<{ pid: number; path: string }>();
  readonly libraryOpened = new Emitter<Library>();
  readonly libraryUnloaded = new Emitter<Library>();
  /** The executable of a process or core that the user did not name. */
  readonly programFound = new Emitter<Module>();
  readonly modulesChanged = new Emitter<Inferior>();
  /** The debugger has written to a program's memory. */
  readonly memoryWritten = new Emitter<Inferior>();
  readonly registerWritten = new Emitter<Thread>();
  /** The process has ended, been let go, or called exec. */
  readonly processEnded = new Emitter<Inferior>();
  readonly traceFrameChanged = new Emitter<Inferior>();
  readonly stateVariableChanged = new Emitter<{
    change: 'created' | 'modified' | 'deleted';
    name: string;
    initial: bigint;
  }>();
  readonly breakpointCreated = new Emitter<Breakpoint>();
  readonly breakpointChanged = new Emitter<Breakpoint>();
  readonly breakpointDeleted = new Emitter<Breakpoint>();
  /** What a remote stub, or the program behind it, prints through the debugger. */
  readonly targetOutput = new Emitter<string>();
  /** A line of news that has no record of its own. */
  readonly remark = new Emitter<string>();
  /** Something that went wrong without ending the command. */
  readonly failure = new Emitter<string>();
  /** A line about the debugger's own work, for a `set debug` setting. */
  readonly trace = new Emitter<string>();
  readonly warning = new Emitter<string>();
}

import type { Thread as EngineThread } from '../control/thread.ts';
import { variableValue } from '../expr/symbol-values.ts';
import { Value as EngineValue } from '../expr/value.ts';
import type { Frame as EngineFrame } from '../stack/frame.ts';
import { absentStorage } from '../stack/storage.ts';
import { localsOf, parametersOf } from '../stack/variables.ts';
import { DebuggerError, orUndefined } from '../support/errors.ts';
import type { Variable } from '../symbols/model.ts';
import { requireCount, requireText } from './errors.ts';
import type * as Public from './gander.d.ts';
import type { Host } from './host.ts';
import { Value } from './value.ts';

function stackOf(thread: EngineThread): EngineThread['stack'] {
  if (thread.exited) throw new DebuggerError('The thread has exited.');
  if (thread.isRunning) throw new DebuggerError('The thread is running.');
  return thread.stack;
}

export class Thread implements Public.Thread {
  readonly number: number;
  readonly pid: number;
  readonly tid: number;
  readonly #host: Host;
  readonly #thread: EngineThread;

  constructor(host: Host, thread: EngineThread) {
    this.#host = host;
    this.#thread = thread;
    this.number = thread.globalNumber;
    this.pid = thread.id.pid;
    this.tid = thread.id.tid;
  }

  get name(): string | undefined {
    return this.#host.call(() => (this.#thread.exited ? undefined : this.#thread.name));
  }

  frames(limit = Infinity): Frame[] {
    if (limit !== Infinity) requireCount(limit, 'A limit');
    return this.#host.call(() => {
      const frames: Frame[] = [];
      for (const frame of stackOf(this.#thread)) {
        if (frames.length >= limit) break;
        frames.push(new Frame(this.#host, this.#thread, frame));
      }
      return frames;
    });
  }
}

export class Frame implements Public.Frame {
  readonly level: number;
  readonly pc: bigint;
  readonly function: string | undefined;
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly thread: Thread;
  readonly #host: Host;
  readonly #thread: EngineThread;
  readonly #epoch: number;

  constructor(host: Host, thread: EngineThread, frame: EngineFrame) {
    const { position } = frame;
    this.#host = host;
    this.#thread = thread;
    this.#epoch = host.epoch;
    this.level = frame.level;
    this.pc = frame.pc;
    this.function = frame.functionName;
    this.file = position?.file.name;
    this.line = position?.line;
    this.thread = new Thread(host, thread);
  }

  caller(): Frame | undefined {
    return this.#host.call(() => {
      const { caller } = this.#find();
      return caller && new Frame(this.#host, this.#thread, caller);
    });
  }

  arguments(): Record<string, Value> {
    return this.#variables(parametersOf);
  }

  locals(): Record<string, Value> {
    return this.#variables(localsOf);
  }

  evaluate(expression: string, limit?: Public.Limit): Value {
    const { debug, session } = this.#host;
    return this.#host.perform(() => {
      const frame = this.#find();
      return debug.inThread(this.#thread, () => {
        const context = debug.contextIn(frame);
        return new Value(
          this.#host,
          session.evaluate(requireText(expression, 'An expression'), context),
          context,
        );
      });
    }, limit);
  }

  select(): void {
    this.#host.call(() => {
      this.#thread.selectedLevel = this.#find().level;
      this.#host.debug.selectThread(this.#thread);
    });
  }

  /** The engine's own frames last only until the next write or call. */
  #find(): EngineFrame {
    const frame = this.#epoch === this.#host.epoch ? stackOf(this.#thread).anyFrameAt(this.level) : undefined;
    if (frame?.pc !== this.pc)
      throw new DebuggerError('The program has run on since this frame was obtained.');
    return frame;
  }

  #variables(list: (frame: EngineFrame) => Variable[]): Record<string, Value> {
    return this.#host.call(() => {
      const frame = this.#find();
      const { inferior } = this.#thread;
      const context = this.#host.debug.contextIn(frame, frame.scope, inferior);
      // The innermost of a name comes first, and hides the others.
      const inSight = list(frame).filter(
        ({ name }, index, all) => name && all.findIndex((each) => each.name === name) === index,
      );
      return Object.fromEntries(
        inSight.map((variable) => {
          const value =
            orUndefined(() => variableValue(inferior, variable, frame)) ??
            EngineValue.in(inferior, variable.type, absentStorage('unavailable'));
          return [variable.name, new Value(this.#host, value, context)];
        }),
      );
    });
  }
}

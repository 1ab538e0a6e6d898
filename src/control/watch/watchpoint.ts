import type { Context } from '../../expr/context.ts';
import type { Expression } from '../../expr/expression.ts';
import { parseExpression } from '../../expr/parse.ts';
import { innermostScope } from '../../expr/scopes.ts';
import { Value } from '../../expr/value.ts';
import type { Frame, FrameId } from '../../stack/frame.ts';
import { frameRunning } from '../../stack/variables.ts';
import { DebuggerError, orUndefined } from '../../support/errors.ts';
import type { WatchAccess, WatchRequest } from '../../target/target.ts';
import { Breakpoint } from '../breakpoints/breakpoint.ts';
import type { Inferior } from '../inferior.ts';
import { CAN_USE_HW_WATCHPOINTS } from '../settings.ts';
import type { Thread } from '../thread.ts';
import { type Sample, takeSample } from './sample.ts';

/** Why a watchpoint has stopped the program. A value is undefined if it cannot be read. */
export type WatchTrigger =
  | { readonly kind: 'changed'; readonly old: Value | undefined; readonly value: Value | undefined }
  | { readonly kind: 'accessed'; readonly value: Value | undefined }
  | { readonly kind: 'left-scope' };

/** The call whose local variables an expression uses. */
interface Home {
  readonly thread: Thread;
  readonly frame: FrameId;
  readonly returnAddress: bigint | undefined;
}

/** Gives the expression to evaluate. With `watch -location` that is a new, unread value each time. */
type Subject = () => Expression;

function placeOf(value: Value): Subject {
  const { env, type, address } = value;
  if (address === undefined)
    throw new DebuggerError('Attempt to take address of value not located in memory.');
  const { offset = 0, size } = value.home?.bitField ?? {};
  return () => ({
    op: 'constant',
    value: Value.at(env, type, address).member({ type, bitOffset: offset, bitSize: size }),
  });
}

export class Watchpoint extends Breakpoint {
  readonly home: Home | undefined;
  sample: Sample = { value: undefined, ranges: [], beyondMemory: false };
  /** The sample may be out of date for a reason that is not the program's doing. */
  stale = true;
  /** The target could not watch its memory, so the debugger steps and compares. */
  refused = false;
  parsedCondition: Expression | undefined;
  /** Undefined while a name in it is gone with its library. */
  private subject: Subject | undefined;
  private readonly isPlace: boolean;
  /** Where its names were looked up, in a form that survives relocation. */
  private readonly origin: { readonly path: string; readonly offset: bigint } | undefined;

  constructor(
    public inferior: Inferior,
    readonly access: WatchAccess,
    private readonly text: string,
    watched: Expression | Value,
  ) {
    super();
    const { frame, thread } = inferior.debug;
    this.isPlace = watched instanceof Value;
    this.subject = watched instanceof Value ? placeOf(watched) : (): Expression => watched;
    const module = frame?.activation.code.module;
    this.origin = module && { path: module.path, offset: frame.pc - module.bias };
    const scope = innermostScope(this.subject());
    const holder = scope && frame && frameRunning(scope, frame);
    this.home = holder && thread && { thread, frame: holder.id, returnAddress: holder.returnsTo?.pc };
    const { fault, ...sample } = takeSample(this.subject(), inferior.debug.contextIn(holder ?? frame));
    if (fault) throw fault;
    this.sample = sample;
    this.checkMechanism();
  }

  /** As gdb uses the word: the program is not single-stepped for it. */
  get isHardware(): boolean {
    const allowed = this.inferior.settings.get(CAN_USE_HW_WATCHPOINTS) !== 0;
    return this.access !== 'write' || (allowed && !this.sample.beyondMemory);
  }

  /** Whether it is checked here after each instruction, rather than by the target. */
  get isStepped(): boolean {
    return this.refused || this.sample.beyondMemory;
  }

  get type(): string {
    return `${{ write: this.isHardware ? 'hw ' : '', read: 'read ', access: 'acc ' }[this.access]}watchpoint`;
  }

  get what(): string {
    return this.isPlace ? `-location ${this.text}` : this.text;
  }

  get command(): string {
    return `${{ write: '', read: 'r', access: 'a' }[this.access]}watch ${this.what}`;
  }

  get isBound(): boolean {
    return this.subject !== undefined;
  }

  /** What the target is to watch for it. */
  get requests(): WatchRequest[] {
    const { access, isHardware } = this;
    return this.sample.ranges.map((range) => ({ access, range, byStepping: !isHardware }));
  }

  /** The frame to evaluate it in when a thread has stopped. Undefined if its own has returned. */
  frameFor(stopped: Thread): Frame | undefined {
    const { home } = this;
    if (!home) return stopped.stack.innermost;
    return home.thread.exited ? undefined : home.thread.stack.find(home.frame);
  }

  resample(frame: Frame | undefined): void {
    if (!this.subject) return;
    this.sample = takeSample(
      this.subject(),
      this.inferior.debug.contextIn(frame, frame?.scope, this.inferior),
    );
    this.stale = false;
  }

  setCondition(text: string | undefined, force = false): void {
    const parse = (): Expression | undefined =>
      text === undefined ? undefined : parseExpression(text, this.inferior.debug.context());
    this.parsedCondition = force ? orUndefined(parse) : parse();
    this.condition = text;
  }

  override setEnabled(enabled: boolean): void {
    if (enabled && !this.enabled) this.stale = true;
    super.setEnabled(enabled);
  }

  rebind(): void {
    if (this.home) return;
    const context = this.originContext();
    const parse = (text: string): Expression | undefined => orUndefined(() => parseExpression(text, context));
    if (this.condition !== undefined) this.parsedCondition = parse(this.condition);
    this.stale = true;
    if (this.isPlace) return;
    const expression = parse(this.text);
    this.subject = expression && !innermostScope(expression) ? (): Expression => expression : undefined;
  }

  private originContext(): Context {
    const { inferior, origin } = this;
    const module = inferior.space.modules.find(({ path }) => path === origin?.path);
    return module && origin
      ? inferior.debug.contextAt(module.bias + origin.offset, inferior)
      : inferior.debug.contextIn(undefined, undefined, inferior);
  }

  private checkMechanism(): void {
    if (this.access === 'write') return;
    if (this.inferior.settings.get(CAN_USE_HW_WATCHPOINTS) === 0)
      throw new DebuggerError("Can't set read/access watchpoint when hardware watchpoints are disabled.");
    if (this.sample.beyondMemory || this.sample.ranges.length === 0)
      throw new DebuggerError('Expression cannot be implemented with read/access watchpoint.');
  }
}

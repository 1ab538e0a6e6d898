import { type Frame, type FrameId, sameFrame } from '../../stack/frame.ts';
import { afterPrologue } from '../../stack/prologue.ts';
import { DebuggerError } from '../../support/errors.ts';
import { type Code, inRange } from '../../symbols/code.ts';
import type { AddressRange, Declaration, FunctionSymbol } from '../../symbols/model.ts';
import type { Arrival } from '../events.ts';
import { STEP_MODE } from '../settings.ts';
import type { Thread } from '../thread.ts';
import { type Plan, runTo } from './plan.ts';
import { LineExits } from './line-exits.ts';
import { runAbove, runUntilReturn } from './longjmp.ts';

export type Calls = 'into' | 'over';

/** A line that has taken so many moves, or twice so many instructions in one range, is worth analysing. */
const MANY_MOVES = 64;
const MANY_INSTRUCTIONS = 500;

function sameLine(left: Declaration | undefined, right: Declaration | undefined): boolean {
  return left?.line === right?.line && left?.file === right?.file;
}

/** One row of the line table can run on from an inlined call into the next call of the same function. */
function within(line: AddressRange, inlined: FunctionSymbol | undefined, pc: bigint): AddressRange {
  const end = inlined?.body.ranges.find((range) => inRange(range, pc))?.end;
  return end !== undefined && end < line.end ? { start: line.start, end } : line;
}

/** Whether the innermost frame is a call made by the real frame with that id. */
function isCalledBy(frame: Frame, caller: FrameId): boolean {
  return !sameFrame(frame.realId, caller) && sameFrame(frame.returnsTo?.realId, caller);
}

/** Whether the code only passes a call on: a PLT stub, or the dynamic linker binding one. */
function isLinkerCode(thread: Thread, { module, address }: Code): boolean {
  return (
    !!module &&
    (module === thread.inferior.libraries.dynamicLinker ||
      /^\.i?plt/.test(module.sectionAt(address)?.name ?? ''))
  );
}

function* stepOut(thread: Thread, frame: Frame): Plan<void> {
  // A longjmp lands in the middle of setjmp's line, even where the line table starts a row.
  if (!(yield* runUntilReturn(thread, frame.returnsTo))) yield { kind: 'step' };
}

/** `stepi` and `nexti`. */
export function* stepInstructions(thread: Thread, calls: Calls, count: number): Plan {
  const { space } = thread.inferior;
  let sameFunction = true;
  // Only the last step is reported, so only it needs to know its frame.
  const unseen = calls === 'into' ? count - 1 : 0;
  if (unseen > 0) yield { kind: 'step', count: unseen };
  for (let done = unseen; done < count; done++) {
    if (done > 0) thread.hiddenInlineFrames = 0;
    const before = thread.stack.innermost;
    const [id, realId, start] = [before.id, before.realId, space.codeAt(before.pc).function()];
    yield { kind: 'step' };
    if (calls === 'over' && isCalledBy(thread.stack.innermost, realId))
      yield* stepOut(thread, thread.stack.innermost);
    thread.hiddenInlineFrames = 0;
    sameFunction = sameFrame(thread.stack.innermost.id, id) && space.codeAt(thread.pc).function() === start;
  }
  return { reason: 'end-stepping-range', sameFunction };
}

/** Steps a thread to the start of another source line. */
export class LineStep {
  private frameId: FrameId;
  private realId: FrameId;
  private position: Declaration | undefined;
  private readonly startFunction: FunctionSymbol | undefined;
  private readonly startsInLinker: boolean;

  constructor(
    private readonly thread: Thread,
    private readonly calls: Calls,
    /** The frame to step in. If it is not the innermost, any line of it is a new one. */
    frame = thread.stack.innermost,
  ) {
    [this.frameId, this.realId, this.position] = [
      frame.id,
      frame.realId,
      frame.level === 0 ? frame.position : undefined,
    ];
    this.startFunction = frame.activation.code.function();
    this.startsInLinker = !!this.startFunction && isLinkerCode(thread, frame.activation.code);
  }

  /** `step` and `next`. */
  *line(): Plan {
    const { thread } = this;
    const frame = thread.stack.innermost;
    if (this.calls === 'into' && frame.inlinedCallee && !this.isSkipped(frame.inlinedCallee)) {
      thread.hiddenInlineFrames--;
      return this.arrival();
    }
    const { code } = frame.activation;
    const line = code.line();
    if (line) return yield* this.through(within(line, frame.inlinedCallee, frame.pc));
    if (thread.inferior.settings.get(STEP_MODE)) return yield* stepInstructions(thread, this.calls, 1);
    const range = code.functionRange();
    if (!range) throw new DebuggerError('Cannot find bounds of current function');
    thread.inferior.debug.events.remark.emit(
      `Single stepping until exit from function ${code.functionName()},\nwhich has no line number information.`,
    );
    return yield* this.through(range);
  }

  /** Steps until the pc is outside a range, and then on to a place worth stopping at. */
  *through(first: AddressRange): Plan {
    const { thread } = this;
    const exits = new LineExits(thread, this.calls === 'into');
    let moves = 0;
    for (let range: AddressRange | undefined = first; range; range = yield* this.nextRange(range)) {
      if (moves >= MANY_MOVES && (yield* this.runThrough(range, exits))) continue;
      yield { kind: 'step', range, limit: MANY_INSTRUCTIONS };
      moves += inRange(range, thread.pc) ? MANY_MOVES / 2 : 1;
    }
    return this.arrival();
  }

  /** Runs at full speed to wherever stepping would next have something to decide. False if that is not safe. */
  private *runThrough(range: AddressRange, finder: LineExits): Plan<boolean> {
    const { thread, position } = this;
    const { space, target } = thread.inferior;
    const { activation, realId, id } = thread.stack.innermost;
    const scope = activation.code.inlinedFunctions().at(0) ?? activation.code.function();
    // Recursion is told by the frame's address, which must not be a guess.
    if (!target?.shortcuts || !activation.code.unwindRow() || realId.cfa === undefined) return false;
    const isOwnFrame = sameFrame(id, this.frameId) && thread.hiddenInlineFrames === 0;
    const addresses = finder.find((address) => {
      if (inRange(range, address)) return true;
      const code = space.codeAt(address);
      const isSameCall = (code.inlinedFunctions().at(0) ?? code.function()) === scope;
      return isOwnFrame && !!position && sameLine(code.line(), position) && isSameCall;
    });
    if (!addresses) return false;
    const accept = (): boolean => (thread.stack.innermost.realId.cfa ?? realId.cfa) === realId.cfa;
    // As after any call: a longjmp lands in the middle of setjmp's line.
    if (
      !(yield* runAbove(
        thread,
        thread.sp,
        addresses.map((address) => ({ address, accept })),
      ))
    )
      yield { kind: 'step' };
    return true;
  }

  private arrival(): Arrival {
    const frame = this.thread.stack.innermost;
    const sameFunction =
      sameFrame(frame.id, this.frameId) && frame.activation.code.function() === this.startFunction;
    return { reason: 'end-stepping-range', sameFunction };
  }

  private isSkipped(symbol: FunctionSymbol): boolean {
    return this.thread.inferior.debug.skips.covers(symbol);
  }

  /** Deals with wherever a step has landed. Gives the range to step through next, or nothing to stop. */
  private *nextRange(range: AddressRange): Plan<AddressRange | undefined> {
    const { thread } = this;
    const stepMode = this.calls === 'into' && thread.inferior.settings.get(STEP_MODE);
    for (;;) {
      if (inRange(range, thread.pc)) return range;
      const frame = thread.stack.innermost;
      const { code } = frame.activation;
      if (frame.kind === 'signal') {
        yield { kind: 'step' };
      } else if (this.calls === 'into' && !this.startsInLinker && isLinkerCode(thread, code)) {
        yield* this.throughLinker(frame);
      } else if (isCalledBy(frame, this.realId)) {
        if (this.calls === 'into' && code.line() && !this.skipsCallee(code))
          return yield* this.intoFunction(code);
        if (stepMode && !code.line()) return undefined;
        yield* stepOut(thread, frame);
      } else if (
        this.calls === 'into' &&
        !stepMode &&
        !code.line() &&
        !code.functionName() &&
        frame.returnsTo
      ) {
        yield* stepOut(thread, frame);
      } else {
        return this.rangeInLine(frame);
      }
    }
  }

  private skipsCallee(code: Code): boolean {
    const symbol = code.function();
    return !!symbol && this.isSkipped(symbol);
  }

  /** The dynamic linker's own calls run at full speed; only its last jump needs to be watched. */
  private *throughLinker(frame: Frame): Plan<void> {
    const linker = this.thread.inferior.libraries.dynamicLinker;
    const isInner =
      linker && frame.activation.code.module === linker && frame.returnsTo?.activation.code.module === linker;
    if (isInner) yield* stepOut(this.thread, frame);
    else yield { kind: 'step' };
  }

  private *intoFunction(code: Code): Plan<undefined> {
    const { thread } = this;
    const start = code.functionStart();
    const isAssembly = code.scope()?.unit.language === 'asm';
    const body = start === undefined || isAssembly ? thread.pc : afterPrologue(thread.inferior, start);
    if (body > thread.pc) yield* runTo({ address: body });
    return undefined;
  }

  /** The thread is in the function being stepped, or has returned from it. */
  private rangeInLine(frame: Frame): AddressRange | undefined {
    const { thread } = this;
    const line = frame.activation.code.line();
    if (!line) return undefined;
    const inOwnFrame = sameFrame(frame.id, this.frameId);
    const callee = frame.inlinedCallee;
    if (inOwnFrame && callee) {
      if (!sameLine(frame.position, this.position)) return undefined;
      if (this.calls === 'over' || this.isSkipped(callee)) return within(line, callee, frame.pc);
      thread.hiddenInlineFrames--;
      return undefined;
    }
    if (!inOwnFrame && this.isInlinedInOwnFrame(frame)) {
      return this.calls === 'over' || (frame.function && this.isSkipped(frame.function))
        ? within(line, frame.function, frame.pc)
        : undefined;
    }
    const startsOtherLine = line.start === frame.pc && !sameLine(line, this.position);
    if (startsOtherLine && line.isStatement) return undefined;
    // From the middle of a line, go on as if the step had begun there. In another frame, any statement will do.
    if (!startsOtherLine || !inOwnFrame) {
      [this.frameId, this.realId, this.position] = [
        frame.id,
        frame.realId,
        startsOtherLine ? undefined : line,
      ];
    }
    return line;
  }

  private isInlinedInOwnFrame(inner: Frame): boolean {
    for (let frame: Frame | undefined = inner; frame?.kind === 'inline'; frame = frame.outer) {
      if (sameFrame(frame.outer?.id, this.frameId)) return true;
    }
    return false;
  }
}

export function* stepLines(thread: Thread, calls: Calls, count: number): Plan {
  let arrival: Arrival = { reason: 'end-stepping-range', sameFunction: true };
  for (let done = 0; done < count; done++) arrival = yield* new LineStep(thread, calls).line();
  return arrival;
}

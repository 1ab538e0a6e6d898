import { orUndefined } from '../support/errors.ts';
import { enclosingFunction } from '../symbols/code.ts';
import type { Declaration, FunctionSymbol, Scope } from '../symbols/model.ts';
import { splitFunctionName } from '../symbols/names/parts.ts';
import type { Activation, ActivationKind } from './activation.ts';
import type { Stack } from './stack.ts';

/** Tells a frame from all others for as long as it lives, across runs of the thread. */
export interface FrameId {
  readonly cfa: bigint | undefined;
  readonly code: bigint | undefined;
  /** How deeply it is inlined in the real frame. */
  readonly depth: number;
}

export function sameFrame(left: FrameId | undefined, right: FrameId | undefined): boolean {
  return (
    !!left && !!right && left.cfa === right.cfa && left.code === right.code && left.depth === right.depth
  );
}

/** A call as the user sees it: a real one, or an inlined one. */
export class Frame {
  private knownFunction: FunctionSymbol | undefined | null = null;

  constructor(
    readonly stack: Stack,
    readonly level: number,
    readonly activation: Activation,
    /** How many of the activation's inlined calls are inside this frame. */
    readonly inlinedCallees: number,
  ) {}

  get pc(): bigint {
    return this.activation.pc;
  }

  get kind(): ActivationKind | 'inline' {
    return this.function?.inlinedAt ? 'inline' : this.activation.kind;
  }

  get scope(): Scope | undefined {
    if (this.activation.dummy) return undefined;
    return this.inlinedCallees > 0 ? this.inlinedCallee?.body.parent : this.activation.code.scope();
  }

  get function(): FunctionSymbol | undefined {
    if (this.knownFunction === null) this.knownFunction = enclosingFunction(this.scope);
    return this.knownFunction;
  }

  get functionName(): string | undefined {
    const symbol = this.function;
    // The parameters are left out, because the arguments follow.
    return symbol ? splitFunctionName(symbol.fullName).name : this.activation.code.functionName();
  }

  /** The inlined call that this frame is making, or is about to make. */
  get inlinedCallee(): FunctionSymbol | undefined {
    return this.inlinedCallees > 0
      ? this.activation.code.inlinedFunctions()[this.inlinedCallees - 1]
      : undefined;
  }

  get position(): Declaration | undefined {
    if (this.activation.dummy) return undefined;
    return this.inlinedCallees > 0 ? this.inlinedCallee?.inlinedAt : this.activation.code.line();
  }

  /** Whether the source line alone does not say where the frame is. */
  get isMidLine(): boolean {
    const line = this.activation.code.line();
    return this.inlinedCallees === 0 && !(line?.start === this.pc && line.isStatement);
  }

  get id(): FrameId {
    const inlined = this.activation.code.inlinedFunctions();
    const depth = inlined.length - this.inlinedCallees;
    return depth > 0 ? { ...this.realId, code: inlined[this.inlinedCallees].entry, depth } : this.realId;
  }

  /** The id of the real frame that this one is, or is inlined in. */
  get realId(): FrameId {
    return {
      cfa: orUndefined(() => this.activation.cfa),
      code: this.activation.code.functionStart(),
      depth: 0,
    };
  }

  get callee(): Frame | undefined {
    return this.stack.anyFrameAt(this.level - 1);
  }

  /** The next frame of a backtrace, which ends at main unless the settings say otherwise. */
  get caller(): Frame | undefined {
    return this.stack.endsAt(this) ? undefined : this.outer;
  }

  /** The next frame, whatever the settings. */
  get outer(): Frame | undefined {
    return this.stack.anyFrameAt(this.level + 1);
  }

  /** The frame that runs next when the real function returns. */
  get returnsTo(): Frame | undefined {
    let frame = this.outer;
    while (frame && (frame.activation === this.activation || frame.activation.kind === 'tail-call'))
      frame = frame.outer;
    return frame;
  }
}

import type { TracepointUsage } from '../../target/trace/source.ts';
import { type BreakpointLocation, CodeBreakpoint } from '../breakpoints/code-breakpoint.ts';

/** A place where the target collects data and goes on. Its `commands` are its actions. */
export class Tracepoint extends CodeBreakpoint {
  passCount = 0;
  /** The number that the present trace's frames have for it, and where the target has it. */
  onTarget: { readonly number: number; readonly addresses: readonly bigint[] } | undefined;
  /** It has been given to a live target. */
  installed = false;
  usage: TracepointUsage | undefined;

  override get command(): string {
    return `trace ${this.spec.text}`;
  }

  /** The target inserts it, and only while a trace runs. */
  override get activeLocations(): BreakpointLocation[] {
    return [];
  }
}

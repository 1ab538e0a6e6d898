import { parseExpression } from '../../expr/parse.ts';
import type { Debugger } from '../debugger.ts';
import type { Library } from '../process/libraries.ts';
import { Breakpoint } from './breakpoint.ts';

/** Something that the program did, other than reach a place. */
export type Occurrence =
  | { readonly kind: 'fork' | 'vfork'; readonly pid: number }
  | { readonly kind: 'exec'; readonly path: string }
  | { readonly kind: 'load' | 'unload'; readonly libraries: readonly Library[] }
  | { readonly kind: 'signal'; readonly signal: number }
  | { readonly kind: 'syscall'; readonly number: number; readonly entering: boolean };

/** Which occurrences a catchpoint is for. */
export type Catch =
  | { readonly kind: 'fork' | 'vfork' | 'exec' }
  | { readonly kind: 'load' | 'unload'; readonly pattern?: RegExp }
  | { readonly kind: 'signal'; readonly signals: readonly number[] | 'standard' | 'all' }
  | { readonly kind: 'syscall'; readonly numbers: readonly number[] | 'all' };

export class Catchpoint extends Breakpoint {
  readonly type = 'catchpoint';
  /** The last that it stopped for. */
  caught: Occurrence | undefined;

  constructor(
    private readonly debug: Debugger,
    readonly wanted: Catch,
    /** The arguments that it was made with. */
    readonly what: string,
  ) {
    super();
  }

  get command(): string {
    return `${this.disposition === 'del' ? 't' : ''}catch ${this.wanted.kind} ${this.what}`.trimEnd();
  }

  /** The condition has no place of its own, so it is parsed anew wherever the program stops. */
  setCondition(text: string | undefined, force = false): void {
    if (text !== undefined && !force) parseExpression(text, this.debug.context());
    this.condition = text;
  }

  rebind(): void {}

  catches(occurrence: Occurrence): boolean {
    const { wanted } = this;
    if (wanted.kind === 'signal' && occurrence.kind === 'signal') {
      const { signals } = wanted;
      return signals === 'standard'
        ? !this.debug.signals.isOwn(occurrence.signal)
        : signals === 'all' || signals.includes(occurrence.signal);
    }
    if (wanted.kind === 'syscall' && occurrence.kind === 'syscall')
      return wanted.numbers === 'all' || wanted.numbers.includes(occurrence.number);
    if (wanted.kind !== occurrence.kind) return false;
    if (!('libraries' in occurrence)) return true;
    return occurrence.libraries.some(
      ({ name }) => !('pattern' in wanted) || (wanted.pattern?.test(name) ?? true),
    );
  }
}

import { CodeBreakpoint } from '../control/breakpoints/code-breakpoint.ts';
import type { Debugger } from '../control/debugger.ts';
import { anchored, resolveCode } from '../control/locations/resolve.ts';
import { type LocationSpec, parseLocation } from '../control/locations/spec.ts';
import { attempt, DebuggerError, NotFoundError } from '../support/errors.ts';
import { requireCount, requireText, requireType, synchronous } from './errors.ts';
import type * as Public from './gander.d.ts';
import type { Host } from './host.ts';
import { Frame } from './stack.ts';
import { Value } from './value.ts';

class Breakpoint implements Public.Breakpoint {
  readonly number: number;
  readonly #host: Host;
  readonly #breakpoint: CodeBreakpoint;

  constructor(host: Host, breakpoint: CodeBreakpoint) {
    this.#host = host;
    this.#breakpoint = breakpoint;
    this.number = breakpoint.number;
  }

  get hitCount(): number {
    return this.#breakpoint.hitCount;
  }

  get enabled(): boolean {
    return this.#breakpoint.enabled && this.#host.debug.breakpoints.all.includes(this.#breakpoint);
  }

  set enabled(enabled: boolean) {
    const { breakpoints } = this.#host.debug;
    this.#host.call(() => {
      if (!breakpoints.all.includes(this.#breakpoint))
        throw new DebuggerError(`Breakpoint ${this.number} has been deleted.`);
      breakpoints.change(this.#breakpoint, () => this.#breakpoint.setEnabled(Boolean(enabled)));
    });
  }

  delete(): void {
    this.#host.call(() => this.#host.debug.breakpoints.delete(this.#breakpoint));
  }
}

function specOf(debug: Debugger, location: string | Public.SourceLine): LocationSpec {
  if (typeof location === 'object') {
    const [source, line] = [requireText(location.file, 'A file'), requireCount(location.line, 'A line')];
    return { text: `${source}:${line}`, source, line: { value: line, relative: false } };
  }
  const { spec, rest } = parseLocation(requireText(location, 'A location'), debug.context());
  if (!spec || rest) throw new DebuggerError(`${JSON.stringify(location)} is not a location.`);
  return spec;
}

/** A Value is an object, and so would be true even where it holds zero. */
function truthOf(result: unknown): boolean {
  if (result instanceof Value) throw new TypeError('A condition must return a boolean, not a Value.');
  return Boolean(result);
}

export function addBreakpoint(
  host: Host,
  location: string | Public.SourceLine,
  { condition, action, temporary, pending }: Public.BreakpointOptions,
): Public.Breakpoint {
  const { debug } = host;
  const spec = specOf(debug, location);
  const found = attempt(() => resolveCode(debug.inferior, spec));
  if (found instanceof DebuggerError && !(pending && found instanceof NotFoundError)) throw found;
  const breakpoint =
    found instanceof DebuggerError
      ? new CodeBreakpoint(debug, spec, [])
      : new CodeBreakpoint(debug, anchored(debug.inferior, spec), found);
  const asking =
    (callback: (frame: Frame) => unknown, stops: (result: unknown) => boolean) => (): boolean | 'failed' =>
      host.decide(breakpoint.number, () => {
        const thread = debug.requireLiveThread();
        return stops(synchronous(callback(new Frame(host, thread, thread.stack.innermost))));
      });
  if (typeof condition === 'function') breakpoint.predicate = asking(condition, truthOf);
  else if (condition !== undefined) breakpoint.setCondition(requireText(condition, 'A condition'));
  if (action !== undefined) {
    requireType(action, 'function', 'An action');
    const act = asking(action, (result) => result === 'stop');
    breakpoint.action = () => act() !== false;
  }
  if (temporary) breakpoint.disposition = 'del';
  debug.breakpoints.add(breakpoint);
  return new Breakpoint(host, breakpoint);
}

import { realpathSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { CodeBreakpoint } from '../../control/breakpoints/code-breakpoint.ts';
import { ExceptionCatchpoint, type ExceptionEvent } from '../../control/breakpoints/exceptions.ts';
import type { Debugger } from '../../control/debugger.ts';
import type { Inferior } from '../../control/inferior.ts';
import { type CodePlace, resolveCode } from '../../control/locations/resolve.ts';
import { type LocationSpec, parseLocation } from '../../control/locations/spec.ts';
import { hex } from '../../support/bytes.ts';
import { attempt, DebuggerError, NotFoundError, orUndefined, withFileErrors } from '../../support/errors.ts';
import type { Handlers } from './adapter.ts';
import { ClientBreakpoints } from './breakpoint-table.ts';
import { addressOf } from './memory.ts';

export const EXCEPTION_FILTERS: (DebugProtocol.ExceptionBreakpointsFilter & { filter: ExceptionEvent })[] = [
  { filter: 'throw', label: 'C++: thrown', supportsCondition: true },
  { filter: 'rethrow', label: 'C++: rethrown', supportsCondition: true },
  { filter: 'catch', label: 'C++: caught', supportsCondition: true },
];

function realPath(path: string): string {
  return orUndefined(() => withFileErrors(path, () => realpathSync(path))) ?? path;
}

/** On a line of the file that an editor has open, which the program may know by another path. */
class EditorBreakpoint extends CodeBreakpoint {
  protected override placesIn(inferior: Inferior): CodePlace[] {
    const { source = '' } = this.spec;
    const wanted = realPath(source);
    const files = [...new Set([source, wanted].map((each) => basename(each)))]
      .flatMap((name) => inferior.space.sourceFilesNamed(name))
      .filter((file) => realPath(inferior.debug.sources.fullName(file)) === wanted);
    const paths = files.length > 0 ? new Set(files.map(({ path }) => path)) : [source];
    const places = [...paths].flatMap((path) => resolveCode(inferior, { ...this.spec, source: path }));
    return [...new Map(places.map((place) => [place.address, place])).values()];
  }
}

function onLine(debug: Debugger, source: string, value: number): CodeBreakpoint {
  const spec = { text: `${source}:${value}`, source, line: { value, relative: false } };
  const breakpoint = new EditorBreakpoint(debug, spec, []);
  breakpoint.rebind();
  return breakpoint;
}

/** What is not found stays pending, for a library may bring it. */
function atLocation(debug: Debugger, spec: LocationSpec): CodeBreakpoint {
  const places = attempt(() => resolveCode(debug.inferior, spec));
  if (places instanceof DebuggerError && !(places instanceof NotFoundError)) throw places;
  return new CodeBreakpoint(debug, spec, places instanceof DebuggerError ? [] : places);
}

export const BREAKPOINT_HANDLERS: Handlers<
  'setBreakpoints' | 'setFunctionBreakpoints' | 'setInstructionBreakpoints' | 'setExceptionBreakpoints'
> = {
  setBreakpoints(adapter, { source, lines = [], breakpoints = lines.map((line) => ({ line })) }) {
    const { debug, client, session } = adapter;
    const path = resolve(debug.directory, client.pathFrom(source.path ?? ''));
    const make = ({ line }: DebugProtocol.SourceBreakpoint): CodeBreakpoint =>
      onLine(debug, path, line + 1 - client.firstLine);
    const kind = { group: path, reason: 'breakpoint' };
    return { breakpoints: session.state(ClientBreakpoints).replace(adapter, kind, breakpoints, make) };
  },
  setFunctionBreakpoints(adapter, { breakpoints }) {
    const { debug, session } = adapter;
    const make = ({ name }: DebugProtocol.FunctionBreakpoint): CodeBreakpoint => {
      const { spec, rest } = parseLocation(name, debug.context());
      if (!spec || rest || /[\r\n]/.test(name))
        throw new DebuggerError(`"${name}" is not a function's name.`);
      return atLocation(debug, spec);
    };
    const kind = { group: 'function breakpoint' };
    return { breakpoints: session.state(ClientBreakpoints).replace(adapter, kind, breakpoints, make) };
  },
  setInstructionBreakpoints(adapter, { breakpoints }) {
    const { debug, session } = adapter;
    const make = ({ instructionReference, offset }: DebugProtocol.InstructionBreakpoint): CodeBreakpoint => {
      const address = hex(addressOf(instructionReference, offset));
      return atLocation(debug, { text: `*${address}`, address });
    };
    const kind = { group: 'instruction breakpoint' };
    return { breakpoints: session.state(ClientBreakpoints).replace(adapter, kind, breakpoints, make) };
  },
  setExceptionBreakpoints(adapter, { filters, filterOptions = [] }) {
    const { debug, session } = adapter;
    const make = ({ filterId }: DebugProtocol.ExceptionFilterOptions): CodeBreakpoint => {
      const known = EXCEPTION_FILTERS.find(({ filter }) => filter === filterId);
      if (!known) throw new DebuggerError(`There is no exception filter "${filterId}".`);
      return new ExceptionCatchpoint(debug, known.filter);
    };
    const wanted = [...filters.map((filterId) => ({ filterId })), ...filterOptions];
    return {
      breakpoints: session.state(ClientBreakpoints).replace(adapter, { group: 'exception' }, wanted, make),
    };
  },
};

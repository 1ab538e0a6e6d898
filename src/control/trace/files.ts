import { hex } from '../../support/bytes.ts';
import { orUndefined } from '../../support/errors.ts';
import type { Script, Statement } from '../../support/script.ts';
import type { TraceFile } from '../../target/trace/file.ts';
import { parseTracepoints, type TracepointDefinition } from '../../target/trace/source.ts';
import type { Debugger } from '../debugger.ts';
import { type CodePlace, resolveCode } from '../locations/resolve.ts';
import { type LocationSpec, parseLocation } from '../locations/spec.ts';
import { Tracepoint } from './tracepoint.ts';

export interface Adoption {
  readonly definition: TracepointDefinition;
  readonly tracepoint: Tracepoint;
  readonly created: boolean;
}

const PAGE_SIZE = 4096n;

function scriptOf(lines: readonly string[]): Script {
  const script: Statement[] = [];
  let body: Statement[] | undefined;
  for (const text of lines) {
    if (text.trim() === 'end') body = undefined;
    else if (!body && /^\s*(while-|stepp|ws\b)/.test(text)) script.push({ text, body: (body = []) });
    else (body ?? script).push({ text });
  }
  return script;
}

/** A file's text is not the user's, so an address in it is never evaluated as an expression. */
function placesNamed(
  debug: Debugger,
  { location = '' }: TracepointDefinition,
): { spec: LocationSpec; places: CodePlace[] } | undefined {
  return orUndefined(() => {
    const { spec } = parseLocation(location, debug.context());
    return spec && spec.address === undefined
      ? { spec, places: resolveCode(debug.inferior, spec) }
      : undefined;
  });
}

/** The format does not say where the program was loaded, but a tracepoint's name and address together do. */
function relocate(debug: Debugger, definitions: readonly TracepointDefinition[]): void {
  const { executable, files } = debug.inferior;
  if (!executable?.positionIndependent) return;
  for (const definition of definitions) {
    const place = placesNamed(debug, definition)?.places.find(
      ({ address }) => (definition.address - address) % PAGE_SIZE === 0n,
    );
    if (place?.module?.path !== executable.path) continue;
    if (definition.address !== place.address)
      files.relocate(executable.entry + definition.address - place.address);
    return debug.inferior.publishModules();
  }
}

function create(debug: Debugger, definition: TracepointDefinition): Tracepoint {
  const named = placesNamed(debug, definition);
  const address = hex(definition.address);
  const spec = named?.places.some((place) => place.address === definition.address)
    ? named.spec
    : { text: `*${address}`, address };
  const tracepoint = new Tracepoint(debug, spec, resolveCode(debug.inferior, spec), 'tracepoint');
  Object.assign(tracepoint, {
    enabled: definition.enabled,
    passCount: definition.passCount,
    commands: scriptOf(definition.commands),
  });
  tracepoint.setCondition(definition.condition, true);
  debug.breakpoints.add(tracepoint);
  return tracepoint;
}

/** Makes a file the source of trace frames, and finds or makes a tracepoint for each that it has. */
export function useTraceFile(debug: Debugger, file: TraceFile): Adoption[] {
  const { tracing } = debug;
  const definitions = parseTracepoints(file.tracepointLines());
  tracing.use(file);
  tracing.variables.merge(file);
  relocate(debug, definitions);
  return definitions.map((definition) => {
    const { number, address, passCount, condition } = definition;
    const known =
      tracing.tracepointFor(number) ??
      tracing.tracepoints.find(
        (each) =>
          !each.onTarget &&
          each.passCount === passCount &&
          each.condition === condition &&
          each.locations.some((location) => location.address === address),
      );
    const tracepoint = known ?? create(debug, definition);
    tracepoint.onTarget = { number, addresses: [...(tracepoint.onTarget?.addresses ?? []), address] };
    tracepoint.installed = true;
    return { definition, tracepoint, created: !known };
  });
}

import { lookUpLocation, type Named } from '../../control/locations/resolve.ts';
import type { LocationSpec } from '../../control/locations/spec.ts';
import { symbolValue } from '../../expr/symbol-values.ts';
import { NotFoundError, orUndefined } from '../../support/errors.ts';
import type { Declaration } from '../../symbols/model.ts';
import type { Session } from '../session.ts';

/** A place in the source that a location names, for commands that show source rather than stop there. */
export interface SourcePosition {
  readonly position: Declaration | undefined;
  /** Absent for a plain line, which may have no code. */
  readonly address?: bigint;
  /** The function or variable that was named. */
  readonly name?: string;
}

/** Unlike a breakpoint, a listing can also be of a variable or a type. */
function declarations(
  { debug }: Session,
  { names = [], function: explicit }: LocationSpec,
): SourcePosition[] {
  const { inferior } = debug;
  const name = explicit ?? names.at(-1) ?? '';
  const symbols = inferior.space.modules.flatMap((module) => [...module.symbolsNamed(name)]);
  const files = names.length > 1 ? inferior.space.sourceFilesNamed(names[0]) : undefined;
  const found = symbols.filter(
    ({ declaration, kind }) =>
      declaration && kind !== 'constant' && (!files || files.includes(declaration.file)),
  );
  return found.map((symbol) => ({
    position: symbol.declaration,
    name,
    address: orUndefined(() => symbolValue(inferior, symbol, undefined).address),
  }));
}

function positionsOf({ debug }: Session, named: Named): SourcePosition[] {
  const at = (address: bigint, name?: string): SourcePosition => ({
    position: debug.inferior.space.codeAt(address).line(),
    address,
    name,
  });
  switch (named.kind) {
    case 'address':
      return [at(named.address)];
    case 'line':
      return named.files.map((file) => ({ position: { file, line: named.line } }));
    case 'label':
      return named.labels.map(({ label }) => ({
        position: label.declaration,
        address: label.address,
        name: label.name,
      }));
    case 'function':
      return [
        ...named.functions.map(({ entry, name }) => at(entry, name)),
        ...named.linked.map(({ address, name }) => at(address, name)),
      ];
  }
}

/** Each place once, in the order of files and lines. */
export function findPositions(session: Session, spec: LocationSpec, origin?: Declaration): SourcePosition[] {
  const { inferior, sources } = session.debug;
  let found: SourcePosition[];
  try {
    found = positionsOf(
      session,
      lookUpLocation(inferior, spec, () => origin ?? sources.currentOrMain()),
    );
  } catch (error) {
    found = error instanceof NotFoundError ? declarations(session, spec) : [];
    if (found.length === 0) throw error;
  }
  const key = ({ position, address }: SourcePosition): string =>
    position ? `${position.file.path}:${position.line}` : String(address);
  return found.filter((each, index) => found.findIndex((other) => key(other) === key(each)) === index);
}

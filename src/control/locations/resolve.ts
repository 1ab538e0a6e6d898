import { evaluate } from '../../expr/evaluate.ts';
import { subexpressions } from '../../expr/expression.ts';
import { NO_SYMBOL_TABLE } from '../../expr/names.ts';
import { toAddress } from '../../expr/operators/kinds.ts';
import { parseExpression } from '../../expr/parse.ts';
import { afterPrologue, breakpointAddress } from '../../stack/prologue.ts';
import { hex } from '../../support/bytes.ts';
import { NotFoundError } from '../../support/errors.ts';
import { enclosingFunction, inScope, outOfLineFunction } from '../../symbols/code.ts';
import type {
  Declaration,
  FunctionSymbol,
  LabelSymbol,
  LineEntry,
  LinkerSymbol,
  Module,
  Scope,
  SourceFile,
} from '../../symbols/model.ts';
import type { Overlay } from '../../symbols/overlay-map.ts';
import type { Inferior } from '../inferior.ts';
import { findFunctions, type NamedFunctions } from './functions.ts';
import { entriesForLine } from './lines.ts';
import type { LocationSpec } from './spec.ts';

/** An address that a location stands for. */
export interface CodePlace {
  readonly address: bigint;
  readonly module?: Module;
  readonly position?: Declaration;
  /** The function that the user meant, which may be an inlined copy. */
  readonly function?: FunctionSymbol;
  /** It stands for an indirect function until this code has picked one, and is never a stop. */
  readonly isResolver?: boolean;
  readonly overlay?: Overlay;
}

/** What a location's names turned out to be. */
export type Named =
  | { readonly kind: 'address'; readonly address: bigint }
  | {
      readonly kind: 'line';
      readonly files: readonly SourceFile[];
      readonly line: number;
      readonly source?: string;
    }
  | { readonly kind: 'label'; readonly labels: readonly { label: LabelSymbol; owner: FunctionSymbol }[] }
  | NamedFunctions;

/** Tells files from functions from labels in `a:b:c`. */
function explicitForm(inferior: Inferior, spec: LocationSpec): LocationSpec {
  if (!spec.names) return spec;
  const names = [...spec.names];
  const isFile =
    names.length + (spec.line ? 1 : 0) > 1 && inferior.space.sourceFilesNamed(names[0]).length > 0;
  const isFunction = (): boolean =>
    inferior.space.modules.some((module) => module.functionsNamed(names[0]).length > 0);
  const source =
    isFile || (names.length + (spec.line ? 1 : 0) > 1 && !isFunction()) ? names.shift() : undefined;
  return { ...spec, names: undefined, source, function: names[0], label: names[1], line: spec.line };
}

function requireSymbols({ space }: Inferior): void {
  if (!space.modules.some((module) => module.hasDebugInfo)) throw new NotFoundError(NO_SYMBOL_TABLE);
}

function filesNamed(inferior: Inferior, name: string): SourceFile[] {
  const files = inferior.space.sourceFilesNamed(name);
  if (files.length > 0) return files;
  requireSymbols(inferior);
  throw new NotFoundError(`No source file named ${name}.`);
}

function labelsIn(scope: Scope, name: string): LabelSymbol[] {
  const own = scope.symbols.filter(
    (symbol): symbol is LabelSymbol => symbol.kind === 'label' && symbol.name === name,
  );
  return [
    ...own,
    ...scope.children.filter((child) => !child.function).flatMap((child) => labelsIn(child, name)),
  ];
}

function findLabels(owners: readonly FunctionSymbol[], name: string): Named | undefined {
  const labels = owners.flatMap((owner) => labelsIn(owner.body, name).map((label) => ({ label, owner })));
  return labels.length > 0 ? { kind: 'label', labels } : undefined;
}

/** Looks up a location's names. `origin` is the line that offsets count from, and whose file a bare number means. */
export function lookUpLocation(inferior: Inferior, typed: LocationSpec, origin: () => Declaration): Named {
  const { debug } = inferior;
  if (typed.address !== undefined) {
    const context = { ...debug.context(), env: inferior };
    return {
      kind: 'address',
      address: toAddress(evaluate(parseExpression(typed.address, context), context), context),
    };
  }
  const spec = explicitForm(inferior, typed);
  const files = spec.source === undefined ? undefined : filesNamed(inferior, spec.source);
  if (spec.function === undefined && spec.label === undefined) {
    const { value = 0, relative = false } = spec.line ?? {};
    const from = files && !relative ? undefined : origin();
    const line = relative && from ? Math.max(1, from.line + value) : value;
    return {
      kind: 'line',
      files: files ?? (from ? filesNamed(inferior, from.file.path) : []),
      line,
      source: spec.source,
    };
  }
  // Only labels need the frame, which on a library event would decode the dynamic linker's symbols.
  const current = (): FunctionSymbol[] => (debug.frame?.function ? [debug.frame.function] : []);
  const found = spec.function === undefined ? undefined : findFunctions(inferior, spec.function, spec, files);
  if (found && found.functions.length + found.linked.length === 0) {
    const label = typed.names?.length === 1 && findLabels(current(), typed.names[0]);
    if (label) return label;
    throw missingFunction(inferior, spec);
  }
  if (found && spec.label === undefined) return found;
  const labels = findLabels(found?.functions ?? current(), spec.label ?? '');
  if (labels) return labels;
  throw new NotFoundError(
    `No label "${spec.label}" defined in ${spec.function ? `function "${spec.function}"` : 'current function'}.`,
  );
}

function missingFunction(inferior: Inferior, { function: name = '', source }: LocationSpec): NotFoundError {
  if (inferior.space.modules.length === 0) return new NotFoundError(NO_SYMBOL_TABLE);
  const where = source ? ` in "${source}"` : '';
  if (name[0] === '$')
    return new NotFoundError(`Undefined convenience variable or function "${name}" not defined${where}.`);
  const candidates = (): string[] => inferior.space.modules[0].names('function', () => true);
  return new NotFoundError(`Function "${name}" not defined${where}.`, { name, candidates });
}

export function placeAt({ space }: Inferior, address: bigint, symbol?: FunctionSymbol): CodePlace {
  const code = space.codeAt(address);
  // Where a function's body begins with an inlined call, the stop is shown at the call.
  const call =
    symbol && address !== symbol.entry
      ? code.inlinedFunctions().find(({ body }) => enclosingFunction(body.parent) === symbol)
      : undefined;
  return {
    address,
    module: code.module,
    position: call?.inlinedAt ?? code.line(),
    function: symbol ?? enclosingFunction(code.scope()),
  };
}

/** Works out places in a function with its overlay, if it is in one, as good as mapped. */
function within({ space }: Inferior, name: string, entry: bigint, find: () => CodePlace[]): CodePlace[] {
  const overlay = space.overlays.holding(name, entry);
  return overlay ? space.overlays.asIfMapped(overlay, find).map((place) => ({ ...place, overlay })) : find();
}

function withinFunction(
  inferior: Inferior,
  symbol: FunctionSymbol | undefined,
  find: () => CodePlace[],
): CodePlace[] {
  const owner = outOfLineFunction(symbol?.body);
  return owner ? within(inferior, owner.linkageName ?? owner.name, owner.entry, find) : find();
}

/** One place for each block that has code of the line, past the prologue if the line opens a function. */
function placesForLine(
  inferior: Inferior,
  { files, line, source }: Extract<Named, { kind: 'line' }>,
): CodePlace[] {
  const entries = line > 0 ? entriesForLine(files, line) : [];
  if (entries.length === 0)
    throw new NotFoundError(`No line ${line} in ${source ? `file "${source}"` : 'the current file'}.`);
  const scopes = new Set<Scope | undefined>();
  const placesOfEntry = (entry: LineEntry): CodePlace[] => {
    const code = inferior.space.codeAt(entry.start);
    if (scopes.has(code.scope())) return [];
    scopes.add(code.scope());
    const owner = code.function();
    const body = owner && entry.start >= owner.entry ? breakpointAddress(inferior, owner) : 0n;
    return [
      entry.start < body
        ? placeAt(inferior, body, owner)
        : { ...placeAt(inferior, entry.start), position: entry },
    ];
  };
  if (inferior.space.overlays.all.length === 0) return entries.flatMap(placesOfEntry);
  return entries.flatMap((entry) => {
    const owner = entry.file.unit.scope.children.find((body) => inScope(body, entry.start))?.function;
    return withinFunction(inferior, owner, () => placesOfEntry(entry));
  });
}

function placeOfLinkerSymbol(inferior: Inferior, symbol: LinkerSymbol): CodePlace {
  const { kind, module } = symbol;
  const address = kind === 'indirect-function' ? inferior.indirectFunctions.targetOf(symbol) : symbol.address;
  if (address === undefined) return { address: symbol.address, module, isResolver: true };
  const code = inferior.space.codeAt(address);
  const described = code.function();
  if (described?.entry === address)
    return placeAt(inferior, breakpointAddress(inferior, described), described);
  const exact = kind === 'plt' || described || code.scope()?.unit.language === 'asm';
  return placeAt(inferior, exact ? address : afterPrologue(inferior, address), described);
}

export function placesOf(inferior: Inferior, named: Named): CodePlace[] {
  switch (named.kind) {
    case 'address':
      return [placeAt(inferior, named.address)];
    case 'line':
      return placesForLine(inferior, named);
    case 'label':
      return named.labels.flatMap(({ label, owner }) =>
        label.address === undefined
          ? []
          : [{ ...placeAt(inferior, label.address, owner), position: label.declaration }],
      );
    case 'function':
      return [
        ...named.functions.flatMap((symbol) =>
          withinFunction(inferior, symbol, () => [
            placeAt(inferior, breakpointAddress(inferior, symbol), symbol),
          ]),
        ),
        ...named.linked.flatMap((symbol) =>
          within(inferior, symbol.name, symbol.address, () => [placeOfLinkerSymbol(inferior, symbol)]),
        ),
      ];
  }
}

/** The line that a location in a command that stops or moves the program is relative to. */
export function executionOrigin({ debug }: Inferior, spec: LocationSpec): Declaration {
  return (spec.line?.relative ? debug.frame?.position : undefined) ?? debug.sources.currentOrMain();
}

/** The addresses at which a breakpoint on the location goes. Throws NotFoundError if there are none. */
export function resolveCode(inferior: Inferior, spec: LocationSpec, origin?: Declaration): CodePlace[] {
  const places = placesOf(
    inferior,
    lookUpLocation(inferior, spec, () => origin ?? executionOrigin(inferior, spec)),
  );
  return places.filter(
    (place, index) =>
      places.findIndex(({ address, overlay }) => address === place.address && overlay === place.overlay) ===
      index,
  );
}

/** A form of the location that means the same later, when the current file and frame are others. */
export function anchored(inferior: Inferior, spec: LocationSpec): LocationSpec {
  const named = lookUpLocation(inferior, spec, () => executionOrigin(inferior, spec));
  if (named.kind === 'line' && (named.source === undefined || spec.line?.relative)) {
    const { path } = named.files[0];
    return { text: `${path}:${named.line}`, source: path, line: { value: named.line, relative: false } };
  }
  if (named.kind === 'label') {
    const [{ label, owner }] = named.labels;
    return {
      ...explicitForm(inferior, spec),
      text: `${owner.name}:${label.name}`,
      function: owner.name,
      label: label.name,
    };
  }
  if (named.kind !== 'address' || spec.address === undefined) return spec;
  const parts = [...subexpressions(parseExpression(spec.address, inferior.debug.context()))];
  const isFixed = parts.every(
    (part) =>
      !['register', 'convenience', 'history', 'call', 'assign', 'increment'].includes(part.op) &&
      !(part.op === 'symbol' && part.symbol.kind === 'variable'),
  );
  return isFixed ? spec : { text: spec.text, address: hex(named.address) };
}

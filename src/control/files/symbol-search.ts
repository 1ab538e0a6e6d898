import { compareText } from '../../support/text.ts';
import type { LinkerSymbol, Module, NameKind, ProgramSymbol, SourceFile } from '../../symbols/model.ts';
import type { Inferior } from '../inferior.ts';

export type SearchKind = Exclude<NameKind, 'constant'>;

export interface SymbolQuery {
  readonly kind: SearchKind;
  readonly name: RegExp;
  /** Tested against the name of a symbol's type. */
  readonly type?: RegExp;
}

/** Up to this many names are looked up one by one. For more, reading every unit is quicker. */
const FEW_NAMES = 200;

export function homeOf(symbol: ProgramSymbol): SourceFile {
  return symbol.declaration?.file ?? symbol.unit.primaryFile;
}

export function isStatic(symbol: ProgramSymbol): boolean {
  // Fortran has no static procedures, though its main program and contained ones are not external.
  if (symbol.unit.language === 'fortran') return false;
  return (symbol.kind === 'variable' || symbol.kind === 'function') && !symbol.external;
}

function isOfKind(symbol: ProgramSymbol, kind: SearchKind): boolean {
  if (kind === 'type') return symbol.kind === 'typedef' || symbol.kind === 'tag';
  return symbol.kind === kind && (symbol.kind !== 'variable' || symbol.location.kind !== 'external');
}

function namedIn(module: Module, { kind, name }: SymbolQuery): ProgramSymbol[] {
  // Parameters are known only once a function is decoded.
  const names = module.names(kind, (each) => name.source.includes('\\(') || name.test(each));
  const symbols =
    names.length <= FEW_NAMES
      ? names.flatMap((each) => [...module.symbolsNamed(each)])
      : module.units().flatMap((unit) => unit.scope.symbols);
  return symbols.filter(
    (symbol) =>
      isOfKind(symbol, kind) &&
      (name.test(symbol.name) || (symbol.kind === 'function' && name.test(symbol.fullName))),
  );
}

/** It tells overloads apart. */
function wholeName(symbol: ProgramSymbol): string {
  return symbol.kind === 'function' ? symbol.fullName : symbol.name;
}

function compareSymbols(a: ProgramSymbol, b: ProgramSymbol): number {
  return (
    compareText(homeOf(a).name, homeOf(b).name) ||
    Number(isStatic(a)) - Number(isStatic(b)) ||
    compareText(wholeName(a), wholeName(b))
  );
}

/** File-scope symbols with debug information, each name once in a file: by file, the global ones first, then by name. */
export function searchSymbols(inferior: Inferior, query: SymbolQuery): ProgramSymbol[] {
  const hasType = (symbol: ProgramSymbol): boolean =>
    !query.type ||
    ('type' in symbol &&
      query.type.test(inferior.debug.languageOf(symbol.unit.scope).typeName(symbol.type, inferior)));
  return inferior.space.modules
    .flatMap((module) => namedIn(module, query))
    .filter(hasType)
    .sort(compareSymbols)
    .filter((symbol, index, all) => index === 0 || compareSymbols(all[index - 1], symbol) !== 0);
}

/** The linker's symbols that debug information says nothing of, by module and address. */
export function searchLinkerSymbols({ space }: Inferior, { kind, name, type }: SymbolQuery): LinkerSymbol[] {
  if (kind === 'type' || type) return [];
  return space.modules.flatMap((module) => {
    const described = new Set(module.names(kind, (each) => name.test(each)));
    const isCode = (symbol: LinkerSymbol): boolean => symbol.section?.executable ?? false;
    return [...module.linkerSymbols()]
      .filter((symbol) => isCode(symbol) === (kind === 'function') && name.test(symbol.fullName))
      .filter((symbol) => (isCode(symbol) ? !module.unitAt(symbol.address) : !described.has(symbol.fullName)))
      .sort((a, b) => Number(a.address - b.address) || compareText(a.name, b.name));
  });
}

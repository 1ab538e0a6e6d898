import { ignoresCase } from '../../expr/checks.ts';
import type { FunctionSymbol, LinkerSymbol, SourceFile } from '../../symbols/model.ts';
import { FunctionPattern } from '../../symbols/names/matcher.ts';
import { qualifierOf, splitFunctionName } from '../../symbols/names/parts.ts';
import { typeText } from '../../symbols/names/type-text.ts';
import type { Inferior } from '../inferior.ts';
import type { LocationSpec } from './spec.ts';

export interface NamedFunctions {
  readonly kind: 'function';
  readonly functions: readonly FunctionSymbol[];
  /** Those that have no debug information. */
  readonly linked: readonly LinkerSymbol[];
}

/** A signature may name a typedef where the function's has what that stands for. */
function withoutTypedefs({ space }: Inferior, name: string): string {
  return name.replace(/[A-Za-z_][\w:]*(?=\s*[,)*&>]|::|\s+const)/g, (word) => {
    const symbol = space.lookUp(word);
    return symbol?.kind === 'typedef' && symbol.type.kind === 'typedef'
      ? typeText(space.resolve(symbol.type))
      : word;
  });
}

/** What `Class::method` would be called in each of the class's bases, the nearest first. */
function namesInBases({ space }: Inferior, name: string): string[] {
  const owner = qualifierOf(splitFunctionName(name).name);
  const named = owner ? (space.lookUp(owner) ?? space.lookUpTag(owner)) : undefined;
  const classes = new Set(
    named?.kind === 'tag' || named?.kind === 'typedef' ? [space.resolve(named.type)] : [],
  );
  for (const each of classes)
    for (const { base, type } of each.kind === 'struct' ? each.members : [])
      if (base) classes.add(space.resolve(type));
  return [...classes].map((each) => typeText(each) + name.slice(owner.length));
}

export function findFunctions(
  inferior: Inferior,
  name: string,
  { qualified, chosen }: LocationSpec,
  files: readonly SourceFile[] | undefined,
): NamedFunctions {
  const { space } = inferior;
  const isChosen = ({ fullName }: FunctionSymbol | LinkerSymbol): boolean =>
    chosen?.includes(fullName) ?? true;
  const isCode = ({ section }: LinkerSymbol): boolean => !!section?.executable;
  const named = (each: string): LinkerSymbol[] =>
    space.modules.flatMap((module) => module.linkerSymbolsNamed(each)).filter(isCode);
  const all: FunctionSymbol[] = [];
  const linked = files ? [] : named(name).filter(isChosen);
  const search = (pattern: FunctionPattern): void => {
    for (const module of space.modules) {
      for (const symbol of module.functionsNamed(pattern)) if (isChosen(symbol)) all.push(symbol);
      for (const symbol of files ? [] : module.linkerSymbolsMatching(pattern))
        if (isCode(symbol) && isChosen(symbol)) linked.push(symbol);
    }
  };
  const isMissing = (): boolean => all.length + linked.length === 0;
  const pattern = new FunctionPattern(name, qualified);
  search(pattern);
  if (isMissing() && /[A-Z]/.test(name) && ignoresCase(inferior.debug.context()))
    search(new FunctionPattern(name.toLowerCase(), qualified));
  if (isMissing() && /[(<]|::/.test(name))
    search(new FunctionPattern(withoutTypedefs(inferior, name), qualified));
  for (const inherited of isMissing() && name.includes('::') ? namesInBases(inferior, name) : [])
    if (isMissing()) search(new FunctionPattern(inherited, true));
  if (files) {
    const inFile = (symbol: FunctionSymbol): boolean =>
      files.includes(symbol.declaration?.file ?? symbol.unit.primaryFile);
    return { kind: 'function', functions: all.filter(inFile), linked: [] };
  }
  // A PLT stub stands in only until the library that has the function is loaded.
  if (isMissing())
    linked.push(...named(`${name}@plt`), ...space.modules.flatMap((module) => module.stubsMatching(pattern)));
  const resolvers = linked.filter(({ kind }) => kind === 'indirect-function').map(({ address }) => address);
  const functions = all.filter(({ entry }) => !resolvers.includes(entry));
  return {
    kind: 'function',
    functions,
    linked: linked.filter(({ address }) => !functions.some(({ entry }) => entry === address)),
  };
}

import { cached, lazy } from '../support/lazy.ts';
import { Code } from './code.ts';
import type {
  FunctionSymbol,
  LinkerSymbol,
  Module,
  NameSort,
  ProgramSymbol,
  Scope,
  SourceFile,
  TypeSymbol,
  Unit,
} from './model.ts';
import { FunctionPattern } from './names/matcher.ts';
import { OverlayMap } from './overlay-map.ts';
import { type BareType, bare, type Type } from './types.ts';

const MOST_CACHED_ADDRESSES = 50_000;

/** The modules that make up one program, the executable first, and look-ups across them. */
export class ProgramSpace {
  /** Goes up whenever the modules change, so that others can tell when what they looked up is stale. */
  generation = 0;
  readonly overlays = new OverlayMap(() => this.code.clear());
  private crateMain = lazy(() => this.findCrateMain());
  private knownMainName: string | undefined;
  private list: readonly Module[] = [];
  private readonly code = new Map<bigint, Code>();
  private readonly globals = new Map<string, ProgramSymbol | undefined>();
  private readonly tags = new Map<string, TypeSymbol | undefined>();

  constructor(private readonly resolvesOpaqueTypes: () => boolean) {}

  get modules(): readonly Module[] {
    return this.list;
  }

  setModules(modules: readonly Module[]): void {
    this.list = modules;
    this.generation++;
    this.crateMain = lazy(() => this.findCrateMain());
    this.knownMainName = undefined;
    this.code.clear();
    this.globals.clear();
    this.tags.clear();
  }

  /** What the source calls the main program. gfortran's is `MAIN__` to the linker, and `main` only calls it. */
  get mainName(): string {
    return (this.knownMainName ??= this.findMainName());
  }

  private findMainName(): string {
    const symbol = this.list.at(0)?.linkerSymbolsNamed('MAIN__').at(0);
    return symbol
      ? (this.codeAt(symbol.address).function()?.name ?? symbol.name)
      : (this.crateMain()?.name ?? 'main');
  }

  /** rustc's `main` has no source, and only calls the crate's own. */
  private findCrateMain(): FunctionSymbol | undefined {
    const program = this.list.at(0);
    const stub = program?.hasDebugInfo ? program.linkerSymbolsNamed('main').at(0) : undefined;
    if (!program || !stub || program.lineAt(stub.address)?.start === stub.address) return undefined;
    return program
      .linkerSymbolsMatching(new FunctionPattern('main'))
      .map(({ address }) => this.codeAt(address).function())
      .find((each) => each?.isMain);
  }

  /** The unit that has `main`, found without the name index. */
  get mainUnit(): Unit | undefined {
    const program = this.list.at(0);
    const symbol = program?.hasDebugInfo ? program.linkerSymbolsNamed('main').at(0) : undefined;
    return this.crateMain()?.unit ?? (symbol && program?.unitAt(symbol.address));
  }

  moduleAt(address: bigint): Module | undefined {
    return this.list.find((module) => module.sectionAt(address));
  }

  codeAt(address: bigint): Code {
    const known = this.code.get(address);
    if (known) return known;
    if (this.code.size > MOST_CACHED_ADDRESSES) this.code.clear();
    return cached(this.code, address, () => new Code(address, this.moduleAt(address)));
  }

  /** The symbol that the linker would bind the name to: a global one, else a static one, else a PLT stub. */
  linkerSymbol(name: string): LinkerSymbol | undefined {
    let fallback: LinkerSymbol | undefined;
    for (const module of this.list) {
      for (const symbol of module.linkerSymbolsNamed(name)) {
        if (symbol.global && symbol.kind !== 'plt') return symbol;
        fallback ??= symbol;
      }
    }
    return fallback ?? this.list.flatMap((module) => module.linkerSymbolsNamed(`${name}@plt`))[0];
  }

  /** The overloads of a qualified name that have code of their own. */
  overloadsOf(name: string): FunctionSymbol[] {
    const pattern = new FunctionPattern(name, true);
    const found = this.list
      .flatMap((module) => module.functionsNamed(pattern))
      .filter(({ inlinedAt }) => !inlinedAt);
    return [...new Map(found.toReversed().map((symbol) => [symbol.entry, symbol])).values()].reverse();
  }

  /** An ordinary name as seen from a scope; failing that, a global one, or a static one of any file. */
  lookUp(name: string, from?: Scope): ProgramSymbol | undefined {
    let declaration: ProgramSymbol | undefined;
    for (let scope = from; scope; scope = scope.parent) {
      const symbol = scope.find(name);
      if (symbol && !isDeclaration(symbol)) return symbol;
      declaration = symbol;
      // An extern declaration hides the locals around it. Parameters end with their inlined function.
      if (declaration) break;
      if (scope.function?.inlinedAt) return this.lookUp(name, scope.unit.scope);
    }
    const global = cached(this.globals, name, () => this.lookUpGlobal(name));
    return declaration && !(global && isExternal(global)) ? declaration : global;
  }

  lookUpTag(name: string, from?: Scope): TypeSymbol | undefined {
    for (let scope = from; scope; scope = scope.parent) {
      const symbol = scope.findTag(name);
      if (symbol) return symbol;
    }
    return cached(
      this.tags,
      name,
      () => this.first(this.list, name, 'tag', (symbol) => symbol.kind === 'tag') as TypeSymbol,
    );
  }

  /** The type without typedefs and qualifiers, and with its definition if it was only declared here. */
  resolve(type: Type): BareType {
    const plain = bare(type);
    if ((plain.kind !== 'struct' && plain.kind !== 'enum') || !plain.incomplete) return plain;
    if (!plain.name || !this.resolvesOpaqueTypes()) return plain;
    const definition = this.lookUpTag(plain.name)?.type;
    return definition?.kind === plain.kind ? definition : plain;
  }

  sourceFilesNamed(name: string): SourceFile[] {
    return this.list.flatMap((module) => module.sourceFilesNamed(name));
  }

  private lookUpGlobal(name: string): ProgramSymbol | undefined {
    // A global has a linker symbol, so a library without one need not be indexed for it.
    const candidates = this.list.filter(
      (module, index) => index === 0 || module.linkerSymbolsNamed(name).length > 0,
    );
    return (
      this.first(candidates, name, 'ordinary', isExternal) ??
      this.first(this.list, name, 'ordinary', (symbol) => symbol.kind !== 'tag')
    );
  }

  private first(
    modules: readonly Module[],
    name: string,
    sort: NameSort,
    accept: (symbol: ProgramSymbol) => boolean,
  ): ProgramSymbol | undefined {
    for (const module of modules) {
      for (const symbol of module.symbolsNamed(name, sort)) {
        if (accept(symbol)) return symbol;
        // A type or enumerator stands in many units, and none of its copies is a global.
        if (accept === isExternal && (symbol.kind === 'typedef' || symbol.kind === 'constant')) break;
      }
    }
    return undefined;
  }
}

function isDeclaration(symbol: ProgramSymbol): boolean {
  return symbol.kind === 'variable' && symbol.location.kind === 'external';
}

function isExternal(symbol: ProgramSymbol): boolean {
  return (symbol.kind === 'variable' || symbol.kind === 'function') && symbol.external;
}

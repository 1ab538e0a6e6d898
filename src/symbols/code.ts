import { lazy } from '../support/lazy.ts';
import type {
  AddressRange,
  CallSite,
  FunctionSymbol,
  LineEntry,
  LinkerSymbol,
  Module,
  Scope,
  UnwindRow,
} from './model.ts';

export function inRange(range: AddressRange, address: bigint): boolean {
  return address >= range.start && address < range.end;
}

export function inScope(scope: Scope, address: bigint): boolean {
  return scope.ranges.some((range) => inRange(range, address));
}

/** The function, inlined or not, that a scope is part of. */
export function enclosingFunction(inner: Scope | undefined): FunctionSymbol | undefined {
  for (let scope = inner; scope; scope = scope.parent) if (scope.function) return scope.function;
  return undefined;
}

/** The function that has a real frame when the scope runs. */
export function outOfLineFunction(inner: Scope | undefined): FunctionSymbol | undefined {
  let found = enclosingFunction(inner);
  while (found?.inlinedAt) found = enclosingFunction(found.body.parent);
  return found;
}

/** What is known about one address. Each fact is looked up when first asked for. */
export class Code {
  readonly scope = lazy((): Scope | undefined => this.module?.scopeAt(this.address));
  readonly line = lazy((): LineEntry | undefined => this.module?.lineAt(this.address));
  readonly linkerSymbol = lazy((): LinkerSymbol | undefined => this.module?.linkerSymbolAt(this.address));
  readonly unwindRow = lazy((): UnwindRow | undefined => this.module?.unwindRowAt(this.address));
  /** The compiler's record of the call that ends with this address. */
  readonly callSite = lazy((): CallSite | undefined =>
    this.function()?.callSites.find(({ returnAddress }) => returnAddress === this.address + 1n),
  );
  private readonly outOfLine = lazy(() => outOfLineFunction(this.scope()));

  constructor(
    readonly address: bigint,
    readonly module: Module | undefined,
  ) {}

  /** Never an inlined copy. */
  function(): FunctionSymbol | undefined {
    return this.outOfLine();
  }

  /** The inlined copies that hold the address, the innermost first. */
  inlinedFunctions(): FunctionSymbol[] {
    const copies: FunctionSymbol[] = [];
    for (
      let each = enclosingFunction(this.scope());
      each?.inlinedAt;
      each = enclosingFunction(each.body.parent)
    ) {
      copies.push(each);
    }
    return copies;
  }

  functionName(): string | undefined {
    return (this.function() ?? this.codeSymbol())?.fullName;
  }

  functionStart(): bigint | undefined {
    return this.function()?.entry ?? this.codeSymbol()?.address;
  }

  /** The unbroken stretch of the function that holds the address. */
  functionRange(): AddressRange | undefined {
    const range = this.function()?.body.ranges.find((each) => inRange(each, this.address));
    const symbol = range ? undefined : this.codeSymbol();
    if (!symbol) return range;
    return {
      start: symbol.address,
      end: symbol.size > 0 ? symbol.address + BigInt(symbol.size) : this.endOf(symbol),
    };
  }

  private codeSymbol(): LinkerSymbol | undefined {
    return this.module?.sectionAt(this.address)?.executable ? this.linkerSymbol() : undefined;
  }

  /** A symbol without a size reaches to the next one. */
  private endOf(symbol: LinkerSymbol): bigint {
    let end = symbol.section?.end ?? this.address + 1n;
    for (const other of symbol.module.linkerSymbols()) {
      if (other.address > this.address && other.address < end && other.kind !== 'thread-local')
        end = other.address;
    }
    return end;
  }
}

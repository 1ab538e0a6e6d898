import { cached } from '../../../support/lazy.ts';
import type { AddressRange, Import, ProgramSymbol, Scope, TypeSymbol } from '../../model.ts';
import { sameName } from '../../names/canonical.ts';
import { indexName } from '../../names/parts.ts';
import { TAG } from '../constants.ts';
import type { Die } from '../die.ts';
import { ownName, symbolName } from '../qualified-name.ts';
import { spellingsOf } from './base-types.ts';
import type { SymbolEntry } from './contents.ts';
import { readImport } from './imports.ts';
import type { SourceUnit } from './source-unit.ts';
import { createSymbol } from './symbols.ts';

function isExternDeclaration(symbol: ProgramSymbol): boolean {
  return symbol.kind === 'variable' && symbol.location.kind === 'external';
}

/** The symbols of a scope. An entry becomes a symbol when it is first found or listed. */
export abstract class DwarfScope implements Scope {
  abstract readonly children: readonly Scope[];
  abstract readonly ranges: readonly AddressRange[];
  private readonly created = new Map<number, ProgramSymbol | undefined>();
  private byName?: Map<string | undefined, SymbolEntry[]>;
  private imported?: readonly Import[];
  private listed?: readonly ProgramSymbol[];

  constructor(readonly unit: SourceUnit) {}

  protected abstract get entries(): readonly SymbolEntry[];

  protected abstract get importEntries(): readonly Die[];

  get imports(): readonly Import[] {
    return (this.imported ??= this.importEntries.flatMap(
      (die) => die.unit.guard(undefined, () => readImport(die)) ?? [],
    ));
  }

  /** A declaration of a variable that the scope also defines is left out. */
  get symbols(): readonly ProgramSymbol[] {
    return (this.listed ??= this.entries
      .flatMap((entry) => this.symbolFor(entry) ?? [])
      .filter((symbol) => !this.isRedeclaration(symbol)));
  }

  find(name: string): ProgramSymbol | undefined {
    const found = this.named(name).filter(({ kind }) => kind !== 'tag' && kind !== 'label');
    return found.find((symbol) => !isExternDeclaration(symbol)) ?? found.at(0);
  }

  findTag(name: string): TypeSymbol | undefined {
    return this.named(name).find((symbol): symbol is TypeSymbol => symbol.kind === 'tag');
  }

  protected named(name: string): ProgramSymbol[] {
    return this.entriesNamed(name).flatMap((entry) => this.symbolFor(entry) ?? []);
  }

  protected entriesNamed(name: string): readonly SymbolEntry[] {
    if (!this.byName) {
      const byName = new Map<string | undefined, SymbolEntry[]>();
      for (const entry of this.entries) {
        const key = entry.die.unit.guard(undefined, () =>
          indexName(entry.die.name ?? ownName(entry.die) ?? ''),
        );
        cached(byName, key, () => []).push(entry);
      }
      this.byName = byName;
    }
    const { byName } = this;
    return spellingsOf(name)
      .flatMap((spelling) => byName.get(indexName(spelling)) ?? [])
      .filter(({ die }) => die.unit.guard(false, () => sameName(symbolName(die), name)));
  }

  protected symbolFor(entry: SymbolEntry): ProgramSymbol | undefined {
    const { die } = entry;
    return cached(this.created, die.key, () =>
      die.tag === TAG.subprogram
        ? this.unit.facts.unitOf(die.unit).scope.functionOf(die)
        : die.unit.guard(undefined, () => createSymbol(this.unit, this, entry)),
    );
  }

  private isRedeclaration(symbol: ProgramSymbol): boolean {
    return (
      symbol.kind === 'variable' &&
      symbol.external &&
      isExternDeclaration(symbol) &&
      this.find(symbol.name) !== symbol
    );
  }
}

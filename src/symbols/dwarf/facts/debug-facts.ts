import { posix } from 'node:path';
import { cached, lazy } from '../../../support/lazy.ts';
import type { NameIndex } from '../../index/name-index.ts';
import type {
  Declaration,
  FunctionSymbol,
  Module,
  NameSort,
  ProgramSymbol,
  SourceFile,
} from '../../model.ts';
import { sameName } from '../../names/canonical.ts';
import type { FunctionPattern } from '../../names/matcher.ts';
import { componentsOf, indexName } from '../../names/parts.ts';
import { holdsString } from '../../search.ts';
import { AT, TAG } from '../constants.ts';
import type { DebugInfo } from '../debug-info.ts';
import type { Die } from '../die.ts';
import { symbolName } from '../qualified-name.ts';
import type { UnitMap } from '../unit-map.ts';
import type { DwarfUnit } from '../unit.ts';
import { spellingsOf } from './base-types.ts';
import { SourceUnit } from './source-unit.ts';
import { TypeReader } from './types.ts';

function endsInPath(path: string, tail: string): boolean {
  return path === tail || (!tail.startsWith('/') && path.endsWith(`/${tail}`));
}

/** Turns a file's DWARF into the facts of model.ts, at the addresses of one module. */
export class DebugFacts {
  readonly types = new TypeReader(this);
  readonly units = lazy(() =>
    this.info
      .units()
      .filter((unit) => unit.guard(false, () => unit.root.tag !== TAG.partial_unit && !unit.isTypeUnit))
      .map((unit) => this.unitOf(unit)),
  );
  private readonly opened = new Map<DwarfUnit, SourceUnit>();

  constructor(
    readonly module: Module,
    readonly info: DebugInfo,
    private readonly unitMap: UnitMap,
    private readonly index: NameIndex,
  ) {}

  unitOf({ full }: DwarfUnit): SourceUnit {
    return cached(this.opened, full, () => new SourceUnit(this, full));
  }

  unitAt(pc: bigint): SourceUnit | undefined {
    const unit = this.unitMap.at(pc - this.module.bias);
    return unit && this.unitOf(unit);
  }

  /** The place that a pair of attributes names. A file's number belongs to the unit that states it. */
  placeOf(die: Die, fileAttribute: number, lineAttribute: number): Declaration | undefined {
    return die.unit.guard(undefined, () => {
      const number = die.get(fileAttribute);
      const file = number && this.unitOf(number.unit).fileNumbered(number.number());
      const line = die.get(lineAttribute)?.number();
      // clang leaves out file number 0, which from DWARF 5 is the primary file.
      const home = number ? file : this.unitOf(die.unit).primaryFile;
      return home && line ? { file: home, line } : undefined;
    });
  }

  declarationOf(die: Die): Declaration | undefined {
    return this.placeOf(die, AT.decl_file, AT.decl_line);
  }

  *symbolsNamed(name: string, sort?: NameSort): Generator<ProgramSymbol> {
    const scope = componentsOf(name).at(-2) ?? '';
    for (const die of this.entriesNamed(name, scope, sort, (each) => sameName(symbolName(each), name))) {
      const symbol = die.tag !== TAG.inlined_subroutine && this.unitOf(die.unit).scope.symbolOf(die);
      if (
        symbol &&
        (symbol.kind !== 'function' || !symbol.body.parent?.parent || symbol.unit.language === 'fortran')
      )
        yield symbol;
    }
  }

  functionsNamed(pattern: FunctionPattern): FunctionSymbol[] {
    const accept = (die: Die): boolean =>
      die.abbreviation.hasCode && pattern.matchesName(symbolName(die) ?? '');
    return [...this.entriesNamed(pattern.indexName, pattern.scope, 'ordinary', accept)]
      .flatMap((die) => this.unitOf(die.unit).scope.functionOf(die) ?? [])
      .filter((symbol) => pattern.matchesSignature(() => symbol.fullName));
  }

  sourceFilesNamed(name: string): SourceFile[] {
    const base = posix.basename(name);
    const mentions = (section: string): boolean =>
      holdsString(this.info.file.cursorNamed(section).data, base);
    if (!base || !['.debug_line_str', '.debug_str', '.debug_line'].some(mentions)) return [];
    const matches = ({ name: shown, path }: SourceFile): boolean =>
      path.endsWith(base) &&
      (endsInPath(shown, name) ||
        endsInPath(path, name) ||
        endsInPath(posix.normalize(path), posix.normalize(name)));
    return this.units().flatMap((unit) => {
      this.info.interrupt.poll();
      return unit.files.filter(matches);
    });
  }

  private *entriesNamed(
    name: string,
    scope: string | undefined,
    sort: NameSort | undefined,
    accept: (die: Die) => boolean,
  ): Generator<Die> {
    const offsets = spellingsOf(name).flatMap((spelling) =>
      this.index.candidates(indexName(spelling), scope, sort),
    );
    for (const offset of offsets.sort((a, b) => a - b)) {
      this.info.interrupt.poll();
      const unit = this.info.unitHolding(offset);
      const die = unit?.guard(undefined, () => {
        const candidate = unit.dieAt(offset - unit.base);
        return accept(candidate) ? candidate : undefined;
      });
      if (die) yield die;
    }
  }
}

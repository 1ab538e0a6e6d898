import { lazy } from '../../../support/lazy.ts';
import type { AddressRange, FunctionSymbol, ProgramSymbol, Scope } from '../../model.ts';
import { countLeading, RangeMap, shifted } from '../../search.ts';
import { ROLE } from '../abbreviations.ts';
import { codeRanges } from '../address-lists.ts';
import { TAG } from '../constants.ts';
import type { Die } from '../die.ts';
import { BlockScope } from './block-scope.ts';
import { contentsOf, type SymbolEntry } from './contents.ts';
import { DwarfScope } from './scope.ts';

/** A function that has code. Its body is decoded when it is first wanted. */
interface FunctionEntry {
  readonly die: Die;
  readonly ranges: readonly AddressRange[];
  /** The offset after its entry's children. */
  readonly end: number;
  /** The function that it is nested in. */
  readonly outer?: FunctionEntry;
  body?: BlockScope;
}

const MAX_NESTED_FUNCTIONS = 100;

function listFunctions(root: Die): FunctionEntry[] {
  const functions: FunctionEntry[] = [];
  const open: FunctionEntry[] = [];
  for (const die of root.descendants(ROLE.function, ({ hasCode }) => hasCode)) {
    const ranges = codeRanges(die);
    if (ranges.length === 0) continue;
    while (open.length > 0 && open[open.length - 1].end <= die.offset) open.pop();
    if (open.length > MAX_NESTED_FUNCTIONS)
      throw die.unit.cursor.error('functions nested too deeply', die.offset);
    const entry = { die, ranges, end: die.end, outer: open.at(-1) };
    functions.push(entry);
    open.push(entry);
  }
  return functions;
}

/** The outermost scope of a unit. */
export class FileScope extends DwarfScope {
  private readonly functions = lazy(() => this.fromRoot(listFunctions));
  private readonly byAddress = lazy(
    () =>
      new RangeMap(
        this.functions().flatMap((entry) => entry.ranges.map(({ start, end }) => ({ start, end, entry }))),
      ),
  );
  private readonly topLevel = lazy(() => this.fromRoot((root) => [contentsOf(root)]).at(0));
  private readonly bodies = lazy(() => this.functions().flatMap((entry) => this.bodyOf(entry) ?? []));
  private readonly code = lazy(() =>
    this.fromRoot((root) => codeRanges(root.unit.skeleton?.root ?? root)).map((range) =>
      shifted(range, this.unit.module.bias),
    ),
  );

  protected get entries(): readonly SymbolEntry[] {
    return this.topLevel()?.symbols ?? [];
  }

  protected get importEntries(): readonly Die[] {
    return this.topLevel()?.imports ?? [];
  }

  get children(): readonly Scope[] {
    return this.bodies();
  }

  get ranges(): readonly AddressRange[] {
    return this.code();
  }

  innermostAt(pc: bigint): Scope {
    const found = this.byAddress().at(pc - this.unit.module.bias);
    return (found && this.bodyOf(found.entry)?.innermostAt(pc)) ?? this;
  }

  /** The symbol for an entry at file scope, found without reading the others. */
  symbolOf(die: Die): ProgramSymbol | undefined {
    if (die.tag !== TAG.enumerator) return this.symbolFor({ die });
    return this.symbolFor({ die, enumeration: die.unit.guard(undefined, () => die.unit.parentOf(die)) });
  }

  /** The function or inlined copy that an entry of this unit describes, if it has code. */
  functionOf({ offset, unit }: Die): FunctionSymbol | undefined {
    const functions = this.functions();
    let entry: FunctionEntry | undefined =
      functions[countLeading(functions.length, (index) => functions[index].die.offset <= offset) - 1];
    while (entry && entry.end <= offset) entry = entry.outer;
    const body = entry && this.bodyOf(entry);
    const scope = body?.die.offset === offset ? body : unit.guard(undefined, () => body?.enclosing(offset));
    return scope?.die.offset === offset ? scope.function : undefined;
  }

  private bodyOf(entry: FunctionEntry): BlockScope | undefined {
    const { die, ranges, outer } = entry;
    return (entry.body ??= die.unit.guard(undefined, () => {
      const parent = outer && this.bodyOf(outer)?.enclosing(die.offset);
      return new BlockScope(this.unit, parent ?? this, die, ranges);
    }));
  }

  private fromRoot<T>(read: (root: Die) => T[]): T[] {
    const { dwarf } = this.unit;
    return dwarf.guard([], () => read(dwarf.root));
  }
}

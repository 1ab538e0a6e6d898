import type { AddressRange, FunctionSymbol, Scope } from '../../model.ts';
import { holds, shifted } from '../../search.ts';
import { codeRanges, entryAddress } from '../address-lists.ts';
import { TAG } from '../constants.ts';
import type { Die } from '../die.ts';
import { contentsOf, inHashOrder, type Contents, type SymbolEntry } from './contents.ts';
import { DwarfFunction } from './function.ts';
import { DwarfScope } from './scope.ts';
import type { SourceUnit } from './source-unit.ts';

/** The body of a function or of an inlined copy, or a lexical block. */
export class BlockScope extends DwarfScope {
  readonly ranges: readonly AddressRange[];
  readonly function?: FunctionSymbol;
  private inner?: readonly BlockScope[];

  /** `linked` are the entry's link-time ranges, at least one. */
  constructor(
    unit: SourceUnit,
    readonly parent: Scope,
    readonly die: Die,
    linked: readonly AddressRange[],
    private known?: Contents,
  ) {
    super(unit);
    const { bias } = unit.module;
    this.ranges = linked.map((range) => shifted(range, bias));
    if (die.tag !== TAG.lexical_block)
      this.function = new DwarfFunction(unit, die, this, entryAddress(die, linked) + bias);
  }

  private get contents(): Contents {
    return (this.known ??= contentsOf(this.die));
  }

  protected get entries(): readonly SymbolEntry[] {
    const { symbols } = this.contents;
    return this.function ? symbols : inHashOrder(symbols);
  }

  protected get importEntries(): readonly Die[] {
    return this.contents.imports;
  }

  get children(): readonly BlockScope[] {
    return (this.inner ??= this.die.unit.guard([], () => this.readChildren()));
  }

  /** The innermost scope, this one or one within it, that holds `pc`. */
  innermostAt(pc: bigint): BlockScope {
    return descend(this, ({ children }) =>
      children.find(({ ranges }) => ranges.some((range) => holds(range, pc))),
    );
  }

  /** The innermost scope, this one or one within it, whose entry is or encloses the one at `offset`. */
  enclosing(offset: number): BlockScope {
    return descend(this, ({ children }) => {
      const child = children.findLast(({ die }) => die.offset <= offset);
      return child && offset < child.die.end ? child : undefined;
    });
  }

  /** A block that declares nothing is no scope: what it encloses takes its place. */
  private readChildren(): BlockScope[] {
    const children: BlockScope[] = [];
    const pending = this.contents.blocks.toReversed();
    for (let die = pending.pop(); die; die = pending.pop()) {
      const ranges = codeRanges(die);
      if (ranges.length === 0) continue;
      const contents = die.tag === TAG.lexical_block ? contentsOf(die) : undefined;
      if (contents?.symbols.length === 0 && contents.imports.length === 0)
        for (const block of contents.blocks.toReversed()) pending.push(block);
      else children.push(new BlockScope(this.unit, this, die, ranges, contents));
    }
    return children;
  }
}

function descend(scope: BlockScope, step: (scope: BlockScope) => BlockScope | undefined): BlockScope {
  for (let inner = step(scope); inner; inner = step(scope)) scope = inner;
  return scope;
}

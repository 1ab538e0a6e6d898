import { encodeText } from '../../../support/text.ts';
import { AT, TAG } from '../constants.ts';
import type { Die } from '../die.ts';
import { ownName } from '../qualified-name.ts';

/** Real programs nest a few dozen deep. */
const MAX_NESTING = 500;

/** An entry that gives a symbol. An enumerator comes with its type's entry. */
export interface SymbolEntry {
  readonly die: Die;
  readonly enumeration?: Die;
}

/** What stands directly in a scope. */
export interface Contents {
  readonly symbols: SymbolEntry[];
  /** Lexical blocks and inlined copies, which may yet turn out to have no code. */
  readonly blocks: Die[];
  /** `using` lines and aliases, and the namespaces that are open without one. */
  readonly imports: Die[];
}

/** The children of a concrete instance's origin for which it has no entry: they were optimised away. */
function inheritedChildren(die: Die, children: readonly Die[]): Die[] {
  const origin = die.own(AT.abstract_origin)?.reference();
  if (!origin) return [];
  const abstract = origin.children();
  const present = new Set<number>();
  // clang does not link a block to its origin; it shows by standing in the same place among its siblings.
  let inStep = die.tag === TAG.inlined_subroutine;
  let position = 0;
  for (const child of children) {
    if (child.tag === TAG.call_site || child.tag === TAG.GNU_call_site) continue;
    const twin = abstract.at(position++);
    inStep &&= twin?.tag === child.tag;
    const chain = child.instanceChain();
    if (twin && inStep && chain.length === 1 && child.tag === TAG.lexical_block) chain.push(twin);
    for (const each of chain) present.add(each.key);
  }
  return abstract.filter(({ key }) => !present.has(key));
}

class Collector implements Contents {
  readonly symbols: SymbolEntry[] = [];
  readonly blocks: Die[] = [];
  readonly imports: Die[] = [];
  private readonly imported = new Set<number>();

  addAll(children: readonly Die[], depth: number): void {
    for (const child of children) {
      if (depth > MAX_NESTING) throw child.unit.cursor.error('scopes nested too deeply', child.offset);
      this.add(child, depth);
    }
  }

  private add(die: Die, depth: number): void {
    switch (die.tag) {
      case TAG.lexical_block:
        if (die.abbreviation.hasCode) this.blocks.push(die);
        else this.addAll(die.children(), depth + 1);
        return;
      case TAG.inlined_subroutine:
        if (die.abbreviation.hasCode) this.blocks.push(die);
        return;
      case TAG.subprogram:
        if (die.abbreviation.hasCode) this.addNamed(die);
        return;
      case TAG.namespace:
        this.symbols.push({ die });
        if (die.name === undefined || die.flag(AT.export_symbols)) this.imports.push(die);
        return this.addAll(die.children(), depth + 1);
      case TAG.module:
        if (!die.isDeclaration) this.addNamed(die);
        return this.addAll(die.children(), depth + 1);
      case TAG.imported_module:
      case TAG.imported_declaration:
        // The children of a Fortran USE are the names that it renames.
        this.imports.push(die, ...die.children());
        return;
      case TAG.common_block:
      case TAG.GNU_formal_parameter_pack:
        return this.addAll(die.children(), depth + 1);
      case TAG.enumeration_type:
        if (!die.isDeclaration) this.addNamed(die);
        for (const child of die.children()) if (child.tag === TAG.enumerator) this.addNamed(child, die);
        return;
      case TAG.structure_type:
      case TAG.union_type:
      case TAG.class_type:
        if (!die.isDeclaration) this.addNamed(die);
        // In C, a type defined within a struct belongs to the scope around it. Elsewhere its name is qualified.
        this.addAll(die.children().filter(isNestedSymbol), depth + 1);
        return;
      case TAG.imported_unit:
        this.import(die.own(AT.import)?.reference(), depth);
        return;
      case TAG.variable:
      case TAG.constant:
      case TAG.formal_parameter:
      case TAG.typedef:
      case TAG.base_type:
      case TAG.label:
        this.addNamed(die);
    }
  }

  private addNamed(die: Die, enumeration?: Die): void {
    if (die.get(AT.name)) this.symbols.push({ die, enumeration });
  }

  private import(root: Die | undefined, depth: number): void {
    if (root?.tag !== TAG.partial_unit || this.imported.has(root.key)) return;
    this.imported.add(root.key);
    this.addAll(root.children(), depth + 1);
  }
}

function isNestedSymbol(die: Die): boolean {
  return isTagged(die) || die.tag === TAG.typedef || (die.tag === TAG.subprogram && die.abbreviation.hasCode);
}

export function isTagged({ tag }: Die): boolean {
  return (
    tag === TAG.structure_type ||
    tag === TAG.union_type ||
    tag === TAG.class_type ||
    tag === TAG.enumeration_type
  );
}

/** The contents of a unit, function or block: its own, and after them what it inherits. */
export function contentsOf(die: Die): Contents {
  return die.unit.guard<Contents>({ symbols: [], blocks: [], imports: [] }, () => {
    die.unit.info.interrupt.poll();
    const collector = new Collector();
    const children = die.children();
    collector.addAll(children, 0);
    const ownBlocks = collector.blocks.length;
    collector.addAll(inheritedChildren(die, children), 0);
    // An origin with code of its own keeps that code.
    collector.blocks.length = ownBlocks;
    return collector;
  });
}

/** gdb lists the locals of an inner block by the bucket of their name's hash, and scripts see that order. */
export function inHashOrder(symbols: readonly SymbolEntry[]): readonly SymbolEntry[] {
  const buckets = Math.floor(symbols.length / 5) + 1;
  if (buckets === 1) return symbols;
  const bucketOf = ({ die }: SymbolEntry): number => {
    const name = die.unit.guard(undefined, () => ownName(die)) ?? '';
    // The hash leaves out what would be a qualifier or a suffix in an Ada name.
    const hashed = name.replace(/(?<=.)__(?![a-z]).*|X.*/, '').replace(/.+__/, '');
    return (
      encodeText(hashed.toLowerCase()).reduce((hash, byte) => (hash * 67 + byte - 113) >>> 0, 0) % buckets
    );
  };
  return symbols
    .map((entry) => ({ entry, bucket: bucketOf(entry) }))
    .sort((a, b) => a.bucket - b.bucket)
    .map(({ entry }) => entry);
}

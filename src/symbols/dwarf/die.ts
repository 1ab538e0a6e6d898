import type { Abbreviation } from './abbreviations.ts';
import { Attribute } from './attribute.ts';
import { AT } from './constants.ts';
import { resolveForm } from './forms.ts';
import type { DwarfUnit } from './unit.ts';
import { EntryWalker, siblingOffset } from './walker.ts';

/** Real chains (inlined copy, abstract instance, declaration) are three or four long. */
const MAX_ORIGINS = 16;

/** A debugging information entry: a light handle, whose attributes are decoded when asked for. */
export class Die {
  readonly tag: number;

  /** `offset` is in the unit's section. The entry's attributes begin at `start`. */
  constructor(
    readonly unit: DwarfUnit,
    readonly offset: number,
    readonly abbreviation: Abbreviation,
    private readonly start: number,
  ) {
    this.tag = abbreviation.tag;
  }

  /** Identifies the entry among all of the program's. */
  get key(): number {
    return this.unit.base + this.offset;
  }

  /** An attribute of this very entry. */
  own(name: number): Attribute | undefined {
    const { abbreviation, unit } = this;
    const position = abbreviation.attributes.indexOf(name);
    if (position < 0) return undefined;
    const cursor = abbreviation.seek(unit.cursor, this.start, position);
    const form = resolveForm(cursor, abbreviation.forms[position]);
    return new Attribute(unit, form, cursor.offset, abbreviation.constants[position]);
  }

  /** An attribute of this entry, or of one that it is an instance or the definition of. */
  get(name: number): Attribute | undefined {
    let found = this.own(name);
    for (let die = found ? undefined : this.origin, depth = 0; die && !found; depth++) {
      if (depth === MAX_ORIGINS)
        throw this.unit.cursor.error('entries that are their own origin', this.offset);
      found = die.own(name);
      if (!found) die = die.origin;
    }
    return found;
  }

  flag(name: number): boolean {
    return this.get(name)?.flag() ?? false;
  }

  get name(): string | undefined {
    return this.get(AT.name)?.string();
  }

  get isDeclaration(): boolean {
    return this.own(AT.declaration)?.flag() ?? false;
  }

  /** What DW_AT_abstract_origin or DW_AT_specification refers to. */
  get origin(): Die | undefined {
    const { origin, attributes } = this.abbreviation;
    return origin < 0 ? undefined : this.own(attributes[origin])?.reference();
  }

  /** This entry, then each that it is in turn a concrete instance of. */
  instanceChain(): Die[] {
    const chain: Die[] = [this];
    for (let next; chain.length < MAX_ORIGINS; chain.push(next)) {
      next = chain[chain.length - 1].own(AT.abstract_origin)?.reference();
      if (!next) break;
    }
    return chain;
  }

  /** The entry that stands for this one's source: the end of its instance chain. */
  get abstract(): Die {
    return this.instanceChain().at(-1) ?? this;
  }

  /** The offset after this entry and its children. */
  get end(): number {
    const { unit, abbreviation, start } = this;
    if (!abbreviation.hasChildren) return abbreviation.end(unit.cursor, start);
    const sibling = siblingOffset(unit, abbreviation, start);
    if (sibling >= 0) return sibling;
    const walker = this.walker();
    walker.next(0, 0);
    return walker.position;
  }

  children(): Die[] {
    const { unit, abbreviation } = this;
    const children: Die[] = [];
    if (!abbreviation.hasChildren) return children;
    for (let offset = abbreviation.end(unit.cursor, this.start); offset < unit.end;) {
      const child = unit.entryAt(offset);
      if (!child) break;
      children.push(child);
      offset = child.end;
    }
    return children;
  }

  /** The entries at any depth below this one that have one of `roles`, in order. */
  descendants(roles: number, wanted: (shape: Abbreviation) => boolean = () => true): Die[] {
    const walker = this.walker();
    const found: Die[] = [];
    for (let shape = walker.next(roles, 0); shape; shape = walker.next(roles, 0))
      if (wanted(shape)) found.push(new Die(this.unit, walker.offset, shape, walker.start));
    return found;
  }

  private walker(): EntryWalker {
    const { unit, abbreviation } = this;
    return new EntryWalker(unit, abbreviation.end(unit.cursor, this.start), abbreviation.hasChildren ? 1 : 0);
  }
}

import type {
  ConstantSymbol,
  Declaration,
  LabelSymbol,
  Location,
  ProgramSymbol,
  Scope,
  TypeSymbol,
  Variable,
} from '../../model.ts';
import type { EnumType, Type } from '../../types.ts';
import { AT, TAG } from '../constants.ts';
import type { Die } from '../die.ts';
import { symbolName } from '../qualified-name.ts';
import { isTagged, type SymbolEntry } from './contents.ts';
import { locationOf } from './locations.ts';
import type { SourceUnit } from './source-unit.ts';

export function linkageNameOf(die: Die): string | undefined {
  return (die.get(AT.linkage_name) ?? die.get(AT.MIPS_linkage_name))?.string();
}

export class DwarfSymbol {
  readonly name: string;
  private place?: Declaration;

  constructor(
    readonly unit: SourceUnit,
    protected readonly die: Die,
  ) {
    this.name = symbolName(die) ?? '';
  }

  get declaration(): Declaration | undefined {
    return (this.place ??= this.unit.facts.declarationOf(this.die));
  }
}

class DwarfVariable extends DwarfSymbol implements Variable {
  readonly kind = 'variable';
  readonly isParameter = this.die.tag === TAG.formal_parameter;
  readonly external = this.die.flag(AT.external);
  readonly linkageName = linkageNameOf(this.die);
  readonly parameterKey = this.isParameter ? this.die.abstract.key : undefined;
  private knownType?: Type;
  private knownLocation?: Location;

  constructor(
    unit: SourceUnit,
    die: Die,
    readonly scope: Scope,
  ) {
    super(unit, die);
  }

  get type(): Type {
    return (this.knownType ??= this.unit.facts.types.of(this.die));
  }

  get commonBlock(): string | undefined {
    const parent = this.unit.language === 'fortran' ? this.die.unit.parentOf(this.die) : undefined;
    return parent?.tag === TAG.common_block ? parent.name : undefined;
  }

  get location(): Location {
    return (this.knownLocation ??= locationOf(this.unit.facts, this.die));
  }
}

class DwarfTypeSymbol extends DwarfSymbol implements TypeSymbol {
  readonly kind = isTagged(this.die) ? 'tag' : 'typedef';

  get type(): Type {
    return this.unit.facts.types.at(this.die);
  }
}

class DwarfConstant extends DwarfSymbol implements ConstantSymbol {
  readonly kind = 'constant';
  readonly value = this.die.own(AT.const_value)?.constant() ?? 0n;

  constructor(
    unit: SourceUnit,
    die: Die,
    readonly type: EnumType,
  ) {
    super(unit, die);
  }

  override get declaration(): Declaration | undefined {
    return super.declaration ?? this.type.declaration;
  }
}

class DwarfLabel extends DwarfSymbol implements LabelSymbol {
  readonly kind = 'label';
  private readonly linked = this.die.own(AT.low_pc)?.address();
  readonly address = this.linked === undefined ? undefined : this.linked + this.unit.module.bias;
}

/** The symbol for an entry other than a function's. */
export function createSymbol(
  unit: SourceUnit,
  scope: Scope,
  { die, enumeration }: SymbolEntry,
): ProgramSymbol | undefined {
  switch (die.tag) {
    case TAG.variable:
    case TAG.constant:
    case TAG.member:
    case TAG.formal_parameter:
      return new DwarfVariable(unit, die, scope);
    case TAG.label:
      return new DwarfLabel(unit, die);
    case TAG.enumerator: {
      const type = enumeration && unit.facts.types.at(enumeration);
      return type?.kind === 'enum' ? new DwarfConstant(unit, die, type) : undefined;
    }
    default:
      return new DwarfTypeSymbol(unit, die);
  }
}

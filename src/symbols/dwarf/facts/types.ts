import { lazy } from '../../../support/lazy.ts';
import {
  bare,
  type EnumType,
  type FunctionType,
  pointerTo,
  type PointerType,
  type Qualifier,
  type StructType,
  type Type,
  VOID,
} from '../../types.ts';
import { AT, ATE, TAG } from '../constants.ts';
import type { Die } from '../die.ts';
import { symbolName } from '../qualified-name.ts';
import { arrayType } from './arrays.ts';
import { baseType, sizeOf, unknownType } from './base-types.ts';
import { classDetails } from './classes.ts';
import type { DebugFacts } from './debug-facts.ts';
import { stringType } from './descriptors.ts';
import { readEnumerators, readMembers } from './members.ts';

/** How deep pointers, arrays, typedefs and the like may be stacked. */
const MAX_DEPTH = 400;
const NULL_POINTER = 'decltype(nullptr)';
const UNREADABLE = unknownType('<unknown type>');

const QUALIFIERS: Readonly<Record<number, Qualifier | undefined>> = {
  [TAG.const_type]: 'const',
  [TAG.volatile_type]: 'volatile',
  [TAG.restrict_type]: 'restrict',
  [TAG.atomic_type]: '_Atomic',
};

/** In C a qualifier of an array belongs to its elements, where gcc often repeats it. */
function qualified(qualifier: Qualifier, target: Type): Type {
  // gcc calls a reference const, since it cannot be made to refer elsewhere.
  if (target.kind === 'pointer' && target.reference && qualifier === 'const') return target;
  if (target.kind === 'array' && !target.vector)
    return { ...target, element: qualified(qualifier, target.element) };
  for (let inner = target; inner.kind === 'qualified'; inner = inner.target)
    if (inner.qualifier === qualifier) return target;
  return { kind: 'qualified', qualifier, target, size: target.size };
}

function alignmentOf(die: Die): number | undefined {
  return die.get(AT.alignment)?.number();
}

/**
 * Decodes types, each once. Only the members of a struct wait until they are asked for. So no cycle
 * that passes through no struct, which only a damaged file can hold, reaches the layers above.
 */
export class TypeReader {
  private readonly decoded = new Map<number, Type>();
  private readonly underWay = new Set<number>();

  constructor(private readonly facts: DebugFacts) {}

  /** The type that an entry's DW_AT_type names. */
  of(die: Die): Type {
    return die.unit.guard(UNREADABLE, () => {
      const attribute = die.get(AT.type);
      if (!attribute) return VOID;
      const target = attribute.reference();
      return target ? this.at(target) : UNREADABLE;
    });
  }

  /** The type that an entry describes. */
  at(die: Die): Type {
    const { key, offset, unit } = die;
    const known = this.decoded.get(key);
    if (known) return known;
    return unit.guard(UNREADABLE, () => {
      if (this.underWay.has(key)) throw unit.cursor.error('type that is made of itself', offset);
      if (this.underWay.size >= MAX_DEPTH) throw unit.cursor.error('type nested too deeply', offset);
      this.underWay.add(key);
      let type: Type;
      try {
        type = unit.guard(UNREADABLE, () => this.decode(die));
      } finally {
        this.underWay.delete(key);
      }
      this.decoded.set(key, type);
      return type;
    });
  }

  /** Of a function or a function type. A copy of a function may lack parameters or reorder them. */
  signature(die: Die): FunctionType {
    const children = die.abstract
      .children()
      .flatMap((each) => (each.tag === TAG.GNU_formal_parameter_pack ? each.children() : each));
    const given = children.filter(({ tag }) => tag === TAG.formal_parameter);
    const hasThis = given.at(0)?.flag(AT.artificial) === true && die.unit.language === 'c++';
    // The flags that gcc adds to a constructor's or destructor's declaration are no parameters of any real one.
    const parameters = hasThis
      ? given.filter((each, index) => index === 0 || !each.flag(AT.artificial))
      : given;
    return {
      kind: 'function',
      size: 1,
      returns: this.of(die),
      parameters: parameters.map((each, index) =>
        hasThis && index === 0 ? qualified('const', this.of(each)) : this.of(each),
      ),
      hasThis,
      ...this.prototype(die, children),
      noReturn: die.flag(AT.noreturn),
    };
  }

  private prototype(die: Die, children: readonly Die[]): Pick<FunctionType, 'prototyped' | 'variadic'> {
    const { language } = this.facts.unitOf(die.unit);
    const prototyped = die.flag(AT.prototyped) || !['c', 'asm', 'unknown'].includes(language);
    // `int f()` also has unspecified parameters, but is not called as a variadic function.
    return {
      prototyped,
      variadic: prototyped && children.some(({ tag }) => tag === TAG.unspecified_parameters),
    };
  }

  private decode(die: Die): Type {
    const inTypeUnit = die.own(AT.signature)?.reference();
    if (inTypeUnit) return this.at(inTypeUnit);
    switch (die.tag) {
      case TAG.base_type:
        return baseType(die);
      case TAG.pointer_type:
        return this.pointer(die);
      case TAG.reference_type:
        return this.pointer(die, 'lvalue');
      case TAG.rvalue_reference_type:
        return this.pointer(die, 'rvalue');
      case TAG.ptr_to_member_type:
        return this.memberPointer(die);
      case TAG.namespace:
      case TAG.module:
        return { ...unknownType(symbolName(die) ?? ''), isNamespace: true };
      case TAG.typedef:
        return this.typedef(die);
      case TAG.structure_type:
        return this.struct(die, 'struct');
      case TAG.union_type:
        return this.struct(die, 'union');
      case TAG.class_type:
        return this.struct(die, 'class');
      case TAG.enumeration_type:
        return this.enumeration(die);
      case TAG.array_type:
        return arrayType(this.facts, die);
      case TAG.string_type:
        return stringType(this.facts, die);
      case TAG.subroutine_type:
      case TAG.subprogram:
        return this.signature(die);
      case TAG.subrange_type:
        return this.of(die);
      case TAG.unspecified_type:
        if (die.name === NULL_POINTER)
          return { ...pointerTo(VOID, die.unit.encoding.addressSize), name: NULL_POINTER };
        return die.name ? unknownType(die.name) : VOID;
      default: {
        const qualifier = QUALIFIERS[die.tag];
        return qualifier ? qualified(qualifier, this.of(die)) : UNREADABLE;
      }
    }
  }

  private pointer(die: Die, reference?: PointerType['reference']): PointerType {
    const size = sizeOf(die) ?? die.unit.encoding.addressSize;
    const pointer = { kind: 'pointer', target: this.of(die), size } as const;
    return reference ? { ...pointer, reference } : pointer;
  }

  /** One to a method also holds an adjustment of `this`. */
  private memberPointer(die: Die): Type {
    const [target, owner] = [this.of(die), die.own(AT.containing_type)?.reference()];
    const size = die.unit.encoding.addressSize * (bare(target).kind === 'function' ? 2 : 1);
    return { kind: 'member-pointer', owner: owner ? this.at(owner) : UNREADABLE, target, size };
  }

  private typedef(die: Die): Type {
    const name = symbolName(die);
    const target = this.of(die);
    if (name === undefined) return target;
    const declaration = lazy(() => this.facts.declarationOf(die));
    return {
      kind: 'typedef',
      name,
      target,
      size: target.size,
      alignment: alignmentOf(die),
      get declaration() {
        return declaration();
      },
    };
  }

  private struct(die: Die, keyword: StructType['keyword']): StructType {
    const members = lazy(() => die.unit.guard([], () => readMembers(this.facts, die.abstract)));
    const declaration = lazy(() => this.facts.declarationOf(die));
    return {
      kind: 'struct',
      keyword,
      name: symbolName(die),
      details:
        die.unit.hasNamespaces && die.unit.language !== 'c'
          ? classDetails(this.facts, die.abstract)
          : undefined,
      size: sizeOf(die) ?? 0,
      alignment: alignmentOf(die),
      incomplete: die.isDeclaration,
      get members() {
        return members();
      },
      get declaration() {
        return declaration();
      },
    };
  }

  private enumeration(die: Die): EnumType {
    const enumerators = readEnumerators(die.abstract);
    const underlying = bare(this.of(die));
    const declaration = lazy(() => this.facts.declarationOf(die));
    const signed =
      underlying.kind === 'integer'
        ? underlying.signed
        : die.get(AT.encoding)?.number() === ATE.signed || enumerators.some(({ value }) => value < 0n);
    return {
      kind: 'enum',
      name: symbolName(die),
      scoped: die.flag(AT.enum_class),
      underlying: underlying.kind === 'integer' ? underlying : undefined,
      size: sizeOf(die) ?? (underlying.kind === 'integer' ? underlying.size : 0),
      alignment: alignmentOf(die),
      signed,
      enumerators,
      incomplete: die.isDeclaration,
      get declaration() {
        return declaration();
      },
    };
  }
}

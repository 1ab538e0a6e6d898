import type { ByteOrder } from '../support/bytes.ts';
import type { Declaration, DwarfExpression, Location } from './model.ts';

/*
 * The types of the debugged program. Members, targets and parameters are usually getters that decode
 * on first use, so never spread a type to copy it. `size` is in bytes, and 0 where it is not known.
 */
export type Type =
  | VoidType
  | IntegerType
  | FloatType
  | ComplexType
  | PointerType
  | MemberPointerType
  | ArrayType
  | StructType
  | EnumType
  | FlagsType
  | FunctionType
  | TypedefType
  | QualifiedType
  | UnknownType;

interface TypeBase {
  /** For a struct, union or enum this is the tag, without its keyword. */
  readonly name?: string;
  readonly size: number;
  /** Only where the program asked for one. */
  readonly alignment?: number;
  /** Only where it is not the target's own. */
  readonly byteOrder?: ByteOrder;
  readonly declaration?: Declaration;
}

export interface VoidType extends TypeBase {
  readonly kind: 'void';
}

export interface IntegerType extends TypeBase {
  readonly kind: 'integer';
  readonly name: string;
  readonly signed: boolean;
  /** 'character' is for types that DWARF marks as characters: char, signed char, char16_t, … */
  readonly meaning: 'number' | 'character' | 'boolean';
  /** For a set: the type of its members. Bit N says whether it holds the one whose ordinal is N. */
  readonly setOf?: Type;
}

export type FloatFormat = 'half' | 'bfloat16' | 'single' | 'double' | 'x87' | 'quad' | 'decimal';

export interface FloatType extends TypeBase {
  readonly kind: 'float';
  readonly name: string;
  readonly format: FloatFormat;
}

export interface ComplexType extends TypeBase {
  readonly kind: 'complex';
  readonly name: string;
  readonly part: Type;
}

export interface PointerType extends TypeBase {
  readonly kind: 'pointer';
  readonly target: Type;
  /** Set for C++ references. */
  readonly reference?: 'lvalue' | 'rvalue';
}

/** C++'s `int A::*` and `int (A::*)()`. */
export interface MemberPointerType extends TypeBase {
  readonly kind: 'member-pointer';
  readonly owner: Type;
  readonly target: Type;
}

/** A number that is known only in a running frame, such as the bound of a variable-length array. */
export type DynamicNumber =
  /** The expression's result is the number. */
  | { readonly kind: 'expression'; readonly expression: DwarfExpression }
  /** The number is the value of a variable, usually one that the compiler made up. */
  | { readonly kind: 'variable'; readonly location: Location; readonly type: Type };

export type Bound = number | DynamicNumber;

export interface Dimension {
  readonly lower: Bound;
  readonly upper?: Bound;
  readonly count?: Bound;
  /** The bytes from one element to the next, if they are not packed. */
  readonly stride?: Bound;
}

/** How to find an array that is laid out at run time, from the address of the record that stands for it. */
export interface Descriptor {
  readonly element: Type;
  /** The one that varies fastest comes first. With a `rank`, one stands for all. */
  readonly dimensions: readonly Dimension[];
  readonly data?: Bound;
  readonly allocated?: Bound;
  readonly associated?: Bound;
  readonly rank?: Bound;
}

export interface ArrayType extends TypeBase {
  readonly kind: 'array';
  readonly element: Type;
  readonly lowerBound: number;
  /** Undefined for `int a[]`, and until `dynamicBound` has been worked out in a frame. */
  readonly count?: number;
  readonly dynamicBound?: { readonly gives: 'count' | 'upper-bound'; readonly value: DynamicNumber };
  /** A SIMD vector, which does not decay to a pointer. */
  readonly vector?: boolean;
  /** The language's own string type, which has a length and no terminator. */
  readonly isString?: boolean;
  /** A value of this type is replaced, as it is found, by the array that this leads to. */
  readonly descriptor?: Descriptor;
  /** Where the descriptor is that led to this array. */
  readonly descriptorAddress?: bigint;
  readonly allocatable?: boolean;
  /** Why the descriptor led to no elements. */
  readonly absent?: 'not allocated' | 'not associated';
}

export type Access = 'public' | 'protected' | 'private';

export interface Member {
  /** Undefined for an anonymous struct or union, and for a base class. */
  readonly name?: string;
  readonly type: Type;
  /** From the start of the struct, counted as DW_AT_data_bit_offset counts. */
  readonly bitOffset: number;
  /** For a virtual base, or after a variable-length member: given the struct's address, this computes the member's. */
  readonly computedAddress?: DwarfExpression;
  /** Only for bit-fields. */
  readonly bitSize?: number;
  /** Set for the part of an object that is one of its base classes. */
  readonly base?: 'plain' | 'virtual';
  readonly access?: Access;
  /** Set for one of the alternatives of a Rust enum. The one without a discriminant takes all other values. */
  readonly variant?: { readonly discriminant?: bigint };
  /** It holds the number that says which variant is there. */
  readonly isDiscriminant?: boolean;
  /** The compiler added it, as it does the pointer to a virtual table. */
  readonly artificial?: boolean;
}

export interface StaticMember {
  readonly name: string;
  readonly type: Type;
  readonly access: Access;
  /** How many of the ordinary members are declared before it. */
  readonly position: number;
  readonly linkageName?: string;
  /** Only a constant's says more than that it is defined elsewhere. */
  readonly location: Location;
}

export interface Method {
  readonly name: string;
  readonly type: FunctionType;
  readonly access: Access;
  readonly artificial: boolean;
  /** It is deleted, or does just what the compiler's own would. */
  readonly special?: 'deleted' | 'defaulted';
  readonly isVirtual: boolean;
  /** Its index in the virtual table, where the compiler says. */
  readonly slot?: number;
  /** Only for one that is defined where it is declared, as a lambda's is. */
  readonly address?: bigint;
  readonly linkageName?: string;
}

export interface NestedType {
  readonly name: string;
  readonly type: Type;
  readonly access: Access;
}

/** What a class declares besides its data. */
export interface ClassDetails {
  readonly statics: readonly StaticMember[];
  readonly methods: readonly Method[];
  readonly types: readonly NestedType[];
  readonly templateArguments: readonly {
    readonly name?: string;
    readonly type: Type;
    readonly isType: boolean;
    readonly value?: bigint;
  }[];
  /** Whether a call passes it by a hidden pointer, where the compiler says. */
  readonly passedByReference?: boolean;
}

export interface StructType extends TypeBase {
  readonly kind: 'struct';
  readonly keyword: 'struct' | 'union' | 'class';
  readonly members: readonly Member[];
  /** Absent for a C struct. */
  readonly details?: ClassDetails;
  /** Declared, and defined nowhere that gander has seen. */
  readonly incomplete: boolean;
}

export interface Enumerator {
  readonly name: string;
  readonly value: bigint;
}

export interface EnumType extends TypeBase {
  readonly kind: 'enum';
  readonly signed: boolean;
  readonly enumerators: readonly Enumerator[];
  /** C++'s `enum class`. */
  readonly scoped?: boolean;
  readonly underlying?: Type;
  readonly incomplete: boolean;
}

/** A status register, shown as the names of the bits that are set. */
export interface FlagsType extends TypeBase {
  readonly kind: 'flags';
  readonly name: string;
  readonly flags: readonly { readonly name: string; readonly bit: number; readonly width: number }[];
}

export interface FunctionType extends TypeBase {
  readonly kind: 'function';
  readonly returns: Type;
  readonly parameters: readonly Type[];
  readonly variadic: boolean;
  readonly prototyped: boolean;
  readonly noReturn?: boolean;
  /** The first parameter is the object that a method is called on. */
  readonly hasThis?: boolean;
}

export interface TypedefType extends TypeBase {
  readonly kind: 'typedef';
  readonly name: string;
  readonly target: Type;
}

export type Qualifier = 'const' | 'volatile' | 'restrict' | '_Atomic';

export interface QualifiedType extends TypeBase {
  readonly kind: 'qualified';
  readonly qualifier: Qualifier;
  readonly target: Type;
}

/** Stands for a type that has no debug information, or that could not be read. The name says which. */
export interface UnknownType extends TypeBase {
  readonly kind: 'unknown';
  readonly name: string;
  /** A namespace is looked up as types are. */
  readonly isNamespace?: boolean;
}

/** A type with no typedef or qualifier at its top. */
export type BareType = Exclude<Type, TypedefType | QualifiedType>;

export const VOID: VoidType = { kind: 'void', name: 'void', size: 1 };

/** Removes typedefs and qualifiers. The DWARF reader breaks cycles among them, so this ends. */
export function bare(type: Type): BareType {
  while (type.kind === 'typedef' || type.kind === 'qualified') type = type.target;
  return type;
}

export function integerType(
  name: string,
  size: number,
  signed: boolean,
  meaning: IntegerType['meaning'] = 'number',
): IntegerType {
  return { kind: 'integer', name, size, signed, meaning };
}

export function floatType(name: string, size: number, format: FloatFormat): FloatType {
  return { kind: 'float', name, size, format };
}

export function pointerTo(target: Type, size: number): PointerType {
  return { kind: 'pointer', target, size };
}

export function arrayOf(element: Type, count: number | undefined, vector = false): ArrayType {
  return { kind: 'array', element, lowerBound: 0, count, size: element.size * (count ?? 0), vector };
}

export function functionReturning(
  returns: Type,
  parameters?: readonly Type[],
  variadic = false,
): FunctionType {
  return {
    kind: 'function',
    size: 1,
    returns,
    parameters: parameters ?? [],
    variadic,
    prototyped: !!parameters,
  };
}

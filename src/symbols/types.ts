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

/** A number that is known only in a running frame, such as the bound of a variable-length array. */
export type DynamicNumber =
  /** The expression's result is the number. */
  | { readonly kind: 'expression'; readonly expression: DwarfExpression }
  /** The number is the value of a variable, usually one that the compiler made up. */
  | { readonly kind: 'variable'; readonly location: Location; readonly type: Type };

export interface ArrayType extends TypeBase {
  readonly kind: 'array';
  readonly element: Type;
  readonly lowerBound: number;
  /** Undefined for `int a[]`, and until `dynamicBound` has been worked out in a frame. */
  readonly count?: number;
  readonly dynamicBound?: { readonly gives: 'count' | 'upper-bound'; readonly value: DynamicNumber };
  /** A SIMD vector, which does not decay to a pointer. */
  readonly vector?: boolean;
}

export interface Member {
  /** Undefined for an anonymous struct or union. */
  readonly name?: string;
  readonly type: Type;
  /** From the start of the struct, counted as DW_AT_data_bit_offset counts. */
  readonly bitOffset: number;
  /** After a variable-length member: given the struct's address, this computes the member's. */
  readonly computedAddress?: DwarfExpression;
  /** Only for bit-fields. */
  readonly bitSize?: number;
}

export interface StructType extends TypeBase {
  readonly kind: 'struct';
  readonly keyword: 'struct' | 'union' | 'class';
  readonly members: readonly Member[];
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

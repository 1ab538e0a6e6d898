import {
  arrayOf,
  floatType,
  functionReturning,
  integerType,
  pointerTo,
  VOID,
  type FlagsType,
  type StructType,
  type Type,
} from '../../symbols/types.ts';

/* The names are the ones that gdb prints for `ptype $xmm0` and its like. */

export const INT8 = integerType('int8_t', 1, true);
export const INT16 = integerType('int16_t', 2, true);
export const INT32 = integerType('int32_t', 4, true);
export const INT64 = integerType('int64_t', 8, true);
export const UINT64 = integerType('uint64_t', 8, false);
export const UINT32 = integerType('uint32_t', 4, false);
export const UINT128 = integerType('uint128_t', 16, false);
export const INT = integerType('int', 4, true);
export const LONG = integerType('long', 8, true);
export const X87 = floatType('builtin_type_i387_ext', 10, 'x87');
export const DATA_POINTER = pointerTo(VOID, 8);
export const CODE_POINTER = pointerTo(functionReturning(VOID), 8);

function flagsType(name: string, bits: Readonly<Record<string, number>>): FlagsType {
  const flags = Object.entries(bits).map(([flag, bit]) => ({ name: flag, bit, width: 1 }));
  return { kind: 'flags', name, size: 4, flags };
}

// prettier-ignore
export const EFLAGS = flagsType('i386_eflags', {
  CF: 0, PF: 2, AF: 4, ZF: 6, SF: 7, TF: 8, IF: 9, DF: 10, OF: 11, NT: 14, RF: 16, VM: 17, AC: 18,
  VIF: 19, VIP: 20, ID: 21,
});

// prettier-ignore
export const MXCSR = flagsType('i386_mxcsr', {
  IE: 0, DE: 1, ZE: 2, OE: 3, UE: 4, PE: 5, DAZ: 6, IM: 7, DM: 8, ZM: 9, OM: 10, UM: 11, PM: 12, FZ: 15,
});

/** Each way to divide a vector: the word in the member's name, the letters in its type's name, the element. */
const LANES: readonly (readonly [string, string, Type])[] = [
  ['bfloat16', 'bf16', floatType('bfloat16', 2, 'bfloat16')],
  ['half', 'h', floatType('half', 2, 'half')],
  ['float', 'f', floatType('float', 4, 'single')],
  ['double', 'd', floatType('double', 8, 'double')],
  ['int8', 'i8', INT8],
  ['int16', 'i16', INT16],
  ['int32', 'i32', INT32],
  ['int64', 'i64', INT64],
];

function namedVector(name: string, element: Type, count: number): Type {
  return { ...arrayOf(element, count, true), name };
}

function union(name: string, size: number, members: readonly (readonly [string, Type])[]): StructType {
  return {
    kind: 'struct',
    keyword: 'union',
    name,
    size,
    incomplete: false,
    members: members.map(([member, type]) => ({ name: member, type, bitOffset: 0 })),
  };
}

export const XMM = union('vec128', 16, [
  ...LANES.map(([word, letters, element]) => {
    const count = 16 / element.size;
    return [`v${count}_${word}`, namedVector(`v${count}${letters}`, element, count)] as const;
  }),
  ['uint128', UINT128],
]);

function wideVector(size: number): StructType {
  const lanes = [...LANES, ['int128', '', integerType('int128_t', 16, true)] as const];
  const members = lanes.map(([word, , element]) => {
    const count = size / element.size;
    return [`v${count}_${word}`, arrayOf(element, count, true)] as const;
  });
  return union(`builtin_type_vec${size * 8}i`, size, members);
}

export const YMM = wideVector(32);
export const ZMM = wideVector(64);
export const ZMM_HIGH = namedVector('v2ui128', UINT128, 2);

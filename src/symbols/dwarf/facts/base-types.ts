import { machineOf } from '../../elf/machines.ts';
import { floatType, integerType, type FloatFormat, type Type, type UnknownType } from '../../types.ts';
import { AT, ATE } from '../constants.ts';
import type { Die } from '../die.ts';

const END = { big: 1, little: 2 } as const;
const INTEGER_WORDS = /^(?:(?:signed|unsigned|short|long|int)(?: |$)){2,}$/;

export function unknownType(name: string, size = 0): UnknownType {
  return { kind: 'unknown', name, size };
}

/** gcc's "long unsigned int" is shown as "unsigned long". */
export function canonicalName(name: string): string {
  if (!INTEGER_WORDS.test(name)) return name;
  const words = name.split(' ');
  const size = words.filter((word) => word === 'short' || word === 'long').join(' ') || 'int';
  return words.includes('unsigned') ? `unsigned ${size}` : size;
}

/** The names under which compilers may have stored the type that canonicalName calls `name`. */
export function spellingsOf(name: string): string[] {
  const [, unsigned, size] = /^(unsigned )?(short|long|long long)$/.exec(name) ?? [];
  return size ? [name, `${size} ${unsigned ?? ''}int`] : [name];
}

function floatFormat(name: string, size: number, machine: number): FloatFormat | undefined {
  if (size === 2) return /bf16|bfloat/i.test(name) ? 'bfloat16' : 'half';
  if (size === 4) return 'single';
  if (size === 8) return 'double';
  if (size === 16 && /float128|ieee128|^f128$|kind=16/i.test(name)) return 'quad';
  const format = machineOf(machine).longDouble;
  return size === 16 || (format === 'x87' && (size === 10 || size === 12)) ? format : undefined;
}

function floatOf(name: string, size: number, machine: number): Type {
  const format = floatFormat(name, size, machine);
  return format ? floatType(name, size, format) : unknownType(name, size);
}

/** gcc names the part ("complex float"). clang says only "complex". */
function partName(
  name: string,
  names: Readonly<Record<number, string>>,
  size: number,
  widest: string,
): string {
  if (name.startsWith('complex(kind=')) return name.replace('complex', 'real');
  return /^complex (.+)/.exec(name)?.[1] ?? names[size] ?? widest;
}

function encodedType(encoding: number | undefined, name: string, size: number, machine: number): Type {
  const half = size >> 1;
  switch (encoding) {
    case ATE.signed:
    case ATE.unsigned:
    case ATE.address:
      return integerType(name, size, encoding === ATE.signed);
    case ATE.signed_char:
    case ATE.unsigned_char:
    case ATE.UTF:
      return integerType(name, size, encoding === ATE.signed_char, 'character');
    case ATE.boolean:
      return integerType(name, size, false, 'boolean');
    case ATE.float:
      return floatOf(name, size, machine);
    case ATE.decimal_float:
      return floatType(name, size, 'decimal');
    case ATE.complex_float: {
      const part = partName(name, { 2: '_Float16', 4: 'float', 8: 'double' }, half, 'long double');
      return { kind: 'complex', name, size, part: floatOf(part, half, machine) };
    }
    case ATE.GNU_complex_integer: {
      const part = partName(name, { 1: 'char', 2: 'short', 4: 'int' }, half, 'long');
      return { kind: 'complex', name, size, part: integerType(part, half, !part.includes('unsigned')) };
    }
    default:
      return unknownType(name, size);
  }
}

export function baseType(die: Die): Type {
  const { machine, byteOrder: usual } = die.unit.info.file.platform;
  const name = canonicalName(die.name ?? '<unnamed type>');
  const size = sizeOf(die) ?? 0;
  const type = encodedType(die.get(AT.encoding)?.number(), name, size, machine);
  const endianity = die.get(AT.endianity)?.number();
  const byteOrder = endianity === END.big ? 'big' : endianity === END.little ? 'little' : usual;
  return byteOrder === usual ? type : { ...type, byteOrder };
}

/** DW_AT_byte_size, unless it is computed at run time. */
export function sizeOf(die: Die): number | undefined {
  const size = die.get(AT.byte_size)?.constant();
  return size === undefined || size < 0n ? undefined : Number(size);
}

import { readUnsigned } from '../../../support/bytes.ts';
import { Cursor } from '../../../support/cursor.ts';
import type { Access, Enumerator, Member } from '../../types.ts';
import { AT, TAG } from '../constants.ts';
import type { Die } from '../die.ts';
import { symbolName } from '../qualified-name.ts';
import { sizeOf } from './base-types.ts';
import type { DebugFacts } from './debug-facts.ts';
import { expressionIn } from './locations.ts';

const OP_PLUS_UCONST = 0x23;

/** In bytes. DWARF 2 writes even a constant offset as an expression. Undefined if it really is computed. */
function memberOffset(die: Die): number | undefined {
  const location = die.own(AT.data_member_location);
  if (!location) return 0;
  const code = location.block();
  if (!code) return location.constant() === undefined ? undefined : location.number();
  const cursor = new Cursor(code, 'little', "a member's location");
  const offset = cursor.u8() === OP_PLUS_UCONST ? cursor.uleb() : undefined;
  return cursor.atEnd ? offset : undefined;
}

function readMember(facts: DebugFacts, die: Die): Member {
  const { name } = die;
  const offset = memberOffset(die);
  const type = facts.types.of(die);
  if (offset === undefined)
    return {
      name,
      type,
      bitOffset: 0,
      computedAddress: expressionIn(facts, die.own(AT.data_member_location)),
    };
  const bitSize = die.own(AT.bit_size)?.number();
  let bitOffset = offset * 8 + (die.own(AT.data_bit_offset)?.number() ?? 0);
  // The older attribute counts from the most significant bit of a storage unit, and can be negative.
  const stored = die.own(AT.bit_offset)?.constant();
  if (stored !== undefined) {
    const fromTop = Number(BigInt.asIntN(64, stored));
    const unitBits = (sizeOf(die) ?? type.size) * 8;
    bitOffset += die.unit.cursor.order === 'big' ? fromTop : unitBits - fromTop - (bitSize ?? 0);
  }
  return bitSize ? { name, type, bitOffset, bitSize } : { name, type, bitOffset };
}

const ACCESS: readonly (Access | undefined)[] = [undefined, 'public', 'protected', 'private'];

export function accessOf(member: Die, owner: Die): Access {
  const isPrivate =
    member.unit.encoding.version < 3 ? member.tag === TAG.inheritance : owner.tag === TAG.class_type;
  return ACCESS[member.own(AT.accessibility)?.number() ?? 0] ?? (isPrivate ? 'private' : 'public');
}

export function isDataMember({ tag, isDeclaration }: Die): boolean {
  return tag === TAG.inheritance || (tag === TAG.member && !isDeclaration);
}

/** A 128-bit discriminant is written as its bytes. */
function discriminantOf(variant: Die): bigint | undefined {
  const attribute = variant.own(AT.discr_value);
  const bytes = attribute?.block();
  return bytes ? readUnsigned(bytes, variant.unit.cursor.order) : attribute?.constant();
}

/** The variants overlap, as a union's members do. */
function readVariants(facts: DebugFacts, part: Die): Member[] {
  return part.children().flatMap((die): Member[] => {
    if (die.tag === TAG.member) return [{ ...readMember(facts, die), isDiscriminant: true }];
    const members = die.tag === TAG.variant ? die.children().filter(isDataMember) : [];
    return members.map((each) => ({
      ...readMember(facts, each),
      variant: { discriminant: discriminantOf(die) },
    }));
  });
}

export function readMembers(facts: DebugFacts, struct: Die): Member[] {
  const part =
    struct.unit.language === 'rust'
      ? struct.children().find(({ tag }) => tag === TAG.variant_part)
      : undefined;
  if (part) return readVariants(facts, part);
  const entries = struct.children().filter(isDataMember);
  if (!struct.unit.hasNamespaces) return entries.map((die) => readMember(facts, die));
  return entries.map((die) => ({
    ...readMember(facts, die),
    base: die.tag !== TAG.inheritance ? undefined : die.flag(AT.virtuality) ? 'virtual' : 'plain',
    access: accessOf(die, struct),
    artificial: die.flag(AT.artificial),
  }));
}

export function readEnumerators(enumeration: Die): Enumerator[] {
  return enumeration
    .children()
    .filter(({ tag }) => tag === TAG.enumerator)
    .map((die) => ({ name: symbolName(die) ?? '', value: die.own(AT.const_value)?.constant() ?? 0n }));
}

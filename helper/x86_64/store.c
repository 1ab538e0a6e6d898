/* The commonest instructions that write to memory: mov, add, sub, and, or, xor, inc and dec. */
#include "layout.h"

#include <string.h>

/* The first five have the numbers of their encoding. */
enum operation { ADD = 0, OR = 1, AND = 4, SUB = 5, XOR = 6, MOV = 8, INC, DEC, OTHER };
enum { CF = 0x1, PF = 0x4, AF = 0x10, ZF = 0x40, SF = 0x80, TF = 0x100, OF = 0x800, RF = 0x10000 };
enum { REX_W = 8, REX_R = 4, FLAGS_REGISTER = 17, MOST_PREFIXES = 2 };

static uint64_t register_value(struct registers *registers, size_t number) {
  uint64_t value = 0;
  registers_read(registers, number, (uint8_t *)&value);
  return value;
}

static uint64_t register_operand(struct registers *registers, unsigned field, uint8_t rex, size_t width) {
  static const uint8_t numbers[] = {0, 2, 3, 1, 7, 6, 4, 5};
  if (rex & REX_R) return register_value(registers, 8 + field);
  /* ah, ch, dh and bh. */
  if (width == 1 && !rex && field >= 4) return register_value(registers, numbers[field - 4]) >> 8;
  return register_value(registers, numbers[field]);
}

/* Of the ModRM byte and what follows from it. */
static size_t address_length(const uint8_t *modrm) {
  unsigned mode = *modrm >> 6, has_index = (*modrm & 7) == 4, base = modrm[has_index] & 7;
  return 1 + has_index + (mode == 1 ? 1 : mode == 2 || base == 5 ? 4 : 0);
}

static enum operation arithmetic(unsigned number) { return (0x73 >> number) & 1 ? number : OTHER; }

static enum operation operation_of(uint8_t opcode, unsigned field) {
  if (opcode < 0x40) return opcode % 8 < 2 ? arithmetic(opcode / 8) : OTHER;
  if (opcode == 0x80 || opcode == 0x81 || opcode == 0x83) return arithmetic(field);
  if (opcode == 0x88 || opcode == 0x89 || ((opcode == 0xc6 || opcode == 0xc7) && field == 0)) return MOV;
  return opcode >= 0xfe && field < 2 ? INC + field : OTHER;
}

static uint64_t sign_extended(const uint8_t *bytes, size_t size) {
  uint64_t value = 0, sign = UINT64_C(1) << (8 * size - 1);
  memcpy(&value, bytes, size);
  return (value ^ sign) - sign;
}

bool cpu_decode_store(struct registers *registers, const uint8_t *code, struct store *store) {
  static const uint8_t prefixes[] = {0x66, 0xf0, 0x64, 0x65};
  const uint8_t *at = code;
  size_t width = 4;
  for (; at < code + MOST_PREFIXES && memchr(prefixes, *at, sizeof prefixes); at++) {
    if (*at == 0x66) width = 2;
  }
  uint8_t rex = *at >> 4 == 4 ? *at++ : 0, opcode = *at++;
  unsigned field = *at >> 3 & 7;
  *store = (struct store){.width = opcode % 2 == 0 ? 1
                                   : rex & REX_W   ? 8
                                                   : width,
                          .operation = operation_of(opcode, field),
                          .operand = 1,
                          .flags = register_value(registers, FLAGS_REGISTER) & ~(uint64_t)RF};
  if (store->operation == OTHER || *at >> 6 == 3 || store->flags & TF) return false;
  at += address_length(at);
  if (opcode < 0x40 || opcode == 0x88 || opcode == 0x89) {
    store->operand = register_operand(registers, field, rex, store->width);
  } else if (opcode < 0xfe) {
    size_t size = opcode == 0x83 ? 1 : MIN(store->width, 4);
    store->operand = sign_extended(at, size);
    at += size;
  }
  store->length = (size_t)(at - code);
  return true;
}

bool cpu_store_reads(const struct store *store) { return store->operation != MOV; }

uint64_t cpu_store_result(struct store *store, uint64_t old) {
  enum operation operation = store->operation;
  uint64_t sign = UINT64_C(1) << (8 * store->width - 1), mask = 2 * sign - 1, operand = store->operand & mask;
  if (operation == MOV) return operand;
  bool adds = operation == ADD || operation == INC, subtracts = operation == SUB || operation == DEC;
  uint64_t bitwise = operation == OR ? old | operand : operation == AND ? old & operand : old ^ operand;
  uint64_t result = (adds ? old + operand : subtracts ? old - operand : bitwise) & mask;
  uint64_t flags =
      (result == 0 ? ZF : 0) | (result & sign ? SF : 0) | (__builtin_parity(result & 0xff) ? 0 : PF);
  if (adds || subtracts) {
    flags |= (old ^ operand ^ result) & AF;
    if ((old ^ result) & (adds ? ~(old ^ operand) : old ^ operand) & sign) flags |= OF;
    if (adds ? result < old : old < operand) flags |= CF;
  }
  uint64_t changed = PF | AF | ZF | SF | OF | (operation == INC || operation == DEC ? 0 : CF);
  store->flags = (store->flags & ~changed) | (flags & changed);
  return result;
}

void cpu_finish_store(struct registers *registers, const struct store *store) {
  finish_instruction(registers, store->length, store->flags);
}

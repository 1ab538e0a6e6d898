/* What watchpoints need to know about x86-64. */
#include "../cpu.h"

#include <string.h>
#include <sys/ptrace.h>
#include <sys/user.h>

enum { STATUS_REGISTER = 6, CONTROL_REGISTER = 7 };

static size_t debug_register(size_t number) {
  return offsetof(struct user, u_debugreg) + number * sizeof(long);
}

void cpu_set_debug_slots(pid_t tid, const struct debug_slot slots[CPU_DEBUG_SLOTS]) {
  static const uint64_t length_bits[] = {[1] = 0, [2] = 1, [4] = 3, [8] = 2};
  static const uint64_t access_bits[] = {[ACCESS_WRITE] = 1, [ACCESS_READ] = 3, [ACCESS_ANY] = 3};
  uint64_t control = 0;
  /* The kernel checks each address against the length that its slot has now, which a disabled slot keeps. */
  ptrace(PTRACE_POKEUSER, tid, debug_register(CONTROL_REGISTER), control);
  for (size_t index = 0; index < CPU_DEBUG_SLOTS; index++) {
    const struct debug_slot *slot = &slots[index];
    if (!slot->length) continue;
    uint64_t enable = UINT64_C(1) << 2 * index;
    if (ptrace(PTRACE_POKEUSER, tid, debug_register(index), slot->address) < 0) {
      ptrace(PTRACE_POKEUSER, tid, debug_register(CONTROL_REGISTER), enable);
      ptrace(PTRACE_POKEUSER, tid, debug_register(index), slot->address);
    }
    control |= enable | (access_bits[slot->access] | length_bits[slot->length] << 2) << (16 + 4 * index);
  }
  if (control) ptrace(PTRACE_POKEUSER, tid, debug_register(CONTROL_REGISTER), control);
}

unsigned cpu_take_debug_hits(pid_t tid) {
  long status = ptrace(PTRACE_PEEKUSER, tid, debug_register(STATUS_REGISTER), NULL);
  unsigned hits = status == -1 ? 0 : status & 0xf;
  if (hits) ptrace(PTRACE_POKEUSER, tid, debug_register(STATUS_REGISTER), 0L);
  return hits;
}

/* `prefix` is the 66, F2 or F3 that is part of a vector opcode. */
static size_t vector_width(uint8_t opcode, uint8_t prefix, size_t integer, size_t whole) {
  if (opcode == 0x6e || opcode == 0x2a || (opcode == 0x7e && prefix != 0xf3)) return integer;
  if (opcode == 0x7e || opcode == 0xd6 || opcode == 0x12 || opcode == 0x13 || opcode == 0x16 ||
      opcode == 0x17)
    return 8;
  if (opcode == 0x2e || opcode == 0x2f) return prefix == 0x66 ? 8 : 4;
  if (opcode == 0x6f || opcode == 0x7f) return whole;
  return prefix == 0xf3 ? 4 : prefix == 0xf2 ? 8 : whole;
}

static size_t two_byte_width(uint8_t opcode, uint8_t prefix, size_t integer, bool wide) {
  if (opcode == 0xb6 || opcode == 0xbe || opcode == 0xb0 || opcode == 0xc0 || opcode >> 4 == 9) return 1;
  if (opcode == 0xb7 || opcode == 0xbf) return 2;
  if (opcode == 0xc7) return wide ? 16 : 8;
  if (opcode >> 4 == 4 || (opcode >= 0xa3 && opcode <= 0xc1)) return integer;
  return vector_width(opcode, prefix, wide ? 8 : 4, 16);
}

static size_t one_byte_width(uint8_t opcode, uint8_t operation, size_t integer) {
  static const uint8_t on_bytes[] = {0x80, 0x84, 0x86, 0x88, 0x8a, 0xa0, 0xa2, 0xa4, 0xa6,
                                     0xaa, 0xac, 0xae, 0xc0, 0xc6, 0xd0, 0xd2, 0xf6, 0xfe};
  if ((opcode < 0x40 && opcode % 2 == 0) || memchr(on_bytes, opcode, sizeof on_bytes)) return 1;
  bool uses_stack = opcode >> 4 == 5 || opcode == 0xc3 || opcode == 0xc9 || opcode == 0xe8 ||
                    opcode == 0x68 || opcode == 0x6a || opcode == 0x8f || (opcode == 0xff && operation >= 2);
  if (uses_stack || opcode == 0xdc || opcode == 0xdd) return 8;
  if (opcode == 0xdb && operation >= 5) return 10;
  return opcode == 0x63 ? 4 : integer;
}

size_t cpu_access_width(const uint8_t *code) {
  static const uint8_t prefixes[] = {0xf0, 0xf2, 0xf3, 0x66, 0x67, 0x26, 0x2e, 0x36, 0x3e, 0x64, 0x65};
  static const uint8_t implied[] = {0, 0x66, 0xf3, 0xf2};
  const uint8_t *last = code + CPU_LONGEST_INSTRUCTION - 6;
  uint8_t prefix = 0;
  size_t integer = 4;
  for (; code < last && memchr(prefixes, *code, sizeof prefixes); code++) {
    if (*code == 0x66) integer = 2;
    if (*code == 0xf2 || *code == 0xf3 || (*code == 0x66 && !prefix)) prefix = *code;
  }
  if (*code == 0xc5) return vector_width(code[2], implied[code[1] & 3], 4, code[1] & 4 ? 32 : 16);
  if (*code == 0xc4)
    return vector_width(code[3], implied[code[2] & 3], code[2] >> 7 ? 8 : 4, code[2] & 4 ? 32 : 16);
  if (*code == 0x62)
    return vector_width(code[4], implied[code[2] & 3], code[2] >> 7 ? 8 : 4,
                        (size_t)16 << (code[3] >> 5 & 3));
  if (*code >> 4 == 4 && *code++ & 8) integer = 8;
  return *code == 0x0f ? two_byte_width(code[1], prefix, integer, integer == 8)
                       : one_byte_width(*code, code[1] >> 3 & 7, integer);
}

/* The registers of this machine's CPU, and where the kernel keeps each. */
#pragma once

#include "../cpu.h"

#if !defined(__x86_64__) || !defined(__linux__)
#error "native debugging needs Linux on x86-64"
#endif

/* Where a register lives: a component of the XSAVE area, by its number there, or user_regs_struct. */
enum area { X87 = 0, SSE = 1, AVX = 2, MASKS = 5, ZMM_HIGH = 6, ZMM_UPPER_16 = 7, KEYS = 9, GENERAL = 63 };
enum feature { CORE, LINUX, SEGMENTS, FEATURE_SSE, FEATURE_AVX, AVX512, PKEYS };

/* Places in the XSAVE area that are the same on every CPU. */
enum { STATUS_WORD = 2, TAG_BYTE = 4, X87_STACK = 32, LEGACY_SIZE = 512, COMPONENTS_IN_USE = 512 };

struct definition {
  char name[12];
  const char *type, *group;
  enum feature feature;
  enum area area;
  /* The kernel may keep fewer bytes than the protocol shows. */
  size_t size, stored_size, offset;
};

struct layout {
  struct definition registers[160];
  size_t count, general_count, xsave_size;
  bool has_xsave;
};

extern struct layout cpu;

/* Moves a thread past an instruction whose work has been done for it. */
void finish_instruction(struct registers *registers, size_t length, uint64_t flags);

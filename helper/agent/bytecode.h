/* An interpreter of agent expressions. It knows nothing of ptrace, and is safe on any input. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { AGENT_STACK_SIZE = 256, AGENT_MOST_STEPS = 100000 };

/* The program, as an expression sees it. A callback that returns false, or is NULL, ends the run with a
 * fault. */
struct agent_machine {
  void *context;
  bool (*read_register)(void *context, unsigned number, uint64_t *value);
  bool (*read_memory)(void *context, uint64_t address, void *bytes, size_t length);
  bool (*get_variable)(void *context, unsigned number, uint64_t *value);
  bool (*set_variable)(void *context, unsigned number, uint64_t value);
  /* With `string`, up to and with the first zero. */
  bool (*record_memory)(void *context, uint64_t address, uint64_t length, bool string);
  bool (*record_variable)(void *context, unsigned number);
};

enum agent_outcome {
  AGENT_DONE,
  /* It ended well, and left no result. */
  AGENT_EMPTY,
  AGENT_BAD_CODE,
  AGENT_BAD_STACK,
  AGENT_TOO_LONG,
  AGENT_DIVISION_BY_ZERO,
  AGENT_FAULT,
};

enum agent_outcome agent_run(const uint8_t *code, size_t length, const struct agent_machine *machine,
                             uint64_t *result);
const char *agent_describe(enum agent_outcome outcome);

/* A libFuzzer harness for the interpreter of agent expressions. */
#include "../../helper/agent/bytecode.h"

#include <string.h>

static bool get(void *context, unsigned number, uint64_t *value) {
  *value = number % 2 ? (uint64_t)INT64_MIN : (uintptr_t)context + number;
  return number < 100;
}

static bool set(void *context, unsigned number, uint64_t value) {
  return !context && number < 100 && value != 1;
}

static bool read_memory(void *context, uint64_t address, void *bytes, size_t length) {
  memset(bytes, (int)address, length);
  return !context && address != 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  const struct agent_machine machine = {
      .read_register = get, .read_memory = read_memory, .get_variable = get, .set_variable = set};
  uint64_t result;
  if (!agent_describe(agent_run(data, size, &machine, &result))) __builtin_trap();
  return 0;
}

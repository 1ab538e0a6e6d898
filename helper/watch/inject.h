/* Makes a stopped thread run a system call, and leaves it as it was. */
#pragma once

#include "../trace/inferior.h"

bool inject_is_possible(const struct thread *thread);
/* `site` is the address of any system call instruction. True if the call returned zero. */
bool inject_call(struct thread *thread, uint64_t site, long number, const uint64_t arguments[4]);

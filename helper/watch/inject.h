/* Makes a stopped thread run a system call or an instruction, and leaves it stopped as it was. */
#pragma once

#include "../trace/inferior.h"

bool inject_is_possible(const struct thread *thread);
/* The thread has a seccomp filter that the helper has not, which might kill it for a call that it does not
 * expect. */
bool inject_may_be_filtered(const struct thread *thread);
/* The address of a system call instruction, or zero. */
uint64_t inject_find_site(const struct thread *thread);
/* True if the call was made. */
bool inject_call_for(struct thread *thread, uint64_t site, long number, const uint64_t arguments[6],
                     long *result);
/* True if it also returned zero. */
bool inject_call(struct thread *thread, uint64_t site, long number, const uint64_t arguments[6]);
/* Runs the thread's own next instruction. False if that faults. */
bool inject_step(struct thread *thread);

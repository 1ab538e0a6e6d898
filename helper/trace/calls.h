/* A function that the client has called in a process that is to outlive it. */
#pragma once

#include "inferior.h"

/* Keeps the thread's registers, before the client changes them. With a return address of zero, forgets them.
 */
void call_note(struct thread *thread, uint64_t return_address);
/* Lets each such call end if it soon can, and puts its thread back. The breakpoints must be out. */
void calls_finish(struct process *process);

/* Stops a thread as it enters and leaves the system calls that the client wants to catch. */
#pragma once

#include "inferior.h"

void system_calls_catch_none(struct process *process);
void system_calls_catch_all(struct process *process);
void system_calls_catch(struct process *process, uint64_t number);

/* For a thread at a system-call stop. Sets its event if the call is caught, and tells whether this is the
 * entry. */
bool system_calls_note_stop(struct thread *thread);
/* The return of an exec is seen before the client has been told of the exec, and is reported after it. */
void system_calls_note_exec_return(struct thread *thread);

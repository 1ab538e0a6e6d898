/* Runs the instruction under a breakpoint. Every other thread must be stopped, so that none slips past. */
#pragma once

#include "inferior.h"

/* Returns the thread once it has stopped for a reason of its own, or NULL if it has ended. */
struct thread *run_alone(struct thread *thread, int request);

/* Serves every intent that asks for it. */
void step_over_as_asked(void);

/*
 * The kernel restarts an interrupted system call by running its instruction again. A breakpoint on that
 * instruction must not count a second hit.
 */
bool restarts_at_breakpoint(struct thread *thread);
/* Serves the threads for which `applies` holds. */
void step_over_restarts(bool (*applies)(struct thread *thread));

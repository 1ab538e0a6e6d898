/*
 * Runs threads while memory is watched without the debug registers. With the guard up they run freely and
 * stop at faults and system calls. It comes down while the kernel works on the program's memory, and then, as
 * for watchpoints that no guard can serve, threads take turns to step.
 */
#pragma once

#include "../trace/inferior.h"

/* Before a run: takes the debugger's own writes as given. */
void software_begin(void);
/* Serves faults, and puts each guard up or down for the threads that are about to run. False if there may be
 * new events. */
bool software_settle(bool (*may_resume)(const struct thread *thread));
/* Whether a thread must wait for its turn to step. */
bool software_holds_back(struct thread *thread);
/* The ptrace request that sets a thread going. */
int software_request(struct thread *thread);
/* With every thread stopped. */
void software_lower_guards(void);

/* Runs the instruction that has faulted, with every other thread stopped. Returns NULL if the thread has
 * ended. */
struct thread *software_serve_fault(struct thread *thread);
void software_note_call_stop(struct thread *thread, bool entering);

/* Threads and processes that begin, exec and end. */
#pragma once

#include "inferior.h"

/* The ptrace options under which a program runs. */
long lifecycle_options(void);

/* One of ptrace's clone, fork, vfork, exec and exit events. */
void lifecycle_event(struct thread *thread, int event);
void lifecycle_ended(struct thread *thread, int status);
/* A report on a thread that is not in the table. */
void lifecycle_stranger(pid_t tid, int status);

/* The thread that is waiting in vfork for a traced child, or NULL. */
struct thread *vfork_parent_of(const struct process *child);

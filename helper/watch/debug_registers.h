/* Watching with the CPU's debug registers. */
#pragma once

#include "watch.h"

/* Whether they work on this machine, and enough of them are free. */
bool debug_registers_can_take(const struct space *space, const struct watch *watch);
/* Makes a stopped thread's registers match its address space's watchpoints. */
void debug_registers_load(struct thread *thread);
void debug_registers_clear(struct thread *thread);
/* For a thread that has trapped: whether one of them fired. Sets the event, if that is a hit. */
bool debug_registers_note_trap(struct thread *thread);

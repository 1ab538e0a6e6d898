/* Letting processes go. Every thread must be stopped. */
#pragma once

#include "inferior.h"

void release_kill(struct process *process);
/* Takes the breakpoints out of its way, and delivers the signals that its threads are owed. */
void release_detach(struct process *process);
/* Makes its threads owe the signals that they last stopped for, but for those that debugging causes. */
void release_owe_reported_signals(struct process *process);
/* Detaches the parents that had to wait for a vforked child. */
void release_postponed(void);
/* For when the client is gone: detaches from attached processes and kills launched ones. */
void release_all(void);

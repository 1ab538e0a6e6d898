/* Takes the kernel's reports on threads, and turns them into thread states and events. */
#pragma once

#include "inferior.h"

/* Gives the signalfd that is readable when there are new reports. */
void status_wake_on(int descriptor);

/* Handles every report that is ready. Any of these may remove threads. */
void status_collect(void);
/* Waits for at least one report. False after `milliseconds` without one; -1 is no limit. */
bool status_await(int milliseconds);
void status_handle(pid_t tid, int status);
/* Passes or reports a signal that a thread has stopped with. */
void status_signal_arrived(struct thread *thread, int signal);
/* Gives a thread that has moved by one instruction its event, if that ends the step that it was asked for. */
void status_step_ended(struct thread *thread);

/*
 * For code that calls waitpid itself: sleeps until there may be a report, or, returning false, until the
 * descriptor `other` is readable. Call status_catch_up afterwards, for the reports that woke nobody else.
 */
bool status_sleep(int other);
bool status_catch_up(void);

/* Returns once no thread is running. */
void stop_all_threads(void);

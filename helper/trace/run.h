/* All-stop running: from the client's request to the one event that it is told of. */
#pragma once

#include "inferior.h"

enum interrupt { INTERRUPT_NONE, INTERRUPT_FROM_CLIENT, INTERRUPT_FROM_KEYBOARD };

struct stop {
  enum { STOP_THREAD, STOP_PROCESS_ENDED, STOP_NOTHING_RESUMED } kind;
  pid_t pid, tid;
  struct event event;
  /* The wait status of a process that has ended. */
  int status;
  /* The helper made up this SIGINT. */
  enum interrupt interrupt;
  /* An interrupt that was due when this event came first. */
  enum interrupt overtaken;
};

/* Starts a run with the intents that the threads now have. */
void run_begin(void);
bool run_is_active(void);
/* Has no effect between runs. */
void run_interrupt(enum interrupt source);
/* Keeps the threads going. True when the run has ended in `stop`, with every thread stopped. */
bool run_advance(struct stop *stop);
/* Ends a run with no report. Events are kept for the next. */
void run_halt(void);

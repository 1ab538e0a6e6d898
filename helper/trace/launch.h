/* Starts a program under ptrace. */
#pragma once

#include "run.h"

struct launch {
  /* Both end with NULL. */
  char **arguments, **environment;
  /* Each may be NULL. */
  char *directory, *tty;
  bool disable_randomization;
  /* A shell or wrapper execs too. The program is stopped after this many. */
  unsigned execs;
  /* When this becomes readable, the client wants the start given up. */
  int cancel_descriptor;
};

/* Gives the program's first stop, or its end. False, with errno, if no process could be traced. */
bool launch_program(const struct launch *launch, struct stop *stop);

/* The command line, which is gdbserver's. */
#pragma once

#include "base.h"

struct options {
  /* "-", "--pipes", HOST:PORT or a device. */
  const char *place;
  bool multi, once, randomize;
  pid_t attach;
  /* Ends with NULL, and may be empty. */
  char **program;
};

/* Exits if the words are wrong, or only ask for help. */
struct options options_parse(char **words);

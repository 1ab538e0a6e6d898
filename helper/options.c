#include "options.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static _Noreturn void usage(FILE *stream, int status) {
  fputs("Usage: gander-server [OPTION]... PLACE PROGRAM [ARGUMENT]...\n"
        "       gander-server [OPTION]... --attach PLACE PID\n"
        "       gander-server [OPTION]... --multi PLACE\n"
        "PLACE is [HOST]:PORT, a serial device, or - for standard input and output.\n"
        "Without a HOST it listens on 127.0.0.1 only. With port 0 the system chooses one.\n"
        "  --once                      End when the first debugger has gone.\n"
        "  --no-disable-randomization  Leave address randomization on.\n"
        "  --build-static FILE         Make one file to copy to a machine that has no Node.js.\n",
        stream);
  exit(status);
}

static _Noreturn void refuse(const char *problem, const char *word) {
  fprintf(stderr, "gander-server: %s%s\n", problem, word);
  usage(stderr, 2);
}

static pid_t process_id(const char *word) {
  char *end = NULL;
  long pid = word ? strtol(word, &end, 10) : 0;
  if (pid <= 0 || pid > INT32_MAX || *end)
    refuse("--attach needs a process id: ", word ? word : "none given");
  return (pid_t)pid;
}

struct options options_parse(char **words) {
  struct options options = {0};
  bool attach = false;
  /* gdbserver also takes --attach after the place. */
  for (; *words && (!options.place || strcmp(*words, "--attach") == 0); words++) {
    if (strcmp(*words, "--help") == 0) usage(stdout, 0);
    else if (strcmp(*words, "--multi") == 0) options.multi = true;
    else if (strcmp(*words, "--once") == 0) options.once = true;
    else if (strcmp(*words, "--attach") == 0) attach = true;
    else if (strcmp(*words, "--no-disable-randomization") == 0) options.randomize = true;
    else if (strcmp(*words, "--disable-randomization") == 0) options.randomize = false;
    /* Arguments never go through a shell. */
    else if (strcmp(*words, "--no-startup-with-shell") == 0) continue;
    else if (strncmp(*words, "--", 2) == 0 && strcmp(*words, "--pipes") != 0)
      refuse("unknown option ", *words);
    else options.place = strcmp(*words, "stdio") == 0 ? "-" : *words;
  }
  if (!options.place) usage(stderr, 2);
  if (attach) options.attach = process_id(*words++);
  if (attach && *words) refuse("nothing may follow the process id: ", *words);
  options.program = words;
  if (!attach && !*words && !options.multi && options.place[0] != '-') refuse("no program to debug", "");
  return options;
}

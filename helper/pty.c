#include "pty.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>

enum { MASTER = 3 };

int pty_prepare(const char *size) {
  struct winsize window = {0};
  if (!size || sscanf(size, "%hux%hu", &window.ws_col, &window.ws_row) != 2) return 2;
  const char *path =
      unlockpt(MASTER) == 0 && ioctl(MASTER, TIOCSWINSZ, &window) == 0 ? ptsname(MASTER) : NULL;
  return path && fputs(path, stdout) >= 0 ? 0 : 1;
}

#include "terminal.h"

#include "keyboard.h"

#include <fcntl.h>
#include <termios.h>
#include <unistd.h>

enum { STREAMS = 3 };

/* How one side likes the things that the two share. */
struct side {
  pid_t group;
  struct termios modes;
  bool has_modes;
  bool nonblocking[STREAMS];
};

static struct side client, program;
static bool streams_lent, terminal_lent;

void terminal_share_with(pid_t client_group) { client.group = client_group; }

static bool in_foreground(const struct side *side) { return tcgetpgrp(STDIN_FILENO) == side->group; }

void terminal_adopt(pid_t group, bool has_own_terminal) {
  terminal_disown();
  if (client.group == 0 || has_own_terminal) return;
  program.group = group;
  if (tcgetpgrp(STDIN_FILENO) > 0) keyboard_watch(group, client.group);
}

void terminal_disown(void) {
  terminal_reclaim();
  keyboard_unwatch();
  program = (struct side){0};
}

/* Node.js makes its streams non-blocking, and that flag is shared by all who have them open. */
static void hand_streams(struct side *from, const struct side *to) {
  int flags[STREAMS];
  /* Two streams may be the same open file, so all are read before any is changed. */
  for (int stream = 0; stream < STREAMS; stream++) flags[stream] = fcntl(stream, F_GETFL);
  for (int stream = 0; stream < STREAMS; stream++) {
    from->nonblocking[stream] = flags[stream] & O_NONBLOCK;
    if (from->nonblocking[stream] != to->nonblocking[stream])
      fcntl(stream, F_SETFL, flags[stream] ^ O_NONBLOCK);
  }
}

static void hand_terminal(struct side *from, const struct side *to) {
  from->has_modes = tcgetattr(STDIN_FILENO, &from->modes) == 0;
  if (to->has_modes) tcsetattr(STDIN_FILENO, TCSANOW, &to->modes);
  tcsetpgrp(STDIN_FILENO, to->group);
}

void terminal_lend(void) {
  if (streams_lent || program.group == 0) return;
  streams_lent = true;
  hand_streams(&client, &program);
  terminal_lent = in_foreground(&client);
  if (terminal_lent) hand_terminal(&client, &program);
}

void terminal_reclaim(void) {
  if (streams_lent) hand_streams(&program, &client);
  if (terminal_lent) {
    /* A program with job control may have put another group in the foreground. */
    pid_t foreground = tcgetpgrp(STDIN_FILENO);
    if (foreground > 0 && foreground != client.group) program.group = foreground;
    hand_terminal(&program, &client);
  }
  streams_lent = terminal_lent = false;
}

void terminal_abandon(void) {
  terminal_lent = terminal_lent && in_foreground(&program);
  terminal_reclaim();
}

#include "keyboard.h"

#include "protocol/link.h"

#include <poll.h>
#include <signal.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <termios.h>
#include <unistd.h>

enum { GRACE_IN_MILLISECONDS = 100 };

static int watcher = -1;
/* The two accounts of one Ctrl-C, the watcher's and a thread's, can come in either order. */
static bool seen_by_thread;
static int64_t deadline;
/* The signal may still be pending in the program, and come out when it is unblocked. */
static bool answered_by_helper;

/* The client learns of the helper's death when its replies end, and by then must have the terminal. */
static _Noreturn void watch(int helper, pid_t client_group) {
  enum { HELPER, REPLIES, TERMINAL };
  struct termios modes;
  bool has_modes = tcgetattr(STDIN_FILENO, &modes) == 0;
  dup2(STDIN_FILENO, TERMINAL);
  dup2(helper, HELPER);
  if (dup2(link_reply_pipe(), REPLIES) < 0) close(REPLIES);
  close_from(TERMINAL + 1);
  sigset_t interrupt;
  sigemptyset(&interrupt);
  sigaddset(&interrupt, SIGINT);
  struct pollfd sources[] = {{HELPER, POLLIN, 0}, {signalfd(-1, &interrupt, 0), POLLIN, 0}};
  struct signalfd_siginfo info;
  while (poll(sources, COUNT(sources), -1) > 0 && !sources[0].revents) {
    if (read(sources[1].fd, &info, sizeof info) < 0) break;
    if (info.ssi_code == SI_KERNEL && write(HELPER, "", 1) < 0) break;
  }
  if (tcgetpgrp(TERMINAL) == getpgrp() && getpgrp() != client_group) {
    if (has_modes) tcsetattr(TERMINAL, TCSANOW, &modes);
    tcsetpgrp(TERMINAL, client_group);
  }
  _exit(0);
}

void keyboard_watch(pid_t group, pid_t client_group) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) < 0) return;
  pid_t child = fork();
  if (child == 0) watch(ends[1], client_group);
  if (child > 0) setpgid(child, group);
  close(ends[1]);
  watcher = ends[0];
}

void keyboard_unwatch(void) {
  if (watcher >= 0) close(watcher);
  watcher = -1;
  deadline = 0;
  seen_by_thread = answered_by_helper = false;
}

int keyboard_descriptor(void) { return watcher; }

void keyboard_read(void) {
  char byte;
  if (read(watcher, &byte, 1) <= 0) keyboard_unwatch();
  else if (seen_by_thread) seen_by_thread = false;
  else if (!deadline) deadline = now_in_milliseconds() + GRACE_IN_MILLISECONDS;
}

bool keyboard_signal_seen(void) {
  if (answered_by_helper) {
    /* Should this be a new Ctrl-C after all, it becomes overdue and is not lost. */
    answered_by_helper = false;
    return false;
  }
  seen_by_thread = !deadline;
  deadline = 0;
  return true;
}

int keyboard_patience(void) {
  if (!deadline) return -1;
  int64_t left = deadline - now_in_milliseconds();
  return left > 0 ? (int)left : 0;
}

bool keyboard_overdue(void) {
  if (keyboard_patience() != 0) return false;
  deadline = 0;
  return answered_by_helper = true;
}

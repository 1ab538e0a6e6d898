/* gander's helper: ptrace behind the GDB remote serial protocol. See docs/helper.md. */
#include "keyboard.h"
#include "protocol/link.h"
#include "protocol/server.h"
#include "terminal.h"
#include "trace/release.h"
#include "trace/run.h"
#include "trace/status.h"

#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

static int signal_descriptor(int signal) {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, signal);
  int descriptor = signalfd(-1, &set, SFD_NONBLOCK | SFD_CLOEXEC);
  if (descriptor < 0) die("signalfd");
  return descriptor;
}

/* No signal may end the helper while a program has breakpoints in it. */
static void block_signals(void) {
  sigset_t all;
  sigfillset(&all);
  sigprocmask(SIG_SETMASK, &all, NULL);
  signal(SIGCHLD, SIG_DFL);
}

static void clean_up(void) {
  terminal_abandon();
  release_all();
}

static void serve(void) {
  enum { CLIENT, CHILDREN, TERMINATION, KEYBOARD };
  struct pollfd sources[] = {
      [CLIENT] = {link_descriptor(), POLLIN, 0},
      [CHILDREN] = {signal_descriptor(SIGCHLD), POLLIN, 0},
      [TERMINATION] = {signal_descriptor(SIGTERM), POLLIN, 0},
      [KEYBOARD] = {-1, POLLIN, 0},
  };
  status_wake_on(sources[CHILDREN].fd);
  for (;;) {
    sources[KEYBOARD].fd = keyboard_descriptor();
    int patience = run_is_active() ? keyboard_patience() : link_patience();
    if (poll(sources, COUNT(sources), patience) < 0) continue;
    if (sources[TERMINATION].revents || link_abandoned()) return;
    if (sources[KEYBOARD].revents) keyboard_read();
    if (run_is_active() && keyboard_overdue() && !signal_is_passed(SIGINT))
      run_interrupt(INTERRUPT_FROM_KEYBOARD);
    if (sources[CHILDREN].revents) status_collect();
    if (sources[CLIENT].revents) {
      if (!link_fill()) return;
      server_handle_input();
    }
    server_advance();
  }
}

int main(int count, char **arguments) {
  block_signals();
  if (count == 2 && strcmp(arguments[1], "-") == 0) {
    link_use_standard_streams();
  } else if (count == 2 && strcmp(arguments[1], "--pipes") == 0) {
    terminal_share_with(getpgrp());
    /* Whatever is sent to the client's whole group, even SIGKILL, leaves the helper to clean up. */
    setpgid(0, 0);
    link_offer_pipes();
  } else {
    fputs("usage: gander-helper -        speak the remote protocol on standard input and output\n"
          "       gander-helper --pipes  speak it on pipes that the parent opens as /proc/PID/fd/3 and 4\n",
          stderr);
    return 2;
  }
  server_start();
  atexit(clean_up);
  serve();
  return 0;
}

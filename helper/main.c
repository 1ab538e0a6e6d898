/* gander's helper: ptrace behind the GDB remote serial protocol. See docs/helper.md. */
#include "agent/shortcuts.h"
#include "keyboard.h"
#include "listener.h"
#include "options.h"
#include "protocol/link.h"
#include "protocol/server.h"
#include "pty.h"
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

static int children, termination;

/* The list ends with 0. */
static int signal_descriptor(const int *signals) {
  sigset_t set;
  sigemptyset(&set);
  while (*signals) sigaddset(&set, *signals++);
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

/* Until the client has gone. */
static void serve(void) {
  enum { CLIENT, CHILDREN, TERMINATION, KEYBOARD };
  struct pollfd sources[] = {
      [CLIENT] = {link_descriptor(), POLLIN, 0},
      [CHILDREN] = {children, POLLIN, 0},
      [TERMINATION] = {termination, POLLIN, 0},
      [KEYBOARD] = {-1, POLLIN, 0},
  };
  while (!server_must_exit()) {
    sources[KEYBOARD].fd = keyboard_descriptor();
    int patience = run_is_active() ? keyboard_patience() : link_patience();
    int until_due = shortcuts_send_due();
    if (poll(sources, COUNT(sources), until_due < 0 ? patience : until_due) < 0) continue;
    if (sources[TERMINATION].revents || link_abandoned()) exit(0);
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

static void await_client(void) {
  struct pollfd sources[] = {{listener_announce(), POLLIN, 0}, {termination, POLLIN, 0}};
  for (int link = -1; link < 0;) {
    if (poll(sources, COUNT(sources), -1) < 0) continue;
    if (sources[1].revents) exit(0);
    if ((link = listener_accept()) >= 0) link_use(link);
  }
}

/* As gdbserver does, it keeps its program for the next debugger. */
static void serve_each_client(const struct options *options) {
  do {
    await_client();
    if (options->once) listener_close();
    serve();
    link_close();
  } while (!options->once && server_end_session(options->multi));
}

int main(UNUSED int count, char **arguments) {
  if (arguments[1] && strcmp(arguments[1], "--pty") == 0) return pty_prepare(arguments[2]);
  struct options options = options_parse(arguments + 1);
  bool has_parent = strcmp(options.place, "--pipes") == 0, listens = options.place[0] != '-';
  if (listens) listener_open(options.place);
  block_signals();
  children = signal_descriptor((int[]){SIGCHLD, 0});
  termination = signal_descriptor(has_parent ? (int[]){SIGTERM, 0} : (int[]){SIGTERM, SIGINT, SIGHUP, 0});
  status_wake_on(children);
  if (has_parent || listens) terminal_share_with(getpgrp());
  if (has_parent) {
    /* Whatever is sent to the client's whole group, even SIGKILL, leaves the helper to clean up. */
    setpgid(0, 0);
    link_offer_pipes();
  } else if (!listens) {
    link_use_standard_streams();
  }
  atexit(clean_up);
  if (!server_start(&options)) return 1;
  if (listens) serve_each_client(&options);
  else serve();
  return 0;
}

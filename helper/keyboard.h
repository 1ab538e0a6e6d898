/*
 * Ctrl-C for programs that never get the terminal's SIGINT, because they block it or take it with sigwait.
 * A small process sits in the program's process group and tells the helper of each one. If no thread
 * stops with the signal soon after, the helper stops the program itself. If the helper is killed while
 * the program has the terminal, that process gives it back.
 */
#pragma once

#include "base.h"

void keyboard_watch(pid_t group, pid_t client_group);
void keyboard_unwatch(void);

/* -1 if nothing is watched. Call keyboard_read when it is readable. */
int keyboard_descriptor(void);
void keyboard_read(void);

/* A thread has stopped with the terminal's SIGINT. False if the program has been stopped for that one
 * already. */
bool keyboard_signal_seen(void);

/* How many milliseconds may pass before keyboard_overdue must be asked; -1 for no limit. */
int keyboard_patience(void);
/* True once for a Ctrl-C that no thread has stopped for. */
bool keyboard_overdue(void);

/* Hits that the client has left to the helper: those that are ignored, and those that only print. */
#pragma once

#include "../trace/inferior.h"

/* Notes a hit, with the values to print if there are any. The client is told of many at once. */
void shortcuts_note(const struct thread *thread, uint64_t address, const struct buffer *values);
void shortcuts_send(void);
/* Sends what has waited long enough. Returns how many milliseconds may pass before the next call; -1 for any.
 */
int shortcuts_send_due(void);

/* The client may have lines still to print. The program is then stopped at its next system call. */
bool shortcuts_are_unprinted(void);
/* Waits for those lines, so that they come before anything that the program writes after them. */
void shortcuts_await_printing(void);
/* The client is about to be told of a stop, before which it prints all. */
void shortcuts_end_run(void);

/* Lends the client's terminal and standard streams to the program while it runs. */
#pragma once

#include "base.h"

/* Without this call the terminal is never touched. */
void terminal_share_with(pid_t client_group);

/* A new program starts with the terminal's present modes. One with a terminal of its own borrows nothing. */
void terminal_adopt(pid_t group, bool has_own_terminal);
/* For when no program is left. */
void terminal_disown(void);

void terminal_lend(void);
void terminal_reclaim(void);
/* Like terminal_reclaim, unless a shell has taken the terminal since the client ended. */
void terminal_abandon(void);

/* Waits for a debugger on a TCP port or a serial line. */
#pragma once

#include "base.h"

/* Exits if the place cannot be used. */
void listener_open(const char *place);
/* Says where it is waiting. The descriptor becomes readable when a debugger comes. */
int listener_announce(void);
/* The link to that debugger, or -1. */
int listener_accept(void);
void listener_close(void);

/* Answers the client's packets. */
#pragma once

#include "../options.h"

/* Starts or attaches to the program that the options name, if any. */
bool server_start(const struct options *options);
bool server_must_exit(void);
/* Takes out all that a client has left in its programs. Tells whether to wait for another. */
bool server_end_session(bool multi);
/* Serves everything that the link has read. */
void server_handle_input(void);
/* Keeps a run going, and sends the stop reply when it ends. */
void server_advance(void);

/* Answers the client's packets. */
#pragma once

void server_start(void);
/* Serves everything that the link has read. */
void server_handle_input(void);
/* Keeps a run going, and sends the stop reply when it ends. */
void server_advance(void);

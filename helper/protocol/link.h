/* Packets to and from the client. */
#pragma once

#include "../base.h"

enum { PACKET_SIZE = 0x20000 };

/* The program then gets no standard input, and writes to standard error. */
void link_use_standard_streams(void);
/* A socket or serial line, for a new conversation. */
void link_use(int descriptor);
void link_close(void);
/* Makes two pipes, and leaves their far ends as descriptors 3 and 4 for the parent to open through /proc. */
void link_offer_pipes(void);
/* While those ends are open here, only a look at the parent can tell that it has died. */
int link_patience(void);
bool link_abandoned(void);

int link_descriptor(void);
/* -1 for a socket or a serial line. */
int link_reply_pipe(void);
/* Reads what has arrived. False when the client is gone. */
bool link_fill(void);

enum input { INPUT_NONE, INPUT_PACKET, INPUT_BREAK };

/* Takes the next thing from what has been read. A packet stays valid until the next call. */
enum input link_next(const struct buffer **packet);
/* While the program runs: takes the one byte with which the client answers a notification, or its break. */
enum input link_await_acknowledgement(int milliseconds);
void link_send(const struct buffer *payload);
void link_notify(const struct buffer *payload);
void link_stop_acknowledging(void);

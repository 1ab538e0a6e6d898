/* The protocol's ways to write numbers, bytes, thread ids and signals. */
#pragma once

#include "../base.h"

/* The unread part of a packet. Once anything is not as expected, `failed` stays set. */
struct scanner {
  const char *at, *end;
  bool failed;
};

/* In each part, -1 is all and 0 is any. */
struct thread_id {
  pid_t pid, tid;
};

/* -1 for any other character. */
int hex_digit(char character);

/* Skips the text if it comes next. */
bool scan_accept(struct scanner *in, const char *text);
void scan_expect(struct scanner *in, const char *text);
uint64_t scan_number(struct scanner *in);
pid_t scan_pid(struct scanner *in);
struct thread_id scan_thread_id(struct scanner *in);
/* Gives Linux's number; -1 for a signal that Linux does not have. */
int scan_signal(struct scanner *in);
/* These append to `out`: pairs of digits for as long as they come; the rest of the packet, unescaped. */
void scan_hex(struct scanner *in, struct buffer *out);
void scan_binary(struct scanner *in, struct buffer *out);
/* Hexadecimal text, in memory of its own. */
char *scan_string(struct scanner *in);
/* Whether the whole packet has been read, and was well formed. */
bool scan_done(const struct scanner *in);

void put_hex(struct buffer *out, const void *bytes, size_t length);
void put_binary(struct buffer *out, const void *bytes, size_t length);
void put_thread_id(struct buffer *out, pid_t pid, pid_t tid);
/* Takes Linux's number. */
void put_signal(struct buffer *out, int signal);

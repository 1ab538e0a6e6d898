/* What every part of the helper uses. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#define COUNT(array) (sizeof(array) / sizeof(array)[0])
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define UNUSED __attribute__((unused))

/* Exits through the handlers that put the debugged programs back in order. */
_Noreturn void die(const char *what);

/* These die when memory runs out. New memory from allocate is zero. */
void *allocate(size_t size);
void *reallocate(void *memory, size_t size);

int64_t now_in_milliseconds(void);

/* For a child of the helper: closes every descriptor from `first` up. */
void close_from(int first);

/* Bytes that grow at the end, followed by a NUL that is not counted. */
struct buffer {
  char *bytes;
  size_t length, capacity;
};

void buffer_append(struct buffer *buffer, const void *bytes, size_t length);
void buffer_text(struct buffer *buffer, const char *text);
void buffer_format(struct buffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Makes the buffer `length` bytes longer and returns the place for them. */
char *buffer_extend(struct buffer *buffer, size_t length);

/* These append the contents of /proc/TID/NAME, or the path that it links to. */
bool read_proc_file(pid_t tid, const char *name, struct buffer *out);
bool read_proc_link(pid_t tid, const char *name, struct buffer *out);
int open_proc_file(pid_t tid, const char *name, int flags);

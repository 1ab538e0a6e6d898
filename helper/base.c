#include "base.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

_Noreturn void die(const char *what) {
  fprintf(stderr, "gander-helper: %s: %s\n", what, strerror(errno));
  exit(1);
}

void *allocate(size_t size) { return memset(reallocate(NULL, size), 0, size); }

void *reallocate(void *memory, size_t size) {
  memory = realloc(memory, size ? size : 1);
  if (!memory) die("realloc");
  return memory;
}

int64_t now_in_milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void close_from(int first) {
  DIR *folder = opendir("/proc/self/fd");
  if (!folder) return;
  for (struct dirent *entry; (entry = readdir(folder));) {
    int descriptor = atoi(entry->d_name);
    if (descriptor >= first && descriptor != dirfd(folder)) close(descriptor);
  }
  closedir(folder);
}

char *buffer_extend(struct buffer *buffer, size_t length) {
  if (buffer->length + length >= buffer->capacity) {
    buffer->capacity = 2 * (buffer->length + length) + 64;
    buffer->bytes = reallocate(buffer->bytes, buffer->capacity);
  }
  char *place = buffer->bytes + buffer->length;
  buffer->length += length;
  buffer->bytes[buffer->length] = '\0';
  return place;
}

void buffer_append(struct buffer *buffer, const void *bytes, size_t length) {
  char *place = buffer_extend(buffer, length);
  if (length > 0) memcpy(place, bytes, length);
}

void buffer_text(struct buffer *buffer, const char *text) { buffer_append(buffer, text, strlen(text)); }

void buffer_format(struct buffer *buffer, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
  va_end(arguments);
  va_start(arguments, format);
  vsnprintf(buffer_extend(buffer, length), length + 1, format, arguments);
  va_end(arguments);
}

int open_proc_file(pid_t tid, const char *name, int flags) {
  char path[64];
  snprintf(path, sizeof path, "/proc/%d/%s", tid, name);
  return open(path, flags | O_CLOEXEC);
}

bool read_proc_file(pid_t tid, const char *name, struct buffer *out) {
  int file = open_proc_file(tid, name, O_RDONLY);
  if (file < 0) return false;
  char piece[1024];
  ssize_t count;
  while ((count = read(file, piece, sizeof piece)) > 0) buffer_append(out, piece, (size_t)count);
  close(file);
  return count == 0;
}

bool read_proc_link(pid_t tid, const char *name, struct buffer *out) {
  char path[64], target[PATH_MAX];
  snprintf(path, sizeof path, "/proc/%d/%s", tid, name);
  ssize_t length = readlink(path, target, sizeof target);
  if (length >= 0) buffer_append(out, target, (size_t)length);
  return length >= 0;
}

/* The vFile packets, through which a distant client reads libraries and /proc, and copies files. */
#include "link.h"
#include "packets.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_FILES = 1024, PROTOCOL_ENAMETOOLONG = 91, PROTOCOL_EUNKNOWN = 9999 };

/* Only these may be named, so that a client cannot reach the link or a program's memory by its number. */
static bool opened[MOST_FILES];

/* With `data`, the result is its length. */
static enum outcome put_result(struct buffer *reply, ssize_t result, const void *data) {
  int error = errno == ENAMETOOLONG ? PROTOCOL_ENAMETOOLONG : errno <= EROFS ? errno : PROTOCOL_EUNKNOWN;
  if (result < 0) buffer_format(reply, "F-1,%x", error);
  else buffer_format(reply, data ? "F%zx;" : "F%zx", (size_t)result);
  if (result > 0 && data) put_binary(reply, data, (size_t)result);
  return REPLIED;
}

static int scan_descriptor(struct scanner *in) {
  uint64_t number = scan_number(in);
  return number < MOST_FILES && opened[number] ? (int)number : -1;
}

static uint64_t scan_next_number(struct scanner *in) {
  scan_expect(in, ",");
  return scan_number(in);
}

static enum outcome open_file(struct scanner *in, struct buffer *reply) {
  char *path = scan_string(in);
  uint64_t wanted = scan_next_number(in), mode = scan_next_number(in);
  int flags = (int)(wanted & O_ACCMODE) | (wanted & 0x8 ? O_APPEND : 0) | (wanted & 0x200 ? O_CREAT : 0) |
              (wanted & 0x400 ? O_TRUNC : 0) | (wanted & 0x800 ? O_EXCL : 0);
  int file =
      scan_done(in) ? open(path, flags | O_CLOEXEC | O_NONBLOCK | O_NOCTTY, (mode_t)(mode & 0777)) : -1;
  if (file >= MOST_FILES) {
    close(file);
    file = -1;
    errno = EMFILE;
  }
  if (file >= 0) opened[file] = true;
  put_result(reply, file, NULL);
  free(path);
  return scan_done(in) ? REPLIED : REPLY_ERROR;
}

static enum outcome close_file(struct scanner *in, struct buffer *reply) {
  int file = scan_descriptor(in);
  if (file >= 0) opened[file] = false;
  return put_result(reply, close(file), NULL);
}

static enum outcome read_file(struct scanner *in, struct buffer *reply) {
  static char data[PACKET_SIZE / 2 - 32];
  int file = scan_descriptor(in);
  uint64_t count = scan_next_number(in), offset = scan_next_number(in);
  if (!scan_done(in)) return REPLY_ERROR;
  return put_result(reply, pread(file, data, MIN(count, sizeof data), (off_t)offset), data);
}

static enum outcome write_file(struct scanner *in, struct buffer *reply) {
  struct buffer data = {0};
  int file = scan_descriptor(in);
  uint64_t offset = scan_next_number(in);
  scan_expect(in, ",");
  scan_binary(in, &data);
  if (scan_done(in))
    put_result(reply, pwrite(file, data.bytes ? data.bytes : "", data.length, (off_t)offset), NULL);
  free(data.bytes);
  return scan_done(in) ? REPLIED : REPLY_ERROR;
}

static uint8_t *put_big_endian(uint8_t *at, uint64_t value, int size) {
  while (size-- > 0) *at++ = (uint8_t)(value >> 8 * size);
  return at;
}

static enum outcome describe_file(struct scanner *in, struct buffer *reply) {
  struct stat is;
  if (fstat(scan_descriptor(in), &is) < 0) return put_result(reply, -1, NULL);
  const uint64_t fields[] = {is.st_dev,
                             is.st_ino,
                             is.st_mode,
                             is.st_nlink,
                             is.st_uid,
                             is.st_gid,
                             is.st_rdev,
                             (uint64_t)is.st_size,
                             (uint64_t)is.st_blksize,
                             (uint64_t)is.st_blocks,
                             (uint64_t)is.st_atime,
                             (uint64_t)is.st_mtime,
                             (uint64_t)is.st_ctime};
  uint8_t packed[64], *at = packed;
  for (size_t index = 0; index < COUNT(fields); index++)
    at = put_big_endian(at, fields[index], index >= 7 && index <= 9 ? 8 : 4);
  return put_result(reply, sizeof packed, packed);
}

static enum outcome delete_file(struct scanner *in, struct buffer *reply) {
  char *path = scan_string(in);
  if (scan_done(in)) put_result(reply, unlink(path), NULL);
  free(path);
  return scan_done(in) ? REPLIED : REPLY_ERROR;
}

static enum outcome read_link(struct scanner *in, struct buffer *reply) {
  char *path = scan_string(in), target[PATH_MAX];
  put_result(reply, readlink(path, target, sizeof target), target);
  free(path);
  return scan_done(in) ? REPLIED : REPLY_ERROR;
}

void host_files_close_all(void) {
  for (int file = 0; file < MOST_FILES; file++) {
    if (opened[file]) close(file);
    opened[file] = false;
  }
}

const struct packet file_packets[] = {
    {"vFile:open:", open_file},      {"vFile:close:", close_file},
    {"vFile:pread:", read_file},     {"vFile:pwrite:", write_file},
    {"vFile:fstat:", describe_file}, {"vFile:unlink:", delete_file},
    {"vFile:readlink:", read_link},  {NULL, NULL},
};

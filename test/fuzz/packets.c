/*
 * A libFuzzer harness for the helper's packets, served against a real, stopped process. It is linked with
 * --wrap for everything through which random packets could run code, or reach a file or another process.
 */
#include "../../helper/protocol/link.h"
#include "../../helper/protocol/server.h"
#include "../../helper/trace/launch.h"
#include "../../helper/trace/release.h"
#include "../../helper/trace/status.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <unistd.h>

bool __real_launch_program(const struct launch *launch, struct stop *stop);
int __real_open(const char *path, int flags, mode_t mode);

static bool serving;

static int refuse(void) {
  errno = EPERM;
  return -1;
}

bool __wrap_launch_program(const struct launch *launch, struct stop *stop) {
  return serving ? refuse() == 0 : __real_launch_program(launch, stop);
}
bool __wrap_attach_process(UNUSED pid_t pid, UNUSED struct stop *stop) { return refuse() == 0; }
void __wrap_run_begin(void) {}
void __wrap_release_detach(struct process *process) { release_kill(process); }
int __wrap_unlink(UNUSED const char *path) { return refuse(); }
int __wrap_open(const char *path, int flags, mode_t mode) {
  /* Only vFile opens without blocking. */
  return serving && (flags & O_NONBLOCK) ? __real_open("/dev/null", O_RDWR, 0)
                                         : __real_open(path, flags, mode);
}

static void start_program(void) {
  static char *program[] = {"/bin/true", NULL};
  server_start(&(struct options){.place = "-", .program = program});
}

int LLVMFuzzerInitialize(UNUSED int *count, UNUSED char ***arguments) {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, SIGCHLD);
  sigprocmask(SIG_BLOCK, &set, NULL);
  status_wake_on(signalfd(-1, &set, SFD_NONBLOCK));
  return 0;
}

/* Each line is a packet, framed here since a fuzzer seldom guesses a checksum. One with a '#' goes as it is.
 */
static void frame_lines(const uint8_t *data, size_t size, struct buffer *out) {
  for (size_t start = 0, end; start < size; start = end + 1) {
    uint8_t sum = 0;
    for (end = start; end < size && data[end] != '\n'; end++) sum += data[end];
    bool raw = memchr(data + start, '#', end - start);
    if (!raw) buffer_text(out, "$");
    buffer_append(out, data + start, end - start);
    if (!raw) buffer_format(out, "#%02x", sum);
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  int ends[2];
  struct buffer input = {0};
  if (!processes) start_program();
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends) < 0) abort();
  frame_lines(data, size, &input);
  link_use(ends[0]);
  serving = true;
  if (input.length > 0 && write(ends[1], input.bytes, input.length) > 0 && link_fill()) server_handle_input();
  server_end_session(true);
  serving = false;
  link_close();
  close(ends[1]);
  free(input.bytes);
  return 0;
}

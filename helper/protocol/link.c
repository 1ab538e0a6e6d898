#include "link.h"

#include "encoding.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

enum { OFFERED_REQUESTS = 3, OFFERED_REPLIES = 4, FIRST_PRIVATE = 5, BREAK = 3 };

static int input = -1, output = -1;
/* Set until the parent has spoken. */
static pid_t parent;
static bool acknowledging = true;

static char received[1 << 16];
static size_t received_length, consumed;

static enum { BETWEEN, IN_PAYLOAD, AT_CHECKSUM, IN_CHECKSUM } phase;
static struct buffer payload, last_sent;
static int claimed_checksum;

static int keep_private(int descriptor) {
  int copy = fcntl(descriptor, F_DUPFD_CLOEXEC, FIRST_PRIVATE);
  if (copy < 0) die("dup");
  return copy;
}

void link_use_standard_streams(void) {
  input = keep_private(STDIN_FILENO);
  output = keep_private(STDOUT_FILENO);
  close(STDIN_FILENO);
  if (open("/dev/null", O_RDONLY) < 0) die("/dev/null");
  dup2(STDERR_FILENO, STDOUT_FILENO);
}

void link_use(int descriptor) {
  input = output = descriptor;
  acknowledging = true;
  received_length = consumed = 0;
  phase = BETWEEN;
}

void link_close(void) {
  close(input);
  input = output = -1;
}

/* Returns the helper's own end. */
static int offer_pipe(int far_end, int place) {
  int ends[2];
  if (pipe(ends) < 0) die("pipe");
  int own = keep_private(ends[!far_end]), far = keep_private(ends[far_end]);
  close(ends[0]);
  close(ends[1]);
  dup2(far, place);
  close(far);
  return own;
}

void link_offer_pipes(void) {
  parent = getppid();
  input = offer_pipe(1, OFFERED_REQUESTS);
  output = offer_pipe(0, OFFERED_REPLIES);
}

int link_patience(void) { return parent ? 1000 : -1; }
bool link_abandoned(void) { return parent && getppid() != parent; }
int link_descriptor(void) { return input; }
int link_reply_pipe(void) { return input == output ? -1 : output; }
void link_stop_acknowledging(void) { acknowledging = false; }

bool link_fill(void) {
  ssize_t count = read(input, received, sizeof received);
  if (count <= 0) return false;
  received_length = (size_t)count;
  consumed = 0;
  if (parent) {
    close(OFFERED_REQUESTS);
    close(OFFERED_REPLIES);
    parent = 0;
  }
  return true;
}

enum input link_await_acknowledgement(int milliseconds) {
  char byte = 0;
  if (poll(&(struct pollfd){input, POLLIN, 0}, 1, milliseconds) <= 0 || read(input, &byte, 1) < 1)
    return INPUT_NONE;
  return byte == BREAK ? INPUT_BREAK : INPUT_NONE;
}

/* A failure is left for the next read to find. */
static void write_all(const char *bytes, size_t length) {
  for (ssize_t count; length > 0 && (count = write(output, bytes, length)) > 0; length -= (size_t)count) {
    bytes += count;
  }
}

static uint8_t checksum(const struct buffer *text) {
  uint8_t sum = 0;
  for (size_t at = 0; at < text->length; at++) sum += (uint8_t)text->bytes[at];
  return sum;
}

static void send_frame(struct buffer *frame, const char *opening, const struct buffer *text) {
  uint8_t sum = checksum(text);
  frame->length = 0;
  buffer_text(frame, opening);
  buffer_append(frame, text->bytes, text->length);
  buffer_text(frame, "#");
  put_hex(frame, &sum, 1);
  write_all(frame->bytes, frame->length);
}

void link_send(const struct buffer *text) { send_frame(&last_sent, "$", text); }

void link_notify(const struct buffer *text) {
  static struct buffer frame;
  send_frame(&frame, "%", text);
}

static bool accept_packet(int last_digit) {
  bool intact = last_digit >= 0 && claimed_checksum + last_digit == checksum(&payload);
  /* A packet that is too long has been cut, and is answered as one that is not known. */
  if (payload.length > PACKET_SIZE) {
    payload.bytes[payload.length = 0] = '\0';
    intact = true;
  }
  if (acknowledging) write_all(intact ? "+" : "-", 1);
  return intact;
}

enum input link_next(const struct buffer **packet) {
  while (consumed < received_length) {
    char byte = received[consumed++];
    if (byte == '$') {
      payload.length = 0;
      buffer_text(&payload, "");
      phase = IN_PAYLOAD;
    } else if (phase == IN_PAYLOAD) {
      if (byte == '#') phase = AT_CHECKSUM;
      else if (payload.length <= PACKET_SIZE) *buffer_extend(&payload, 1) = byte;
    } else if (phase == AT_CHECKSUM) {
      claimed_checksum = hex_digit(byte) * 16;
      phase = IN_CHECKSUM;
    } else if (phase == IN_CHECKSUM) {
      phase = BETWEEN;
      *packet = &payload;
      if (accept_packet(hex_digit(byte))) return INPUT_PACKET;
    } else if (byte == BREAK) {
      return INPUT_BREAK;
    } else if (byte == '-' && acknowledging) {
      write_all(last_sent.bytes, last_sent.length);
    }
  }
  return INPUT_NONE;
}

#include "encoding.h"

#include <limits.h>
#include <signal.h>
#include <string.h>

enum { ESCAPE = '}', ESCAPE_MASK = 0x20 };

static int protocol_signal(int signal) {
  enum { UNKNOWN = 143, SIGNAL_32 = 77, SIGNAL_33 = 45, SIGNAL_64 = 78 };
  static const uint8_t numbers[32] = {
      [SIGHUP] = 1,          [SIGINT] = 2,   [SIGQUIT] = 3,   [SIGILL] = 4,   [SIGTRAP] = 5,  [SIGABRT] = 6,
      [SIGFPE] = 8,          [SIGKILL] = 9,  [SIGBUS] = 10,   [SIGSEGV] = 11, [SIGSYS] = 12,  [SIGPIPE] = 13,
      [SIGALRM] = 14,        [SIGTERM] = 15, [SIGURG] = 16,   [SIGSTOP] = 17, [SIGTSTP] = 18, [SIGCONT] = 19,
      [SIGCHLD] = 20,        [SIGTTIN] = 21, [SIGTTOU] = 22,  [SIGIO] = 23,   [SIGXCPU] = 24, [SIGXFSZ] = 25,
      [SIGVTALRM] = 26,      [SIGPROF] = 27, [SIGWINCH] = 28, [SIGUSR1] = 30, [SIGUSR2] = 31, [SIGPWR] = 32,
      [SIGSTKFLT] = UNKNOWN,
  };
  if (signal < 32) return numbers[signal];
  return signal == 32 ? SIGNAL_32 : signal < 64 ? SIGNAL_33 + signal - 33 : SIGNAL_64;
}

int hex_digit(char character) {
  if (character >= '0' && character <= '9') return character - '0';
  char lower = character | 0x20;
  return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

bool scan_accept(struct scanner *in, const char *text) {
  size_t length = strlen(text);
  if ((size_t)(in->end - in->at) < length || memcmp(in->at, text, length) != 0) return false;
  in->at += length;
  return true;
}

void scan_expect(struct scanner *in, const char *text) { in->failed |= !scan_accept(in, text); }

uint64_t scan_number(struct scanner *in) {
  const char *start = in->at;
  uint64_t number = 0;
  for (; in->at < in->end && hex_digit(*in->at) >= 0; in->at++) {
    in->failed |= number >> 60 != 0;
    number = number << 4 | (uint64_t)hex_digit(*in->at);
  }
  in->failed |= in->at == start;
  return number;
}

pid_t scan_pid(struct scanner *in) {
  if (scan_accept(in, "-1")) return -1;
  uint64_t number = scan_number(in);
  in->failed |= number > INT_MAX;
  return (pid_t)(number & INT_MAX);
}

struct thread_id scan_thread_id(struct scanner *in) {
  if (!scan_accept(in, "p")) return (struct thread_id){0, scan_pid(in)};
  pid_t pid = scan_pid(in);
  return (struct thread_id){pid, scan_accept(in, ".") ? scan_pid(in) : -1};
}

int scan_signal(struct scanner *in) {
  uint64_t number = scan_number(in);
  for (int signal = 0; signal <= 64; signal++) {
    if ((uint64_t)protocol_signal(signal) == number) return signal;
  }
  return -1;
}

void scan_hex(struct scanner *in, struct buffer *out) {
  for (; in->end - in->at >= 2 && hex_digit(in->at[0]) >= 0 && hex_digit(in->at[1]) >= 0; in->at += 2) {
    *buffer_extend(out, 1) = (char)(hex_digit(in->at[0]) << 4 | hex_digit(in->at[1]));
  }
}

void scan_binary(struct scanner *in, struct buffer *out) {
  while (in->at < in->end) {
    char byte = *in->at++;
    if (byte == ESCAPE && in->at == in->end) in->failed = true;
    else *buffer_extend(out, 1) = byte == ESCAPE ? *in->at++ ^ ESCAPE_MASK : byte;
  }
}

char *scan_string(struct scanner *in) {
  struct buffer text = {0};
  buffer_text(&text, "");
  scan_hex(in, &text);
  in->failed |= strlen(text.bytes) != text.length;
  return text.bytes;
}

bool scan_done(const struct scanner *in) { return !in->failed && in->at == in->end; }

void put_hex(struct buffer *out, const void *bytes, size_t length) {
  char *digits = buffer_extend(out, 2 * length);
  for (const uint8_t *byte = bytes; length-- > 0; byte++) {
    *digits++ = "0123456789abcdef"[*byte >> 4];
    *digits++ = "0123456789abcdef"[*byte & 15];
  }
}

void put_binary(struct buffer *out, const void *bytes, size_t length) {
  char *next = buffer_extend(out, 2 * length);
  for (const char *byte = bytes; length-- > 0; byte++) {
    bool special = *byte == '$' || *byte == '#' || *byte == '*' || *byte == ESCAPE;
    if (special) *next++ = ESCAPE;
    *next++ = special ? *byte ^ ESCAPE_MASK : *byte;
  }
  *next = '\0';
  out->length = (size_t)(next - out->bytes);
}

void put_thread_id(struct buffer *out, pid_t pid, pid_t tid) { buffer_format(out, "p%x.%x", pid, tid); }

void put_signal(struct buffer *out, int signal) {
  uint8_t number = (uint8_t)protocol_signal(signal);
  put_hex(out, &number, 1);
}

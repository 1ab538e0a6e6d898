/* The qXfer packets, which move a document or other object in pieces. */
#include "link.h"
#include "packets.h"

#include <stdlib.h>
#include <string.h>
#include <sys/ptrace.h>

static struct buffer object;

/* `in` is at the colon after the annex. */
enum outcome put_piece(struct scanner *in, struct buffer *reply) {
  scan_expect(in, ":");
  size_t offset = scan_number(in);
  scan_expect(in, ",");
  size_t length = scan_number(in);
  if (!scan_done(in) || offset > object.length) return REPLY_ERROR;
  length = MIN(MIN(length, object.length - offset), (size_t)PACKET_SIZE / 2 - 1);
  buffer_text(reply, offset + length < object.length ? "m" : "l");
  put_binary(reply, object.bytes + offset, length);
  return REPLIED;
}

struct buffer *new_object(void) {
  object.length = 0;
  buffer_text(&object, "");
  return &object;
}

static enum outcome read_features(struct scanner *in, struct buffer *reply) {
  scan_expect(in, "target.xml");
  cpu_describe(new_object());
  return put_piece(in, reply);
}

static enum outcome read_auxiliary_vector(struct scanner *in, struct buffer *reply) {
  const struct thread *thread = selected_thread();
  return thread && read_proc_file(thread->tid, "auxv", new_object()) ? put_piece(in, reply) : REPLY_ERROR;
}

static enum outcome read_executable_path(struct scanner *in, struct buffer *reply) {
  const struct thread *thread =
      *in->at == ':' ? selected_thread() : find_thread((struct thread_id){scan_pid(in), 0});
  return thread && read_proc_link(thread->tid, "exe", new_object()) ? put_piece(in, reply) : REPLY_ERROR;
}

/* A name is any bytes that the program chose, and gdb refuses the whole list for one that is not valid XML.
 */
static void put_thread_name(struct buffer *xml, pid_t tid) {
  struct buffer name = {0};
  read_proc_file(tid, "comm", &name);
  for (size_t at = 0; at + 1 < name.length; at++) {
    unsigned char byte = (unsigned char)name.bytes[at];
    if ((byte < ' ' || byte > '~') && !session.gander) buffer_text(xml, "?");
    else if (byte < ' ' || strchr("<>&'", byte)) buffer_format(xml, "&#%d;", byte);
    else buffer_append(xml, &byte, 1);
  }
  free(name.bytes);
}

static enum outcome read_threads(struct scanner *in, struct buffer *reply) {
  /* The list is made for the first piece only: it is long, and the pieces must fit together. */
  static struct buffer list;
  if (list.length == 0 || strncmp(in->at, ":0,", 3) == 0) {
    list.length = 0;
    buffer_text(&list, "<threads>");
    FOR_EACH(thread, thread, threads) {
      if (!thread_matches(thread, (struct thread_id){-1, -1})) continue;
      buffer_text(&list, "<thread id='");
      put_thread_id(&list, thread->process->pid, thread->tid);
      buffer_text(&list, "' name='");
      put_thread_name(&list, thread->tid);
      buffer_text(&list, "'/>");
    }
    buffer_text(&list, "</threads>");
  }
  buffer_append(new_object(), list.bytes, list.length);
  return put_piece(in, reply);
}

static const struct thread *fetch_signal_info(siginfo_t *info) {
  const struct thread *thread = selected_thread();
  return thread && ptrace(PTRACE_GETSIGINFO, thread->tid, NULL, info) == 0 ? thread : NULL;
}

static enum outcome read_signal_info(struct scanner *in, struct buffer *reply) {
  siginfo_t info;
  if (!fetch_signal_info(&info)) return REPLY_ERROR;
  buffer_append(new_object(), &info, sizeof info);
  return put_piece(in, reply);
}

static enum outcome write_signal_info(struct scanner *in, struct buffer *reply) {
  size_t offset = scan_number(in);
  scan_expect(in, ":");
  scan_binary(in, new_object());
  siginfo_t info;
  const struct thread *thread = fetch_signal_info(&info);
  if (!thread || !scan_done(in) || offset > sizeof info || object.length > sizeof info - offset)
    return REPLY_ERROR;
  memcpy((char *)&info + offset, object.bytes, object.length);
  if (ptrace(PTRACE_SETSIGINFO, thread->tid, NULL, &info) < 0) return REPLY_ERROR;
  buffer_format(reply, "%zx", object.length);
  return REPLIED;
}

const struct packet transfer_packets[] = {
    {"qXfer:features:read:", read_features},
    {"qXfer:auxv:read:", read_auxiliary_vector},
    {"qXfer:exec-file:read:", read_executable_path},
    {"qXfer:threads:read:", read_threads},
    {"qXfer:siginfo:read:", read_signal_info},
    {"qXfer:siginfo:write::", write_signal_info},
    {NULL, NULL},
};

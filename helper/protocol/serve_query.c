/* Packets that set up the conversation and choose threads. */
#include "link.h"
#include "packets.h"

#include <stdlib.h>
#include <string.h>

static enum outcome negotiate(struct scanner *in, struct buffer *reply) {
  /* On a serial line, this is the only sign that another client has come. */
  session.gander = false;
  while (in->at < in->end) {
    session.gander |= scan_accept(in, "gander+");
    session.hardware_breaks |= scan_accept(in, "hwbreak+");
    session.fork_events |= scan_accept(in, "fork-events+");
    session.vfork_events |= scan_accept(in, "vfork-events+");
    session.exec_events |= scan_accept(in, "exec-events+");
    const char *separator = memchr(in->at, ';', (size_t)(in->end - in->at));
    in->at = separator ? separator + 1 : in->end;
  }
  buffer_format(
      reply,
      "PacketSize=%x;QStartNoAckMode+;multiprocess+;swbreak+;hwbreak+;vContSupported+;no-resumed+;binary-"
      "upload+;"
      "fork-events+;vfork-events+;exec-events+;QPassSignals+;QDisableRandomization+;QSetWorkingDir+;"
      "QEnvironmentHexEncoded+;QEnvironmentUnset+;QEnvironmentReset+;qXfer:features:read+;"
      "qXfer:auxv:read+;qXfer:threads:read+;qXfer:exec-file:read+;qXfer:siginfo:read+;"
      "qXfer:siginfo:write+;QCatchSyscalls+;ConditionalBreakpoints+;ConditionalTracepoints+;"
      "TraceStateVariables+;TracepointSource+;EnableDisableTracepoints+;InstallInTrace+;QTBuffer:size+;"
      "tracenz+;qXfer:traceframe-info:read+;gander+",
      PACKET_SIZE);
  return REPLIED;
}

static enum outcome stop_acknowledging(UNUSED struct scanner *in, UNUSED struct buffer *reply) {
  link_stop_acknowledging();
  return REPLY_OK;
}

/* Every packet works either way, but the server then outlives its programs. */
static enum outcome extend(UNUSED struct scanner *in, UNUSED struct buffer *reply) {
  session.extended = true;
  return REPLY_OK;
}

static enum outcome monitor(struct scanner *in, struct buffer *reply) {
  char *command = scan_string(in);
  const char *help =
      "The server has one command:\n  exit  End the server, and the programs that it started.\n";
  session.must_exit = strcmp(command, "exit") == 0;
  free(command);
  if (session.must_exit) return REPLY_OK;
  put_hex(reply, help, strlen(help));
  return REPLIED;
}

static enum outcome select_thread(struct scanner *in, UNUSED struct buffer *reply) {
  /* "Hc" chooses the thread for packets that vCont has replaced. */
  bool general = scan_accept(in, "g");
  if (!general) scan_expect(in, "c");
  struct thread_id id = scan_thread_id(in);
  if (!scan_done(in) || ((id.pid > 0 || id.tid > 0) && !find_thread(id))) return REPLY_ERROR;
  if (general) session.selected = id;
  return REPLY_OK;
}

static enum outcome is_thread_alive(struct scanner *in, UNUSED struct buffer *reply) {
  return find_thread(scan_thread_id(in)) && scan_done(in) ? REPLY_OK : REPLY_ERROR;
}

static enum outcome current_thread(UNUSED struct scanner *in, struct buffer *reply) {
  const struct thread *thread = selected_thread();
  if (!thread) return REPLY_ERROR;
  buffer_text(reply, "QC");
  put_thread_id(reply, thread->process->pid, thread->tid);
  return REPLIED;
}

static enum outcome is_attached(struct scanner *in, struct buffer *reply) {
  const struct process *process = find_process(scan_pid(in));
  if (!process || !scan_done(in)) return REPLY_ERROR;
  buffer_text(reply, process->attached ? "1" : "0");
  return REPLIED;
}

const struct packet query_packets[] = {
    {"H", select_thread},
    {"T", is_thread_alive},
    {"qC", current_thread},
    {"qAttached:", is_attached},
    {"qSupported", negotiate},
    {"qSupported:", negotiate},
    {"QStartNoAckMode", stop_acknowledging},
    {"!", extend},
    {"qRcmd,", monitor},
    {NULL, NULL},
};

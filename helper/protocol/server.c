#include "server.h"

#include "../agent/hits.h"
#include "../terminal.h"
#include "../trace/calls.h"
#include "../trace/release.h"
#include "../trace/system_calls.h"
#include "../watch/watch.h"
#include "link.h"
#include "packets.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>

struct session session;

static struct buffer reply;

bool thread_matches(const struct thread *thread, struct thread_id id) {
  return thread->state != EXITING && !thread->process->hidden &&
         (id.pid <= 0 || id.pid == thread->process->pid) && (id.tid <= 0 || id.tid == thread->tid);
}

struct thread *find_thread(struct thread_id id) {
  FOR_EACH(thread, thread, threads) {
    if (thread_matches(thread, id)) return thread;
  }
  return NULL;
}

struct thread *selected_thread(void) {
  return find_thread(session.selected);
}

enum outcome refuse_insertion(void) {
  FOR_EACH(process, process, processes) {
    bool is_selected = session.selected.pid <= 0 || session.selected.pid == process->pid;
    bool has_died = !process_any_thread(process) || space_is_gone(process->space);
    if (is_selected && !process->hidden && has_died) return REPLY_OK;
  }
  return REPLY_ERROR;
}

struct process *find_process(pid_t pid) {
  struct process *process = process_find(pid);
  return process && !process->hidden ? process : NULL;
}

static bool accept_name(struct scanner *in, const char *name) {
  if (*in->at != *name) return false;
  size_t length = strlen(name);
  bool whole = length > 1 && isalpha((unsigned char)name[length - 1]);
  return (!whole || (size_t)(in->end - in->at) == length) && scan_accept(in, name);
}

static enum outcome dispatch(struct scanner *in) {
  static const struct packet *const tables[] = {trace_frame_packets, trace_packets,  trace_buffer_packets,
                                                run_packets,         data_packets,   query_packets,
                                                transfer_packets,    launch_packets, file_packets,
                                                symbol_packets,      watch_packets,  shortcut_packets};
  for (size_t table = trace_frame_is_selected() ? 0 : 1; table < COUNT(tables); table++) {
    for (const struct packet *packet = tables[table]; packet->name; packet++) {
      if (accept_name(in, packet->name)) return packet->serve(in, &reply);
    }
  }
  return REPLIED;
}

static void serve_packet(const struct buffer *packet) {
  /* In all-stop mode a client sends nothing but a break while the program runs. */
  if (run_is_active()) run_halt();
  reply.length = 0;
  enum outcome outcome = dispatch(&(struct scanner){packet->bytes, packet->bytes + packet->length, false});
  if (outcome == REPLY_LATER) return;
  if (outcome != REPLIED) {
    reply.length = 0;
    buffer_text(&reply, outcome == REPLY_OK ? "OK" : "E01");
  }
  if (!processes) terminal_disown();
  link_send(&reply);
}

bool server_start(const struct options *options) {
  announce_thread = send_thread_notice;
  session.is_local = hits_report_hot = strcmp(options->place, "--pipes") == 0;
  session.reports_ends = options->place[0] != '-' || *options->program;
  return start_from_options(options);
}

bool server_must_exit(void) { return session.must_exit; }

bool server_end_session(bool multi) {
  bool goes_on = !session.must_exit && (processes || multi || session.extended);
  run_halt();
  terminal_reclaim();
  FOR_EACH(process, process, processes) {
    watch_remove_all(process->space);
    breakpoint_remove_all(process->space);
    calls_finish(process);
    system_calls_catch_none(process);
  }
  host_files_close_all();
  session = (struct session){.selected = session.selected, .reports_ends = true};
  return goes_on;
}

static void report_end(int status) {
  if (WIFEXITED(status)) fprintf(stderr, "\nChild exited with status %d\n", WEXITSTATUS(status));
  else
    fprintf(stderr, "\nChild terminated with signal = 0x%x (%s)\n", WTERMSIG(status),
            strsignal(WTERMSIG(status)));
}

void server_handle_input(void) {
  const struct buffer *packet;
  for (enum input input; (input = link_next(&packet)) != INPUT_NONE;) {
    if (input == INPUT_BREAK) run_interrupt(INTERRUPT_FROM_CLIENT);
    else serve_packet(packet);
  }
}

/* Deals with an event that the client has not asked to hear of. False if it has. */
static bool handle_unwanted(const struct stop *stop) {
  if (stop->kind != STOP_THREAD) return false;
  enum event_kind kind = stop->event.kind;
  /* Only a client that takes the breakpoints out for a vfork itself needs to know when to put them back. */
  if (kind == EVENT_VFORK_DONE) return !session.vfork_events || session.gander;
  if (!(kind == EVENT_FORK && !session.fork_events) && !(kind == EVENT_VFORK && !session.vfork_events))
    return false;
  struct process *child = process_find(stop->event.child);
  if (child) release_detach(child);
  return true;
}

void server_advance(void) {
  struct stop stop;
  while (run_is_active() && run_advance(&stop)) {
    if (handle_unwanted(&stop)) {
      run_begin();
      run_interrupt(stop.overtaken);
      continue;
    }
    if (!processes) terminal_disown();
    if (session.reports_ends && stop.kind == STOP_PROCESS_ENDED) report_end(stop.status);
    reply.length = 0;
    put_stop_reply(&reply, &stop);
    link_send(&reply);
  }
}

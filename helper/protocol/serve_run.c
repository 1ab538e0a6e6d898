/* Packets that run, kill and detach. */
#include "../terminal.h"
#include "../trace/release.h"
#include "../trace/system_calls.h"
#include "packets.h"

static bool keeps_terminal;

struct action {
  struct intent intent;
  int signal;
  struct thread_id threads;
};

static struct action scan_action(struct scanner *in) {
  struct action action = {.intent = {.kind = STEP, .step_over = scan_accept(in, "o")}, .threads = {-1, -1}};
  if (scan_accept(in, "r")) {
    action.intent.start = scan_number(in);
    scan_expect(in, ",");
    action.intent.end = scan_number(in);
    if (scan_accept(in, ",")) action.signal = scan_signal(in);
    if (scan_accept(in, ",")) action.intent.limit = scan_number(in);
  } else if (scan_accept(in, "S")) {
    action.signal = scan_signal(in);
  } else if (!scan_accept(in, "s")) {
    action.intent.kind = CONTINUE;
    if (scan_accept(in, "C")) action.signal = scan_signal(in);
    else scan_expect(in, "c");
  }
  if (scan_accept(in, ":")) action.threads = scan_thread_id(in);
  /* As in gdb, a signal that this system does not have is dropped. */
  if (action.signal < 0) action.signal = 0;
  return action;
}

/* The first action that names a thread is the one that holds for it. */
static void apply(const struct action *action) {
  FOR_EACH(process, process, processes) {
    if (process->hidden || (action->threads.pid > 0 && action->threads.pid != process->pid)) continue;
    process->resumed = true;
    process->new_threads_run |= action->threads.tid < 0;
  }
  FOR_EACH(thread, thread, threads) {
    if (thread->intent.kind != STAY || !thread_matches(thread, action->threads)) continue;
    thread->intent = action->intent;
    /* A user who has interrupted a program that job control had stopped wants to step it or call into it. */
    if (thread->reported_signal == SIGINT) thread->process->job = JOB_RUNNING;
    thread_owe_signal(thread, action->signal);
  }
}

static enum outcome proceed(UNUSED struct scanner *in, UNUSED struct buffer *reply) {
  if (!processes) return REPLY_ERROR;
  if (!keeps_terminal) terminal_lend();
  run_begin();
  return REPLY_LATER;
}

static enum outcome resume(struct scanner *in, struct buffer *reply) {
  /* A fault anywhere in the packet must leave every thread as it was. */
  struct scanner trial = *in;
  do scan_action(&trial);
  while (scan_accept(&trial, ";"));
  if (!scan_done(&trial)) return REPLY_ERROR;

  FOR_EACH(process, process, processes) process->resumed = process->new_threads_run = false;
  FOR_EACH(thread, thread, threads) thread->intent = (struct intent){.kind = STAY};
  do {
    struct action action = scan_action(in);
    apply(&action);
  } while (scan_accept(in, ";"));
  return proceed(in, reply);
}

static enum outcome list_actions(UNUSED struct scanner *in, struct buffer *reply) {
  buffer_text(reply, "vCont;c;C;s;S;r");
  return REPLIED;
}

static enum outcome pass_signals(struct scanner *in, UNUSED struct buffer *reply) {
  uint64_t mask = 0;
  while (in->at < in->end && !in->failed) {
    int signal = scan_signal(in);
    if (signal > 0) mask |= signal_bit(signal);
    scan_accept(in, ";");
  }
  if (in->failed) return REPLY_ERROR;
  signals_pass(mask);
  return REPLY_OK;
}

static enum outcome catch_system_calls(struct scanner *in, UNUSED struct buffer *reply) {
  const struct thread *thread = selected_thread();
  bool any = scan_number(in) != 0;
  if (!thread) return refuse_insertion();
  system_calls_catch_none(thread->process);
  if (any && in->at == in->end) system_calls_catch_all(thread->process);
  while (any && scan_accept(in, ";")) system_calls_catch(thread->process, scan_number(in));
  return scan_done(in) ? REPLY_OK : REPLY_ERROR;
}

static enum outcome why_stopped(UNUSED struct scanner *in, struct buffer *reply) {
  const struct thread *thread = selected_thread();
  if (!thread) {
    buffer_text(reply, "W00");
    return REPLIED;
  }
  struct event event = {.kind = thread->reported_signal ? EVENT_SIGNAL : EVENT_NONE,
                        .signal = thread->reported_signal};
  put_stop_reply(reply, &(struct stop){.pid = thread->process->pid, .tid = thread->tid, .event = event});
  return REPLIED;
}

static enum outcome kill_process(struct scanner *in, UNUSED struct buffer *reply) {
  struct process *process = find_process(scan_pid(in));
  if (!process || !scan_done(in)) return REPLY_ERROR;
  release_kill(process);
  release_postponed();
  return REPLY_OK;
}

static enum outcome kill_all(struct scanner *in, UNUSED struct buffer *reply) {
  if (!scan_done(in)) return REPLIED;
  while (processes) release_kill(processes);
  return REPLY_LATER;
}

static enum outcome detach(struct scanner *in, UNUSED struct buffer *reply) {
  const struct thread *thread = selected_thread();
  struct process *process = scan_accept(in, ";") ? find_process(scan_pid(in))
                            : thread             ? thread->process
                                                 : NULL;
  if (!process || !scan_done(in)) return REPLY_ERROR;
  release_owe_reported_signals(process);
  release_detach(process);
  release_postponed();
  return REPLY_OK;
}

static enum outcome detach_with_signals(struct scanner *in, UNUSED struct buffer *reply) {
  struct process *process = find_process(scan_pid(in));
  while (process && scan_accept(in, ";")) {
    int signal = scan_signal(in);
    scan_expect(in, ":");
    struct thread *thread = find_thread(scan_thread_id(in));
    if (!in->failed && thread && thread->process == process && signal > 0) thread_owe_signal(thread, signal);
  }
  if (!process || !scan_done(in)) return REPLY_ERROR;
  release_detach(process);
  release_postponed();
  return REPLY_OK;
}

static enum outcome reclaim_terminal(UNUSED struct scanner *in, UNUSED struct buffer *reply) {
  terminal_reclaim();
  keeps_terminal = false;
  return REPLY_OK;
}

static enum outcome keep_terminal(UNUSED struct scanner *in, UNUSED struct buffer *reply) {
  terminal_reclaim();
  keeps_terminal = true;
  return REPLY_OK;
}

const struct packet run_packets[] = {
    {"vCont?", list_actions},
    {"vCont;", resume},
    {"vGanderProceed", proceed},
    {"QPassSignals:", pass_signals},
    {"QCatchSyscalls:", catch_system_calls},
    {"?", why_stopped},
    {"vKill;", kill_process},
    {"k", kill_all},
    {"D", detach},
    {"vGanderDetach;", detach_with_signals},
    {"QGanderReclaimTerminal", reclaim_terminal},
    {"QGanderKeepTerminal", keep_terminal},
    {NULL, NULL},
};

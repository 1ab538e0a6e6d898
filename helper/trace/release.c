#include "release.h"

#include "../watch/debug_registers.h"
#include "calls.h"
#include "lifecycle.h"
#include "run.h"
#include "status.h"

#include <sys/ptrace.h>

/* A child that the client has not heard of shares its parent's fate. */
static struct process *take_unreported_child(const struct process *parent) {
  FOR_EACH(thread, thread, threads) {
    if (thread->process != parent || thread->event.kind == EVENT_NONE) continue;
    struct process *child = process_find(thread->event.child);
    if (!child) continue;
    thread->event.kind = EVENT_NONE;
    return child;
  }
  return NULL;
}

void release_kill(struct process *process) {
  for (struct process *child; (child = take_unreported_child(process));) release_kill(child);
  process->hidden = true;
  if (!process->ended && process->pid > 0 && kill(process->pid, SIGKILL) == 0) {
    while (!process->ended && status_await(-1)) {
    }
  }
  process_remove(process);
}

static bool waits_for_traced_child(const struct process *process) {
  FOR_EACH(thread, thread, threads) {
    if (thread->process == process && thread->vfork_child) return true;
  }
  return false;
}

static void clear_the_way(struct process *process) {
  struct thread *parent = vfork_parent_of(process);
  if (parent) parent->vfork_child = 0;
  if (parent && parent->process->space == process->space) {
    /* The parent gets its breakpoints back when the child has left their memory. */
    parent->hosts_guest = true;
    space_add_guests(process->space, 1);
  } else {
    watch_remove_all(process->space);
    breakpoint_remove_all(process->space);
    calls_finish(process);
  }
}

static void detach_thread(struct thread *thread) {
  int signal = thread->owed_signal;
  if (thread->event.kind == EVENT_SIGNAL && thread->state == STOPPED_AT_SIGNAL) signal = thread->event.signal;
  debug_registers_clear(thread);
  if (thread_is_stopped(thread)) ptrace(PTRACE_DETACH, thread->tid, NULL, (long)signal);
}

void release_detach(struct process *process) {
  for (struct process *child; (child = take_unreported_child(process));) release_detach(child);
  if (waits_for_traced_child(process)) {
    /* Its other threads would run into the child's breakpoints. */
    process->hidden = process->detach_after_vfork = true;
    process->resumed = false;
    return;
  }
  clear_the_way(process);
  FOR_EACH(thread, thread, threads) {
    if (thread->process == process) detach_thread(thread);
  }
  process_remove(process);
}

void release_owe_reported_signals(struct process *process) {
  FOR_EACH(thread, thread, threads) {
    int signal = thread->reported_signal;
    if (thread->process == process && signal != SIGTRAP && signal != SIGINT)
      thread_owe_signal(thread, signal);
  }
}

void release_postponed(void) {
  for (struct process *process = processes; process;) {
    if (!process->detach_after_vfork || waits_for_traced_child(process)) {
      process = process->next;
      continue;
    }
    release_detach(process);
    process = processes;
  }
}

void release_all(void) {
  run_halt();
  /* Children come first in the list, so no parent is left waiting for one. */
  while (processes) {
    struct process *process = processes;
    if (process->attached || process->detach_after_vfork) {
      release_owe_reported_signals(process);
      release_detach(process);
    } else {
      release_kill(process);
    }
  }
}

#include "step_over.h"

#include "../agent/hits.h"
#include "../watch/guard.h"
#include "../watch/software.h"
#include "status.h"

#include <sys/ptrace.h>

/* Only a page fault that a held thread has to serve makes one instruction take this long. */
enum { PATIENCE_IN_MILLISECONDS = 2000 };

struct thread *run_alone(struct thread *thread, int request) {
  pid_t tid = thread->tid;
  bool gave_up = false;
  do {
    thread_restart(thread, request);
    while ((thread = thread_find(tid)) && thread->state == RUNNING) {
      if (status_await(PATIENCE_IN_MILLISECONDS)) continue;
      thread_request_stop(thread);
      gave_up = true;
    }
    if (!thread || thread->state == EXITING) return NULL;
    /* An old request to stop can still be in force. */
  } while (!gave_up && thread->event.kind == EVENT_NONE &&
           (thread->state == STOPPED_BY_REQUEST || thread->state == STOPPED_WITH_GROUP));
  return thread;
}

static void step_over(struct thread *thread, uint64_t address) {
  struct space *space = space_share(thread->process->space);
  uint8_t code[CPU_LONGEST_INSTRUCTION];
  memory_read_code(space, address, code);
  /* A system call is run only to its entry: it may block on a held thread, fork, exec or never return. */
  int request = cpu_is_system_call(code) ? PTRACE_SYSCALL : PTRACE_SINGLESTEP;
  bool one_step = thread->intent.kind == STEP && thread->intent.start == thread->intent.end;
  size_t length = one_step ? 0 : cpu_repeating_length(code);
  if (length && breakpoint_insert(space, address + length, OWNER_STEP_OVER)) request = PTRACE_CONT;

  if (request == PTRACE_SINGLESTEP && watch_in_software(space)) guard_raise(thread);
  else guard_lower(thread);
  uint64_t mask = thread_hold_signals(thread);
  breakpoint_lift(space, address, true);
  thread->intent.step_over = true;
  thread = run_alone(thread, request);
  if (thread && thread->fault) thread = software_serve_fault(thread);
  breakpoint_lift(space, address, false);
  if (length) breakpoint_remove(space, address + length, OWNER_STEP_OVER);
  space_release(space);
  if (!thread) return;
  thread->intent.step_over = false;
  thread_set_signal_mask(thread, mask);
  if (length && thread->intent.kind == STEP && thread->event.kind == EVENT_BREAKPOINT) {
    thread->event.kind = EVENT_NONE;
    status_step_ended(thread);
  }
}

static bool can_step_over(struct thread *thread) {
  /* A thread that is inside a system call has yet to reach the breakpoint at its pc. */
  return thread_is_stopped(thread) && thread->state != STOPPED_IN_CALL && thread->event.kind == EVENT_NONE &&
         !thread->owed_signal && !cpu_restart_address(thread->registers) &&
         breakpoint_is_planted(thread->process->space, cpu_pc(thread->registers));
}

void step_over_as_asked(void) {
  /* Threads can end during each step, so the search starts afresh. */
  for (struct thread *thread = threads; thread;) {
    if (!thread->intent.step_over) {
      thread = thread->next;
      continue;
    }
    thread->intent.step_over = false;
    if (can_step_over(thread)) {
      hits_collect(thread, cpu_pc(thread->registers));
      thread->traced_pc = 0;
      step_over(thread, cpu_pc(thread->registers));
    }
    thread = threads;
  }
}

bool restarts_at_breakpoint(struct thread *thread) {
  struct space *space = thread->process->space;
  return space->covers_system_call && breakpoint_is_planted(space, cpu_restart_address(thread->registers));
}

void step_over_restarts(bool (*applies)(struct thread *thread)) {
  for (struct thread *thread = threads; thread;) {
    if (!applies(thread)) {
      thread = thread->next;
      continue;
    }
    step_over(thread, cpu_restart_address(thread->registers));
    thread = threads;
  }
}

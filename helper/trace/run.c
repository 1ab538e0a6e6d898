#include "run.h"

#include "../agent/hits.h"
#include "../agent/shortcuts.h"
#include "../watch/software.h"
#include "../watch/watch.h"
#include "patch.h"
#include "release.h"
#include "status.h"
#include "step_over.h"
#include "system_calls.h"

#include <sys/ptrace.h>

static bool active;
static enum interrupt interrupt;

static bool is_wanted(const struct thread *thread) {
  return thread->intent.kind != STAY && !thread->process->hidden;
}

static bool may_resume(const struct thread *thread) {
  /* A parent that waited in vfork for a stopped child could not be stopped itself. */
  if (!thread_is_stopped(thread) || thread->event.kind != EVENT_NONE || thread->vfork_child) return false;
  /* While the breakpoints are out for a guest, only the thread that waits for it runs. */
  return thread->process->space->guests > 0 ? thread->hosts_guest : is_wanted(thread);
}

/* The client may have removed the breakpoint, moved the thread or lost interest in the step. */
static void drop_stale_event(struct thread *thread) {
  struct event *event = &thread->event;
  if (event->kind == EVENT_WATCH && !watch_event_holds(thread)) event->kind = EVENT_NONE;
  if (event->kind != EVENT_BREAKPOINT && event->kind != EVENT_STEPPED) return;
  bool at_breakpoint = breakpoint_is_clients(thread->process->space, event->pc);
  bool in_range = event->pc >= thread->intent.start && event->pc < thread->intent.end;
  bool is_last = thread->intent.taken + 1 == thread->intent.limit;
  bool ends_step = thread->intent.kind == STEP && (at_breakpoint || !in_range || is_last);
  bool holds = event->kind == EVENT_BREAKPOINT ? at_breakpoint : ends_step;
  if (!holds || event->pc != cpu_pc(thread->registers)) event->kind = EVENT_NONE;
}

static void drop_stale_events(void) {
  FOR_EACH(thread, thread, threads) {
    if (is_wanted(thread)) drop_stale_event(thread);
  }
}

/* A stepping thread goes first, since the user is watching it. */
static bool goes_before(const struct thread *thread, const struct thread *other) {
  if ((thread->intent.kind == STEP) != (other->intent.kind == STEP)) return thread->intent.kind == STEP;
  return thread->event.arrival < other->event.arrival;
}

static struct thread *next_with_event(void) {
  struct thread *first = NULL;
  FOR_EACH(thread, thread, threads) {
    if (thread->event.kind == EVENT_NONE || !is_wanted(thread)) continue;
    if (!first || goes_before(thread, first)) first = thread;
  }
  return first;
}

static struct process *next_ended(void) {
  FOR_EACH(process, process, processes) {
    if (process->ended && process->resumed) return process;
  }
  return NULL;
}

/* Stops every thread in a state that the client can work with: no signal half delivered, no call half made.
 */
static void freeze(void) {
  for (bool settled = false; !settled;) {
    stop_all_threads();
    patches_disarm();
    software_lower_guards();
    settled = true;
    FOR_EACH(thread, thread, threads) {
      if (!thread_is_stopped(thread) || !(thread->owed_signal || thread->state == STOPPED_AT_CALL_ENTRY))
        continue;
      thread_request_stop(thread);
      thread_resume(thread);
      settled = false;
    }
  }
}

/* A thread stopped just short of a breakpoint counts as having hit it, or stepping over it would lose the
 * hit. */
static void note_imminent_hits(void) {
  FOR_EACH(thread, thread, threads) {
    if (thread->intent.kind != CONTINUE || !may_resume(thread) || thread->state == STOPPED_IN_CALL) continue;
    uint64_t pc = cpu_pc(thread->registers);
    if (breakpoint_is_clients(thread->process->space, pc) && !cpu_restart_address(thread->registers)) {
      thread_set_event(thread, (struct event){.kind = EVENT_BREAKPOINT, .pc = pc});
    }
  }
}

static void report_thread(struct thread *thread, struct stop *stop) {
  *stop = (struct stop){
      .kind = STOP_THREAD, .pid = thread->process->pid, .tid = thread->tid, .event = thread->event};
  thread->reported_signal = thread->event.signal;
  thread->event.kind = EVENT_NONE;
  struct process *child = process_find(stop->event.child);
  if (child) child->hidden = false;
}

static bool report_interrupt(struct stop *stop) {
  struct thread *chosen = NULL;
  FOR_EACH(thread, thread, threads) {
    if (!thread_is_stopped(thread) || !is_wanted(thread)) continue;
    if (!chosen || (thread->intent.kind == STEP && chosen->intent.kind != STEP)) chosen = thread;
  }
  if (!chosen) return false;
  siginfo_t info = {.si_signo = SIGINT, .si_code = SI_KERNEL};
  /* PTRACE_LISTEN needs a group stop's own siginfo. */
  if (chosen->state != STOPPED_WITH_GROUP) ptrace(PTRACE_SETSIGINFO, chosen->tid, NULL, &info);
  thread_set_event(chosen, (struct event){.kind = EVENT_SIGNAL, .signal = SIGINT});
  report_thread(chosen, stop);
  stop->interrupt = interrupt;
  return true;
}

/* False if what there was to report has gone with its thread. */
static bool choose_stop(struct stop *stop) {
  struct process *process = next_ended();
  if (process) {
    *stop = (struct stop){.kind = STOP_PROCESS_ENDED, .pid = process->pid, .status = process->exit_status};
    process_remove(process);
    return true;
  }
  note_imminent_hits();
  struct thread *thread = next_with_event();
  if (thread) report_thread(thread, stop);
  return thread || (interrupt && report_interrupt(stop));
}

static bool needs_step_over(struct thread *thread) {
  return may_resume(thread) && thread->process->job != JOB_STOPPED && restarts_at_breakpoint(thread);
}

static bool any_needs_step_over(void) {
  FOR_EACH(thread, thread, threads) {
    if (needs_step_over(thread)) return true;
  }
  return false;
}

/* False if no report can ever come. */
static bool resume_threads(void) {
  bool expecting = false;
  patches_arm();
  FOR_EACH(thread, thread, threads) {
    if (may_resume(thread) && !software_holds_back(thread)) thread_resume(thread);
    expecting |= thread->state == RUNNING;
  }
  if (expecting) return true;
  FOR_EACH(process, process, processes) {
    if (process->resumed && !process_any_thread(process)) return true;
  }
  return false;
}

void run_begin(void) {
  active = true;
  software_begin();
  drop_stale_events();
  FOR_EACH(thread, thread, threads) {
    if (is_wanted(thread)) system_calls_note_exec_return(thread);
  }
  step_over_as_asked();
  drop_stale_events();
}

bool run_is_active(void) { return active; }

void run_interrupt(enum interrupt source) {
  if (active && interrupt != INTERRUPT_FROM_KEYBOARD) interrupt = source;
}

static bool end_run(struct stop *stop) {
  active = false;
  shortcuts_end_run();
  if (!stop->interrupt) stop->overtaken = interrupt;
  /* The client repeats a break that another event has overtaken, but knows nothing of a typed Ctrl-C. */
  if (interrupt != INTERRUPT_FROM_KEYBOARD || stop->interrupt || !processes) interrupt = INTERRUPT_NONE;
  return true;
}

static bool has_news(void) { return interrupt || next_ended() || next_with_event(); }

bool run_advance(struct stop *stop) {
  for (;;) {
    release_postponed();
    if (has_news() || patches_need_rest()) {
      freeze();
      hits_pass_quiet(is_wanted);
      step_over_as_asked();
      drop_stale_events();
      if (has_news() && choose_stop(stop)) return end_run(stop);
    }
    if (any_needs_step_over()) {
      freeze();
      step_over_restarts(needs_step_over);
    } else if (software_settle(may_resume)) {
      break;
    }
  }
  if (resume_threads()) return false;
  patches_disarm();
  software_lower_guards();
  *stop = (struct stop){.kind = STOP_NOTHING_RESUMED};
  return end_run(stop);
}

void run_halt(void) {
  freeze();
  shortcuts_end_run();
  active = false;
  interrupt = INTERRUPT_NONE;
}

#include "status.h"

#include "../agent/hits.h"
#include "../agent/shortcuts.h"
#include "../keyboard.h"
#include "../watch/debug_registers.h"
#include "../watch/guard.h"
#include "../watch/software.h"
#include "lifecycle.h"
#include "patch.h"
#include "system_calls.h"

#include <poll.h>
#include <sys/ptrace.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

/* With PTRACE_O_TRACESYSGOOD. */
enum { SYSTEM_CALL_STOP = SIGTRAP | 0x80 };

static int wake_descriptor;

void status_wake_on(int descriptor) { wake_descriptor = descriptor; }

void status_step_ended(struct thread *thread) {
  struct intent *intent = &thread->intent;
  /* A system call that was only interrupted has not been stepped yet. */
  if (intent->kind != STEP || cpu_restart_address(thread->registers)) return;
  uint64_t pc = cpu_pc(thread->registers);
  bool goes_on = intent->start == intent->end ? intent->limit > 0 : pc >= intent->start && pc < intent->end;
  if (goes_on && intent->taken + 1 != intent->limit && !breakpoint_is_clients(thread->process->space, pc))
    intent->taken++;
  else thread_set_event(thread, (struct event){.kind = EVENT_STEPPED, .pc = pc});
}

static void on_hit(struct thread *thread) {
  if (!hits_pass_at_once(thread))
    thread_set_event(thread, (struct event){.kind = EVENT_BREAKPOINT, .pc = cpu_pc(thread->registers)});
}

/* False if the trap is the program's own. */
static bool on_trap(struct thread *thread, const siginfo_t *info) {
  enum trap kind = cpu_trap_kind(info);
  if (kind == TRAP_IS_BREAKPOINT) {
    uint64_t address = cpu_trapped_at(thread->registers);
    if (!breakpoint_is_planted(thread->process->space, address)) return false;
    cpu_set_pc(thread->registers, address);
    on_hit(thread);
    if (thread->intent.step_over) watch_note_changes(thread);
    return true;
  }
  if (kind == TRAP_IS_OTHER) return false;
  bool fired = debug_registers_note_trap(thread);
  if (!thread->single_stepping) return fired;
  thread->exposed = false;
  hits_note_step(thread);
  if (kind == TRAP_IS_STEP_INTO_HANDLER) thread->state = STOPPED_OTHERWISE;
  if (!watch_note_changes(thread) && thread->event.kind == EVENT_NONE) status_step_ended(thread);
  return true;
}

void status_signal_arrived(struct thread *thread, int signal) {
  if (signal_is_passed(signal) && thread->intent.kind != STEP && !thread->intent.step_over) {
    thread->owed_signal = signal;
  } else {
    thread_set_event(thread, (struct event){.kind = EVENT_SIGNAL, .signal = signal});
  }
}

static void on_signal(struct thread *thread, int signal) {
  siginfo_t info;
  if (ptrace(PTRACE_GETSIGINFO, thread->tid, NULL, &info) < 0) {
    thread->state = RUNNING;
    return;
  }
  thread->state = STOPPED_AT_SIGNAL;
  enum patch_signal cause = patch_note_signal(thread, &info);
  if (cause == SIGNAL_IS_HIT) on_hit(thread);
  if (cause != SIGNAL_IS_PROGRAMS || !thread_is_stopped(thread)) return;
  if (signal == SIGTRAP && on_trap(thread, &info)) return;
  if (guard_note_fault(thread, &info)) return;
  if (signal == SIGINT && info.si_code == SI_KERNEL && !keyboard_signal_seen() && !signal_is_passed(signal))
    return;
  bool sent =
      thread->sent_signals & signal_bit(signal) && info.si_code == SI_TKILL && info.si_pid == getpid();
  if (sent) {
    thread->sent_signals &= ~signal_bit(signal);
    thread->owed_signal = signal;
  } else {
    status_signal_arrived(thread, signal);
  }
}

/* The kernel honours a request to stop before it delivers the trap of an instruction that has already run. */
static bool has_trap_queued(pid_t tid) {
  siginfo_t queue[16];
  struct __ptrace_peeksiginfo_args range = {.nr = COUNT(queue)};
  for (;; range.off += COUNT(queue)) {
    long count = ptrace(PTRACE_PEEKSIGINFO, tid, &range, queue);
    for (long index = 0; index < count; index++) {
      if (signal_is_synchronous(&queue[index])) return true;
    }
    if (count < (long)COUNT(queue)) return false;
  }
}

/* `signal` is SIGTRAP, unless job control has stopped the process and no SIGCONT has come since. */
static void on_pause(struct thread *thread, int signal) {
  struct process *process = thread->process;
  if (has_trap_queued(thread->tid)) {
    thread_restart(thread, thread->single_stepping ? PTRACE_SINGLESTEP : PTRACE_CONT);
    return;
  }
  thread->state = signal == SIGTRAP ? STOPPED_BY_REQUEST : STOPPED_WITH_GROUP;
  if (signal == SIGTRAP || process->job != JOB_STOP_DUE) return;
  process->job = signal_is_passed(signal) ? JOB_STOPPED : JOB_RUNNING;
  if (process->job == JOB_RUNNING)
    thread_set_event(thread, (struct event){.kind = EVENT_SIGNAL, .signal = signal});
}

static void on_system_call(struct thread *thread) {
  if (thread->finishing_exec) {
    thread->state = STOPPED_OTHERWISE;
    thread->finishing_exec = false;
    thread->exec_return_due = true;
    thread_set_event(thread, (struct event){.kind = EVENT_EXEC});
    return;
  }
  shortcuts_await_printing();
  thread->at_call_entry = system_calls_note_stop(thread);
  if (!thread->at_call_entry) thread->state = STOPPED_OTHERWISE;
  else thread->state = thread->event.kind == EVENT_NONE ? STOPPED_AT_CALL_ENTRY : STOPPED_IN_CALL;
  if (watch_in_software(thread->process->space)) software_note_call_stop(thread, thread->at_call_entry);
  else thread->exposed = thread->at_call_entry;
}

void status_handle(pid_t tid, int status) {
  struct thread *thread = thread_find(tid);
  if (!thread) {
    lifecycle_stranger(tid, status);
    return;
  }
  registers_forget(thread->registers);
  thread->stop_requested = false;
  if (thread->unannounced) announce_thread(thread, true);
  thread->unannounced = false;
  int event = status >> 16;
  if (!WIFSTOPPED(status)) lifecycle_ended(thread, status);
  else if (event == PTRACE_EVENT_STOP) on_pause(thread, WSTOPSIG(status));
  else if (event) lifecycle_event(thread, event);
  else if (WSTOPSIG(status) == SYSTEM_CALL_STOP) on_system_call(thread);
  else on_signal(thread, WSTOPSIG(status));
}

bool status_catch_up(void) {
  bool any = false;
  int status;
  for (pid_t tid; (tid = waitpid(-1, &status, __WALL | WNOHANG)) > 0; any = true) status_handle(tid, status);
  return any;
}

static bool collect_after_wake(void) {
  struct signalfd_siginfo info;
  return read(wake_descriptor, &info, sizeof info) > 0 && status_catch_up();
}

void status_collect(void) { collect_after_wake(); }

bool status_await(int milliseconds) {
  if (milliseconds < 0) {
    int status;
    pid_t tid = waitpid(-1, &status, __WALL);
    if (tid > 0) status_handle(tid, status);
    return tid > 0;
  }
  struct pollfd wake = {wake_descriptor, POLLIN, 0};
  while (poll(&wake, 1, milliseconds) > 0) {
    if (collect_after_wake()) return true;
  }
  return false;
}

bool status_sleep(int other) {
  struct pollfd sources[] = {{wake_descriptor, POLLIN, 0}, {other, POLLIN, 0}};
  struct signalfd_siginfo info;
  poll(sources, COUNT(sources), -1);
  return read(wake_descriptor, &info, sizeof info) > 0 || !sources[1].revents;
}

void stop_all_threads(void) {
  for (bool waiting = true; waiting;) {
    waiting = false;
    FOR_EACH(thread, thread, threads) {
      if (thread->state != RUNNING) continue;
      thread_request_stop(thread);
      waiting = true;
    }
    if (waiting && !status_await(-1)) return;
    if (waiting) status_catch_up();
  }
}

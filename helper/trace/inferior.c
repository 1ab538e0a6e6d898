#include "inferior.h"

#include "../agent/shortcuts.h"
#include "../watch/debug_registers.h"
#include "../watch/software.h"

#include <stdlib.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <unistd.h>

struct process *processes;
struct thread *threads;
void (*announce_thread)(const struct thread *thread, bool created);

static uint64_t passed_signals;

struct thread *process_add(pid_t pid, struct space *space) {
  struct process *process = allocate(sizeof *process);
  *process = (struct process){.next = processes, .pid = pid, .space = space};
  processes = process;
  return thread_add(process, pid);
}

void process_remove(struct process *process) {
  for (struct thread *thread = threads, *next; thread; thread = next) {
    next = thread->next;
    if (thread->process == process) thread_remove(thread);
  }
  struct process **place = &processes;
  while (*place != process) place = &(*place)->next;
  *place = process->next;
  space_release(process->space);
  free(process);
}

struct process *process_find(pid_t pid) {
  FOR_EACH(process, process, processes) {
    if (process->pid == pid) return process;
  }
  return NULL;
}

struct thread *process_any_thread(const struct process *process) {
  FOR_EACH(thread, thread, threads) {
    if (thread->process == process && thread->state != EXITING) return thread;
  }
  return NULL;
}

struct thread *thread_add(struct process *process, pid_t tid) {
  struct thread *thread = allocate(sizeof *thread);
  *thread =
      (struct thread){.process = process, .tid = tid, .registers = registers_new(tid), .state = RUNNING};
  struct thread **place = &threads;
  while (*place) place = &(*place)->next;
  return *place = thread;
}

void thread_remove(struct thread *thread) {
  struct thread **place = &threads;
  while (*place != thread) place = &(*place)->next;
  *place = thread->next;
  registers_free(thread->registers);
  free(thread->call.registers.bytes);
  free(thread);
}

struct thread *thread_find(pid_t tid) {
  FOR_EACH(thread, thread, threads) {
    if (thread->tid == tid) return thread;
  }
  return NULL;
}

void thread_set_event(struct thread *thread, struct event event) {
  static uint64_t arrivals;
  thread->event = event;
  thread->event.arrival = ++arrivals;
}

bool thread_kill(pid_t pid, pid_t tid, int signal) {
  return pid > 0 && tid > 0 && syscall(SYS_tgkill, pid, tid, signal) == 0;
}

void thread_owe_signal(struct thread *thread, int signal) {
  /* A group stop is reported with its signal, which has been delivered already. */
  if (signal == 0 || (thread->state == STOPPED_WITH_GROUP && signal == thread->reported_signal)) return;
  if (thread->state == STOPPED_AT_SIGNAL && thread->event.kind == EVENT_NONE && !thread->owed_signal) {
    thread->owed_signal = signal;
  } else if (thread_kill(thread->process->pid, thread->tid, signal)) {
    thread->sent_signals |= signal_bit(signal);
  }
}

static bool is_stop_signal(int signal) {
  return signal == SIGSTOP || signal == SIGTSTP || signal == SIGTTIN || signal == SIGTTOU;
}

void thread_restart(struct thread *thread, int request) {
  if (is_stop_signal(thread->owed_signal)) thread->process->job = JOB_STOP_DUE;
  debug_registers_load(thread);
  thread->blocks_faults =
      thread->process->space->guard.up && thread_signal_mask(thread) & signal_bit(SIGSEGV);
  thread->in_call = request == PTRACE_SYSCALL && (thread->at_call_entry || thread->state == STOPPED_IN_CALL);
  thread->at_call_entry = false;
  thread->fault = 0;
  thread->call.is_under_way = true;
  /* This fails only for a thread that has been killed, and whose end will be reported. */
  ptrace(request, thread->tid, NULL, (long)thread->owed_signal);
  registers_forget(thread->registers);
  thread->single_stepping = request == PTRACE_SINGLESTEP;
  thread->owed_signal = thread->reported_signal = 0;
  thread->state = RUNNING;
}

void thread_resume(struct thread *thread) {
  if (thread->state == STOPPED_WITH_GROUP && thread->process->job == JOB_STOPPED) {
    thread_restart(thread, PTRACE_LISTEN);
  } else if (watch_in_software(thread->process->space)) {
    thread_restart(thread, software_request(thread));
  } else {
    int running =
        thread->process->caught_calls.any || shortcuts_are_unprinted() ? PTRACE_SYSCALL : PTRACE_CONT;
    thread_restart(thread, thread->intent.kind == STEP || thread->trace_steps ? PTRACE_SINGLESTEP : running);
  }
}

void thread_request_stop(struct thread *thread) {
  if (!thread->stop_requested) ptrace(PTRACE_INTERRUPT, thread->tid, NULL, NULL);
  thread->stop_requested = true;
}

uint64_t thread_signal_mask(const struct thread *thread) {
  uint64_t mask = 0;
  ptrace(PTRACE_GETSIGMASK, thread->tid, sizeof mask, &mask);
  return mask;
}

void thread_set_signal_mask(const struct thread *thread, uint64_t mask) {
  ptrace(PTRACE_SETSIGMASK, thread->tid, sizeof mask, &mask);
}

/*
 * Signals are held off by the thread's own mask, so they wait in the kernel's queue, in order and with
 * their siginfo. A fault or trap cannot be: the kernel would drop the program's handler for a blocked one.
 */
uint64_t thread_hold_signals(const struct thread *thread) {
  uint64_t faults =
      signal_bit(SIGSEGV) | signal_bit(SIGBUS) | signal_bit(SIGILL) | signal_bit(SIGFPE) | signal_bit(SIGSYS);
  uint64_t mask = thread_signal_mask(thread);
  thread_set_signal_mask(thread, (mask | ~faults) & ~signal_bit(SIGTRAP));
  return mask;
}

void signals_pass(uint64_t mask) { passed_signals = mask; }

bool signal_is_passed(int signal) { return passed_signals & signal_bit(signal); }

bool signal_is_synchronous(const siginfo_t *info) {
  int signal = info->si_signo;
  bool is_fault = signal == SIGSEGV || signal == SIGBUS || signal == SIGILL || signal == SIGFPE;
  return signal == SIGTRAP ? cpu_trap_kind(info) != TRAP_IS_OTHER : is_fault && info->si_code > 0;
}

#include "system_calls.h"

#include <string.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>

void system_calls_catch_none(struct process *process) {
  memset(&process->caught_calls, 0, sizeof process->caught_calls);
}

void system_calls_catch_all(struct process *process) {
  memset(process->caught_calls.bits, 0xff, sizeof process->caught_calls.bits);
  process->caught_calls.any = true;
}

/* All numbers past the table share its last bit, and the client tells them apart. */
static size_t bit_of(uint64_t number) { return number < SYSTEM_CALL_BITS ? number : SYSTEM_CALL_BITS - 1; }

void system_calls_catch(struct process *process, uint64_t number) {
  process->caught_calls.bits[bit_of(number) / 8] |= 1 << bit_of(number) % 8;
  process->caught_calls.any = true;
}

static void report_if_caught(struct thread *thread, enum event_kind kind, uint64_t number) {
  if (thread->process->caught_calls.bits[bit_of(number) / 8] >> bit_of(number) % 8 & 1)
    thread_set_event(thread, (struct event){.kind = kind, .system_call = number});
}

bool system_calls_note_stop(struct thread *thread) {
  struct __ptrace_syscall_info info;
  bool known = ptrace(PTRACE_GET_SYSCALL_INFO, thread->tid, sizeof info, &info) > 0;
  bool entering = !known || info.op != PTRACE_SYSCALL_INFO_EXIT;
  /* After sigreturn the registers no longer say which call it was. */
  if (entering) thread->system_call = (uint64_t)cpu_system_call(thread->registers);
  else if (cpu_system_call(thread->registers) >= 0)
    thread->system_call = (uint64_t)cpu_system_call(thread->registers);
  report_if_caught(thread, entering ? EVENT_CALL_ENTRY : EVENT_CALL_RETURN, thread->system_call);
  return entering;
}

void system_calls_note_exec_return(struct thread *thread) {
  if (thread->exec_return_due && thread->event.kind == EVENT_NONE) {
    thread->exec_return_due = false;
    if (thread->intent.kind == CONTINUE) report_if_caught(thread, EVENT_CALL_RETURN, SYS_execve);
  }
}

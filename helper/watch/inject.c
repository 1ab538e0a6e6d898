#include "inject.h"

#include <sys/ptrace.h>
#include <sys/wait.h>

bool inject_is_possible(const struct thread *thread) {
  return thread_is_stopped(thread) && (thread->state != STOPPED_IN_CALL || thread->at_call_entry);
}

/* Runs to the trap that `request` asks for. False if the thread is dying, whose report is left for the usual
 * wait. */
static bool advance(struct thread *thread, int request, uint64_t *postponed) {
  for (;;) {
    siginfo_t info;
    if (ptrace(request, thread->tid, NULL, NULL) < 0 ||
        waitid(P_PID, (id_t)thread->tid, &info, WEXITED | WSTOPPED | WNOWAIT | __WALL) < 0 ||
        info.si_code != CLD_TRAPPED || info.si_status >> 8 == PTRACE_EVENT_EXIT) {
      thread->state = RUNNING;
      thread->event.kind = EVENT_NONE;
      return false;
    }
    waitid(P_PID, (id_t)thread->tid, &(siginfo_t){0}, WSTOPPED | WNOHANG | __WALL);
    if (info.si_status >> 8) continue;
    if ((info.si_status & 0x7f) == SIGTRAP) return true;
    /* One that no mask holds off. If the call itself has raised it, it would come for ever. */
    if (*postponed & signal_bit(info.si_status)) return false;
    *postponed |= signal_bit(info.si_status);
  }
}

bool inject_call(struct thread *thread, uint64_t site, long number, const uint64_t arguments[4]) {
  if (!inject_is_possible(thread)) return false;
  struct registers *registers = thread->registers;
  bool entered = thread->at_call_entry;
  siginfo_t info;
  if (ptrace(PTRACE_GETSIGINFO, thread->tid, NULL, &info) < 0 || info.si_code >> 8 == PTRACE_EVENT_EXIT)
    return false;
  uint64_t mask = thread_hold_signals(thread), postponed = 0;
  registers_save(registers);
  cpu_prepare_call(registers, site, number, arguments, entered);
  bool succeeded = advance(thread, entered ? PTRACE_SYSCALL : PTRACE_SINGLESTEP, &postponed) &&
                   cpu_call_result(registers) == 0;
  if (entered && thread_is_stopped(thread)) {
    /* The thread's own call has been displaced. It enters another, which the saved registers turn into its
     * own. */
    cpu_prepare_call(registers, site, number, arguments, false);
    advance(thread, PTRACE_SYSCALL, &postponed);
  }
  if (!thread_is_stopped(thread)) return false;
  registers_restore(registers);
  thread_set_signal_mask(thread, mask);
  ptrace(PTRACE_SETSIGINFO, thread->tid, NULL, &info);
  if (postponed & signal_bit(SIGSTOP)) thread_kill(thread->process->pid, thread->tid, SIGSTOP);
  if (thread->state == STOPPED_WITH_GROUP) {
    /* It has left the group's stop, and goes back to it when it next runs. */
    thread->state = STOPPED_OTHERWISE;
    thread_request_stop(thread);
  }
  return succeeded;
}

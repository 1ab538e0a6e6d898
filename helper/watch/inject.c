#include "inject.h"

#include "guard.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ptrace.h>
#include <sys/wait.h>
#include <unistd.h>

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

/* What a thread's stop was, and what has come since. */
struct interlude {
  siginfo_t info;
  uint64_t mask, postponed;
};

static bool begin_interlude(struct thread *thread, struct interlude *interlude) {
  if (!inject_is_possible(thread) || ptrace(PTRACE_GETSIGINFO, thread->tid, NULL, &interlude->info) < 0 ||
      interlude->info.si_code >> 8 == PTRACE_EVENT_EXIT)
    return false;
  interlude->mask = thread_hold_signals(thread);
  interlude->postponed = 0;
  return true;
}

static void end_interlude(struct thread *thread, const struct interlude *interlude) {
  thread_set_signal_mask(thread, interlude->mask);
  ptrace(PTRACE_SETSIGINFO, thread->tid, NULL, &interlude->info);
  if (interlude->postponed & signal_bit(SIGSTOP)) thread_kill(thread->process->pid, thread->tid, SIGSTOP);
  if (thread->state == STOPPED_WITH_GROUP) {
    /* It has left the group's stop, and goes back to it when it next runs. */
    thread->state = STOPPED_OTHERWISE;
    thread_request_stop(thread);
  }
}

bool inject_call_for(struct thread *thread, uint64_t site, long number, const uint64_t arguments[6],
                     long *result) {
  struct registers *registers = thread->registers;
  bool entered = thread->at_call_entry;
  struct interlude interlude;
  if (!begin_interlude(thread, &interlude)) return false;
  registers_save(registers);
  cpu_prepare_call(registers, site, number, arguments, entered);
  bool made = advance(thread, entered ? PTRACE_SYSCALL : PTRACE_SINGLESTEP, &interlude.postponed);
  *result = cpu_call_result(registers);
  if (entered && thread_is_stopped(thread)) {
    /* The thread's own call has been displaced. It enters another, which the saved registers turn into its
     * own. */
    cpu_prepare_call(registers, site, number, arguments, false);
    advance(thread, PTRACE_SYSCALL, &interlude.postponed);
  }
  if (!thread_is_stopped(thread)) return false;
  registers_restore(registers);
  end_interlude(thread, &interlude);
  return made;
}

bool inject_call(struct thread *thread, uint64_t site, long number, const uint64_t arguments[6]) {
  long result;
  return inject_call_for(thread, site, number, arguments, &result) && result == 0;
}

bool inject_step(struct thread *thread) {
  struct interlude interlude;
  if (!begin_interlude(thread, &interlude)) return false;
  bool done = advance(thread, PTRACE_SINGLESTEP, &interlude.postponed);
  registers_forget(thread->registers);
  if (!thread_is_stopped(thread)) return false;
  /* A request to stop that was on its way has been used up. */
  if (thread->stop_requested) ptrace(PTRACE_INTERRUPT, thread->tid, NULL, NULL);
  end_interlude(thread, &interlude);
  return done;
}

/* The mode and the count of filters, as one number. */
static long filtering_of(pid_t tid) {
  struct buffer status = {0};
  long mode = 0, filters = 0;
  const char *line = read_proc_file(tid, "status", &status) ? strstr(status.bytes, "\nSeccomp:") : NULL;
  if (line) sscanf(line, " Seccomp: %ld Seccomp_filters: %ld", &mode, &filters);
  free(status.bytes);
  return filters * 4 + mode;
}

bool inject_may_be_filtered(const struct thread *thread) {
  long own = filtering_of(thread->tid);
  return own != 0 && own != filtering_of(getpid());
}

static uint64_t find_site_in(struct space *space, uint64_t start, uint64_t end) {
  uint8_t code[PAGE];
  for (uint64_t page = start; page < end; page += PAGE) {
    size_t length = memory_read(space, page, code, sizeof code);
    const uint8_t *found = memmem(code, length, cpu_call_instruction, sizeof cpu_call_instruction);
    if (found && !breakpoint_is_planted(space, page + (uint64_t)(found - code)))
      return page + (uint64_t)(found - code);
  }
  return 0;
}

uint64_t inject_find_site(const struct thread *thread) {
  struct buffer maps = {0};
  uint64_t start = 0, end = 0;
  const char *line = read_proc_file(thread->tid, "maps", &maps) ? strstr(maps.bytes, " [vdso]\n") : NULL;
  while (line && line > maps.bytes && line[-1] != '\n') line--;
  if (line) sscanf(line, "%" SCNx64 "-%" SCNx64, &start, &end);
  free(maps.bytes);
  return find_site_in(thread->process->space, start, end);
}

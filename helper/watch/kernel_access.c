#include "kernel_access.h"

#include "guard.h"

#include <linux/futex.h>
#include <sys/syscall.h>

/* No structure that these calls take is larger. */
enum { STRUCTURE_SIZE = 256 };

/*
 * The frequent and the blocking calls that follow no pointer beyond their arguments, and change no mapping
 * or handler. One with a `unit` also takes an array, whose count is the next argument.
 */
static const struct plain_call {
  long number;
  unsigned arguments, array, unit;
} plain_calls[] = {
    {SYS_read, 0, 1, 1},
    {SYS_write, 0, 1, 1},
    {SYS_pread64, 0, 1, 1},
    {SYS_pwrite64, 0, 1, 1},
    {SYS_recvfrom, 6, 1, 1},
    {SYS_sendto, 6, 1, 1},
    {SYS_poll, 0, 0, 8},
    {SYS_epoll_wait, 0, 1, 16},
    {SYS_accept, 3, 0, 0},
    {SYS_accept4, 3, 0, 0},
    {SYS_futex, 5, 0, 0},
    {SYS_nanosleep, 2, 0, 0},
    {SYS_clock_nanosleep, 4, 0, 0},
    {SYS_restart_syscall, 4, 0, 0},
    {SYS_wait4, 4, 0, 0},
    {SYS_rt_sigprocmask, 3, 0, 0},
    {SYS_rt_sigtimedwait, 3, 0, 0},
    {SYS_clock_gettime, 2, 0, 0},
    {SYS_pause, 0, 0, 0},
    {SYS_close, 0, 0, 0},
    {SYS_lseek, 0, 0, 0},
    {SYS_getpid, 0, 0, 0},
    {SYS_gettid, 0, 0, 0},
    {SYS_sched_yield, 0, 0, 0},
};

static bool touches(const struct space *space, uint64_t address, uint64_t length, bool writes) {
  uint64_t start = address & -(uint64_t)PAGE, end = (address + length + PAGE - 1) & -(uint64_t)PAGE;
  FOR_EACH(watch, watch, space->watches) {
    if (watch->access == ACCESS_EXECUTE || (!writes && watch->access == ACCESS_WRITE)) continue;
    if (end < start || watch_overlaps(watch, start, end - start)) return true;
  }
  return false;
}

static bool only_reads(long number, const uint64_t *arguments) {
  int operation = (int)arguments[1] & FUTEX_CMD_MASK;
  if (number != SYS_futex) return number == SYS_write || number == SYS_pwrite64 || number == SYS_sendto;
  return operation == FUTEX_WAIT || operation == FUTEX_WAKE || operation == FUTEX_WAIT_BITSET;
}

bool call_may_touch_watched(struct thread *thread) {
  const struct space *space = thread->process->space;
  uint64_t arguments[6];
  cpu_call_arguments(thread->registers, arguments);
  for (const struct plain_call *call = plain_calls; call < plain_calls + COUNT(plain_calls); call++) {
    if (call->number != cpu_system_call(thread->registers)) continue;
    bool writes = !only_reads(call->number, arguments);
    for (unsigned index = 0; index < call->arguments; index++) {
      if (touches(space, arguments[index], STRUCTURE_SIZE, writes)) return true;
    }
    return call->unit &&
           touches(space, arguments[call->array], arguments[call->array + 1] * call->unit, writes);
  }
  return true;
}

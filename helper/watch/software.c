#include "software.h"

#include "../trace/status.h"
#include "../trace/step_over.h"
#include "guard.h"
#include "inject.h"
#include "kernel_access.h"

#include <errno.h>
#include <sys/mman.h>
#include <sys/ptrace.h>

/* A gather instruction touches the most pages, and each may be opened twice. */
enum { MOST_FAULTS = 64 };

void software_begin(void) {
  uint64_t changed;
  FOR_EACH(process, process, processes) {
    FOR_EACH(watch, watch, process->space->watches) watch_refresh(process->space, watch, &changed);
  }
}

/* A thread in a system call is left there: it stops on its way out. True if any had to be stopped. */
static bool hold_threads(const struct space *space) {
  for (bool any = false;; any = true) {
    bool waiting = false;
    FOR_EACH(thread, thread, threads) {
      if (thread->process->space != space || thread->state != RUNNING || thread->in_call) continue;
      thread_request_stop(thread);
      waiting = true;
    }
    if (!waiting || !status_await(-1)) return any;
  }
}

struct fault {
  uint64_t address;
  int protection;
  bool writes;
};

/* Opens a page by one degree, so that a second fault there tells a write from a read. False if it is fully
 * open. */
static bool open_page(struct thread *thread, struct fault *faults, size_t count) {
  const struct guarded_range *range = guard_range_at(thread->process->space, thread->fault);
  int present = range->guarded;
  for (size_t index = 0; index < count; index++) {
    if (faults[index].address / PAGE == thread->fault / PAGE) present = faults[index].protection;
  }
  if (present == range->own) return false;
  bool writes = present != PROT_NONE;
  faults[count] = (struct fault){thread->fault, writes ? range->own : range->own & ~PROT_WRITE, writes};
  uint64_t page = thread->fault & -(uint64_t)PAGE;
  return guard_protect(thread, page, page + PAGE, faults[count].protection);
}

static void note_accesses(struct thread *thread, const struct fault *faults, size_t count, size_t width) {
  for (const struct fault *fault = faults; fault < faults + count; fault++) {
    bool writes = fault->writes || (fault + 1 < faults + count && fault[1].address == fault->address);
    FOR_EACH(watch, watch, thread->process->space->watches) {
      bool wanted = watch->access == ACCESS_ANY || (watch->access == ACCESS_READ && !writes);
      if (wanted && watch_overlaps(watch, fault->address, width)) watch_report(thread, watch, fault->address);
    }
  }
}

struct thread *software_serve_fault(struct thread *thread) {
  struct space *space = thread->process->space;
  struct fault faults[MOST_FAULTS];
  size_t count = 0;
  uint8_t code[CPU_LONGEST_INSTRUCTION];
  memory_read_code(space, cpu_pc(thread->registers), code);
  uint64_t mask = thread_hold_signals(thread);
  while (thread->fault && count < MOST_FAULTS && open_page(thread, faults, count)) {
    count++;
    if (!(thread = run_alone(thread, PTRACE_SINGLESTEP))) return NULL;
  }
  if (!thread_is_stopped(thread)) return NULL;
  thread_set_signal_mask(thread, mask);
  /* The program's own protection forbids the access too. */
  if (thread->fault) status_signal_arrived(thread, SIGSEGV);
  else if (thread->event.kind != EVENT_SIGNAL && !thread->owed_signal)
    note_accesses(thread, faults, count, cpu_access_width(code));
  thread->fault = 0;
  for (size_t index = 0; index < count; index++) {
    uint64_t page = faults[index].address & -(uint64_t)PAGE;
    if (index == 0 || faults[index - 1].address / PAGE != page / PAGE)
      guard_protect(thread, page, page + PAGE, guard_range_at(space, page)->guarded);
  }
  return thread;
}

/* A fault at the start of a page may be for the tail of a store that began on the page before. */
static bool is_plain_miss(const struct space *space, uint64_t address, size_t width) {
  FOR_EACH(watch, watch, space->watches) {
    if (watch_overlaps(watch, address, width)) return false;
  }
  const struct guarded_range *range = guard_range_at(space, address);
  return range && range->own & PROT_WRITE && address % width == 0 && address % PAGE != 0;
}

/* Most faults are stores beside what is watched. To make one for the thread saves opening the page, stepping
 * and closing it again. The kernel refuses the write if the mapping is shared. */
static bool store_for(struct thread *thread) {
  struct space *space = thread->process->space;
  uint8_t code[CPU_LONGEST_INSTRUCTION];
  struct store store;
  uint64_t value = 0;
  if (thread->intent.kind != CONTINUE || thread->trace_steps) return false;
  memory_read_code(space, cpu_pc(thread->registers), code);
  if (!cpu_decode_store(thread->registers, code, &store) || !is_plain_miss(space, thread->fault, store.width))
    return false;
  if (cpu_store_reads(&store) && memory_read(space, thread->fault, &value, store.width) < store.width)
    return false;
  value = cpu_store_result(&store, value);
  if (!memory_write(space, thread->fault, &value, store.width)) return false;
  cpu_finish_store(thread->registers, &store);
  thread->fault = 0;
  return true;
}

static bool is_inside_call(const struct thread *thread) {
  return thread->state == STOPPED_AT_CALL_ENTRY || thread->state == STOPPED_IN_CALL;
}

static bool must_step(const struct space *space) { return !space->guard.up || space->guard.also_steps; }

static bool needs_guard_down(const struct space *space) {
  FOR_EACH(thread, thread, threads) {
    if (thread->process->space != space || (thread->state != RUNNING && thread->intent.kind == STAY))
      continue;
    if (thread->exposed || thread->owed_signal ||
        (thread->state == STOPPED_IN_CALL && !thread->at_call_entry))
      return true;
  }
  return space->guests > 0;
}

/* Only one thread steps at a time, so that a change is laid to the thread that made it. */
static void pass_turn(struct space *space, bool (*may_resume)(const struct thread *thread)) {
  pid_t first = 0, next = 0;
  bool passed = false;
  FOR_EACH(thread, thread, threads) {
    if (thread->process->space != space) continue;
    bool has_turn = thread->tid == space->guard.turn;
    if (has_turn && thread->state == RUNNING && thread->single_stepping && !thread->exposed) return;
    if (may_resume(thread) && !is_inside_call(thread)) {
      if (!first) first = thread->tid;
      if (passed && !next) next = thread->tid;
    }
    passed |= has_turn;
  }
  space->guard.turn = next ? next : first;
}

static bool settle(struct space *space, bool (*may_resume)(const struct thread *thread)) {
  FOR_EACH(thread, thread, threads) {
    if (thread->process->space != space || !thread->fault || !may_resume(thread)) continue;
    if (!hold_threads(space) && !store_for(thread)) software_serve_fault(thread);
    return false;
  }
  struct guard *guard = &space->guard;
  bool up = !needs_guard_down(space) && !(guard->planned && guard->needs_steps);
  if (up != guard->up) {
    if (hold_threads(space)) return false;
    FOR_EACH(thread, thread, threads) {
      if (thread->process->space == space) (up ? guard_raise : guard_lower)(thread);
    }
  }
  if (must_step(space)) pass_turn(space, may_resume);
  return true;
}

bool software_settle(bool (*may_resume)(const struct thread *thread)) {
  FOR_EACH(process, process, processes) {
    if (watch_in_software(process->space) && !settle(process->space, may_resume)) return false;
  }
  return true;
}

bool software_holds_back(struct thread *thread) {
  const struct space *space = thread->process->space;
  return watch_in_software(space) && must_step(space) && !is_inside_call(thread) &&
         thread->tid != space->guard.turn && thread->process->job != JOB_STOPPED;
}

int software_request(struct thread *thread) {
  struct space *space = thread->process->space;
  if (is_inside_call(thread)) return PTRACE_SYSCALL;
  if (thread->owed_signal) {
    /* The kernel writes a frame on the stack, and may reset the handler. */
    thread->exposed = true;
    space->guard.planned = false;
    return PTRACE_SINGLESTEP;
  }
  if (thread->intent.kind != STEP && !must_step(space)) return PTRACE_SYSCALL;
  uint8_t code[CPU_LONGEST_INSTRUCTION];
  uint64_t pc = cpu_pc(thread->registers);
  memory_read_code(space, pc, code);
  return cpu_is_system_call(code) || cpu_restart_address(thread->registers) ? PTRACE_SYSCALL
                                                                            : PTRACE_SINGLESTEP;
}

void software_lower_guards(void) {
  FOR_EACH(thread, thread, threads) {
    guard_lower(thread);
    thread->fault = 0;
  }
}

void software_note_call_stop(struct thread *thread, bool entering) {
  struct space *space = thread->process->space;
  if (entering) {
    thread->exposed = call_may_touch_watched(thread);
    return;
  }
  if (thread->exposed) {
    space->guard.planned = false;
    if (thread->event.kind == EVENT_NONE) watch_note_changes(thread);
  }
  /* Raising the guard now would undo the mask under which a call such as sigsuspend takes its signal. */
  thread->exposed &= cpu_restart_address(thread->registers) || cpu_call_result(thread->registers) == -EINTR;
  if (thread->event.kind == EVENT_NONE) status_step_ended(thread);
}

#include "guard.h"

#include "inject.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>

/* The C library's block at the thread pointer. The kernel writes there unasked: rseq, the id at exit. */
enum { THREAD_BLOCK_SIZE = 2560, RED_ZONE = 128 };

struct mapping {
  uint64_t start, end;
  int protection;
  bool is_stack;
};

static uint64_t first_page(const struct watch *watch) { return watch->address & -(uint64_t)PAGE; }
static uint64_t pages_end(const struct watch *watch) {
  return (watch->address + watch->length + PAGE - 1) & -(uint64_t)PAGE;
}

bool guard_can_cover(const struct space *space, const struct watch *watch) {
  FOR_EACH(thread, thread, threads) {
    if (thread->process->space != space) continue;
    if (thread_is_stopped(thread)) thread->pointer = cpu_thread_pointer(thread->registers);
    uint64_t block = thread->pointer;
    if (block && block < pages_end(watch) && block + THREAD_BLOCK_SIZE > first_page(watch)) return false;
  }
  return !watch->must_step;
}

/* Takes a line of /proc/PID/maps. */
static bool next_mapping(char **text, struct mapping *mapping) {
  char *line = strsep(text, "\n"), flags[5];
  if (!line || sscanf(line, "%" SCNx64 "-%" SCNx64 " %4s", &mapping->start, &mapping->end, flags) != 3)
    return false;
  mapping->protection =
      (flags[0] == 'r') * PROT_READ | (flags[1] == 'w') * PROT_WRITE | (flags[2] == 'x') * PROT_EXEC;
  mapping->is_stack = strstr(line, " [stack]");
  return true;
}

static void add_range(struct guard *guard, const struct watch *watch, const struct mapping *mapping) {
  struct guarded_range range = {first_page(watch) > mapping->start ? first_page(watch) : mapping->start,
                                MIN(pages_end(watch), mapping->end), mapping->protection,
                                watch->access == ACCESS_WRITE ? mapping->protection & ~PROT_WRITE
                                                              : PROT_NONE};
  if (range.start >= range.end || range.own == range.guarded) return;
  /* A stack grows with the protection of its lowest page. */
  guard->needs_steps |= mapping->is_stack && range.start == mapping->start;
  guard->ranges = reallocate(guard->ranges, (guard->count + 1) * sizeof range);
  /* The stricter ranges go last, so that they prevail where two overlap. */
  size_t index = range.guarded == PROT_NONE ? guard->count : 0;
  memmove(&guard->ranges[index + 1], &guard->ranges[index], (guard->count++ - index) * sizeof range);
  guard->ranges[index] = range;
}

/* Reads or sets the program's action for SIGSEGV, through some bytes borrowed from the thread's stack. */
static bool transfer_fault_action(struct thread *thread, bool setting) {
  struct space *space = thread->process->space;
  uint64_t *action = space->guard.fault_action, borrowed[COUNT(space->guard.fault_action)];
  uint64_t place = cpu_stack_pointer(thread->registers) - RED_ZONE - sizeof borrowed;
  if (memory_read(space, place, borrowed, sizeof borrowed) < sizeof borrowed) return false;
  if (setting) memory_write(space, place, action, sizeof borrowed);
  uint64_t arguments[6] = {SIGSEGV, setting ? place : 0, setting ? 0 : place, sizeof(uint64_t)};
  bool done = inject_call(thread, space->guard.call_site, SYS_rt_sigaction, arguments);
  if (done) memory_read(space, place, action, sizeof borrowed);
  memory_write(space, place, borrowed, sizeof borrowed);
  return done;
}

static bool wants_pages(const struct watch *watch) {
  return watch->access != ACCESS_EXECUTE && watch->mechanism != BY_REGISTERS;
}

static void plan(struct thread *thread) {
  struct space *space = thread->process->space;
  struct guard *guard = &space->guard;
  *guard = (struct guard){.ranges = guard->ranges, .planned = true, .turn = guard->turn};
  FOR_EACH(watch, watch, space->watches) {
    if (!wants_pages(watch)) continue;
    watch->mechanism = guard_can_cover(space, watch) ? BY_PAGES : BY_STEPS;
    guard->also_steps |= watch->mechanism == BY_STEPS;
  }
  struct buffer maps = {0};
  read_proc_file(thread->tid, "maps", &maps);
  struct mapping mapping;
  for (char *text = maps.bytes; next_mapping(&text, &mapping);) {
    FOR_EACH(watch, watch, space->watches) {
      if (wants_pages(watch) && watch->mechanism == BY_PAGES) add_range(guard, watch, &mapping);
    }
  }
  free(maps.bytes);
  guard->call_site = inject_find_site(thread);
  if (guard->count > 0 && !(guard->call_site && transfer_fault_action(thread, false)))
    guard->needs_steps = true;
}

bool guard_protect(struct thread *thread, uint64_t start, uint64_t end, int protection) {
  uint64_t arguments[6] = {start, end - start, (uint64_t)protection};
  return inject_call(thread, thread->process->space->guard.call_site, SYS_mprotect, arguments);
}

void guard_raise(struct thread *thread) {
  struct guard *guard = &thread->process->space->guard;
  if (guard->up || !inject_is_possible(thread)) return;
  if (!guard->planned) plan(thread);
  guard->up = !guard->needs_steps;
  for (size_t index = 0; guard->up && index < guard->count; index++) {
    const struct guarded_range *range = &guard->ranges[index];
    if (guard_protect(thread, range->start, range->end, range->guarded)) continue;
    guard->needs_steps = true;
    guard_lower(thread);
  }
}

void guard_lower(struct thread *thread) {
  struct guard *guard = &thread->process->space->guard;
  if (!guard->up || !inject_is_possible(thread)) return;
  for (size_t index = 0; index < guard->count; index++)
    guard_protect(thread, guard->ranges[index].start, guard->ranges[index].end, guard->ranges[index].own);
  if (guard->fault_action_lost) transfer_fault_action(thread, true);
  /* If the thread has died meanwhile, another must do it. */
  if (thread_is_stopped(thread)) guard->up = guard->fault_action_lost = false;
}

const struct guarded_range *guard_range_at(const struct space *space, uint64_t address) {
  for (size_t index = space->guard.up ? space->guard.count : 0; index-- > 0;) {
    const struct guarded_range *range = &space->guard.ranges[index];
    if (address >= range->start && address < range->end) return range;
  }
  return NULL;
}

bool guard_note_fault(struct thread *thread, const siginfo_t *info) {
  struct space *space = thread->process->space;
  uint64_t address = (uintptr_t)info->si_addr;
  if (info->si_signo != SIGSEGV || info->si_code != SEGV_ACCERR || !guard_range_at(space, address))
    return false;
  thread->fault = address;
  /* The kernel forces a fault on a program that blocks or ignores it, by unblocking it and dropping the
   * action. */
  if (thread->blocks_faults) thread_set_signal_mask(thread, thread_signal_mask(thread) | signal_bit(SIGSEGV));
  space->guard.fault_action_lost |=
      thread->blocks_faults || space->guard.fault_action[0] == (uintptr_t)SIG_IGN;
  return true;
}

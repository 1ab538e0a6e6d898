#include "patch.h"

#include "../watch/guard.h"
#include "../watch/inject.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>

enum { MOST_STRAYS_A_SECOND = 2000 };

static bool needs_rest;

static struct thread *injectable_thread(const struct space *space) {
  FOR_EACH(thread, thread, threads) {
    if (thread->process->space == space && inject_is_possible(thread) && !thread->vfork_child) return thread;
  }
  return NULL;
}

/* Maps or unmaps a patch's pages. */
static bool change_pages(struct thread *thread, const struct patch *patch, long call) {
  uint64_t first = patch->start & -(uint64_t)PAGE, flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE;
  uint64_t arguments[] = {
      first, patch->start + patch->length - first, PROT_READ | PROT_EXEC, flags, UINT64_MAX, 0};
  uint64_t site = thread && !inject_may_be_filtered(thread) ? inject_find_site(thread) : 0;
  long result;
  return site && inject_call_for(thread, site, call, arguments, &result) &&
         (uint64_t)result == (call == SYS_mmap ? first : 0);
}

static void discard(struct patch **place) {
  struct patch *patch = *place;
  *place = patch->next;
  free(patch->steps);
  free(patch);
}

static void disarm(struct space *space, struct patch *patch) {
  uint8_t present[CPU_JUMP_SIZE];
  /* The program may have unmapped the code meanwhile. */
  if (patch->armed && patch->has_jump &&
      memory_read_raw(space, patch->address, present, sizeof present) == sizeof present &&
      memcmp(present, patch->jump, sizeof present) == 0) {
    memcpy(present, patch->original, sizeof present);
    memcpy(present, cpu_breakpoint, CPU_BREAKPOINT_SIZE);
    memory_write_raw(space, patch->address, present, sizeof present);
  }
  patch->armed = false;
}

static void remove_spent(struct space *space) {
  for (struct patch **place = &space->patches; *place;) {
    if (!(*place)->spent) {
      place = &(*place)->next;
      continue;
    }
    disarm(space, *place);
    change_pages(injectable_thread(space), *place, SYS_munmap);
    discard(place);
  }
}

bool patch_insert(struct thread *thread, struct patch wanted, const void *code) {
  struct space *space = thread->process->space;
  patch_retire(space, wanted.address);
  remove_spent(space);
  if (cpu_has_shadow_stack(thread->tid) || !change_pages(thread, &wanted, SYS_mmap)) return false;
  if (!memory_write_raw(space, wanted.start, code, wanted.length)) {
    change_pages(thread, &wanted, SYS_munmap);
    return false;
  }
  wanted.next = space->patches;
  *(space->patches = allocate(sizeof wanted)) = wanted;
  return true;
}

void patch_retire(struct space *space, uint64_t address) {
  FOR_EACH(patch, patch, space->patches) patch->spent |= patch->address == address;
}

void patch_remove_all(struct space *space) {
  FOR_EACH(patch, patch, space->patches) patch->spent = true;
  remove_spent(space);
}

void patch_forget_all(struct space *space) {
  while (space->patches) discard(&space->patches);
}

void patch_copy_all(const struct space *parent, struct space *child) {
  FOR_EACH(patch, patch, parent->patches) {
    struct patch *copy = allocate(sizeof *copy);
    *copy = *patch;
    copy->next = child->patches;
    copy->steps = NULL;
    copy->step_count = 0;
    copy->spent = true;
    child->patches = copy;
  }
}

/* A watchpoint would see the condition's reads, and a step would go into the patch. */
static bool runs_freely(const struct space *space) {
  FOR_EACH(thread, thread, threads) {
    if (thread->process->space != space) continue;
    if (thread->state == RUNNING || thread->intent.kind == STEP || thread->trace_steps) return false;
  }
  return !space->watches;
}

/* The code must be what was copied, with no breakpoint in it but its own, and no other jump. */
static void arm(struct space *space, struct patch *patch) {
  const struct breakpoint *breakpoint = breakpoint_at(space, patch->address);
  uint8_t present[LONGEST_COVERED];
  if (!breakpoint || !breakpoint->planted || breakpoint->owners != OWNER_CLIENT ||
      memory_read_raw(space, patch->address, present, patch->covered) < patch->covered ||
      memcmp(present, cpu_breakpoint, CPU_BREAKPOINT_SIZE) != 0)
    return;
  memcpy(present, breakpoint->original, CPU_BREAKPOINT_SIZE);
  patch->armed = memcmp(present, patch->original, patch->covered) == 0 &&
                 (!patch->has_jump || memory_write_raw(space, patch->address, patch->jump, CPU_JUMP_SIZE));
}

void patches_arm(void) {
  FOR_EACH(process, process, processes) {
    FOR_EACH(patch, patch, process->space->patches) {
      if (!patch->armed && !patch->spent && runs_freely(process->space)) arm(process->space, patch);
    }
  }
}

static const struct patch_step *step_at(const struct patch *patch, uint64_t pc) {
  if (pc < patch->start || pc >= patch->start + patch->length) return NULL;
  const struct patch_step *step = NULL;
  for (size_t index = 0; index < patch->step_count && patch->steps[index].offset <= pc - patch->start;
       index++)
    step = &patch->steps[index];
  return step;
}

static bool is_testing(const struct patch *patch, uint64_t pc) {
  return pc - patch->start < patch->passage || pc - patch->start >= patch->trap;
}

static void put_back(struct thread *thread, const struct patch *patch) {
  const struct patch_step *step = step_at(patch, cpu_pc(thread->registers));
  uint64_t frame[CPU_PATCH_FRAME_WORDS] = {0};
  if (!step) return;
  if (step->frame != NOTHING_SAVED)
    memory_read_raw(thread->process->space, cpu_stack_pointer(thread->registers), frame, sizeof frame);
  cpu_leave_patch(thread->registers, frame, step->frame, step->stack, patch->address + step->resumes);
}

/* A thread whose hit has been dealt with must not be left at the breakpoint, or the hit would count twice. */
static void evacuate(struct thread *thread, const struct patch *patch) {
  for (;;) {
    uint64_t pc = cpu_pc(thread->registers);
    const struct patch_step *step = step_at(patch, pc);
    if (!step || step->resumes > 0 || is_testing(patch, pc) || !inject_step(thread)) break;
  }
  if (thread_is_stopped(thread)) put_back(thread, patch);
}

void patches_disarm(void) {
  needs_rest = false;
  FOR_EACH(process, process, processes) {
    FOR_EACH(patch, patch, process->space->patches) {
      if (!patch->armed) continue;
      FOR_EACH(thread, thread, threads) {
        if (thread->process->space == process->space && thread_is_stopped(thread)) evacuate(thread, patch);
      }
      disarm(process->space, patch);
    }
  }
}

bool patches_need_rest(void) { return needs_rest; }

static const struct patch *armed_at(const struct space *space, uint64_t address) {
  FOR_EACH(patch, patch, space->patches) {
    if (patch->armed && !patch->spent && patch->address == address) return patch;
  }
  return NULL;
}

bool patch_is_armed_at(const struct space *space, uint64_t address) { return armed_at(space, address); }

bool patch_pass(struct thread *thread) {
  const struct patch *patch = armed_at(thread->process->space, cpu_pc(thread->registers));
  if (patch) cpu_set_pc(thread->registers, patch->start + patch->passage);
  return patch;
}

/*
 * Where an instruction began under the jump, the jump's own bytes trap. So a thread that comes there, from a
 * signal handler or by a table of jumps, can be sent on to that instruction's copy.
 */
static bool redirect_stray(struct thread *thread, struct patch *patch, uint64_t address) {
  if (!patch->has_jump || address <= patch->address || address >= patch->address + CPU_JUMP_SIZE)
    return false;
  if (now_in_milliseconds() - patch->strays_since > 1000) {
    patch->strays_since = now_in_milliseconds();
    patch->strays = 0;
  }
  if (++patch->strays > MOST_STRAYS_A_SECOND) patch->spent = needs_rest = true;
  for (const struct patch_step *step = patch->steps; step < patch->steps + patch->step_count; step++) {
    if (patch->address + step->resumes != address) continue;
    cpu_set_pc(thread->registers, patch->start + step->offset);
    return true;
  }
  return false;
}

/* The kernel forces a fault on a thread that blocks it, by unblocking it. One that blocks the others blocked
 * all. */
static void block_again(const struct thread *thread, int signal) {
  uint64_t mask = thread_signal_mask(thread),
           others = signal_bit(SIGFPE) | signal_bit(SIGSYS) | signal_bit(SIGABRT);
  if ((mask & others) == others) thread_set_signal_mask(thread, mask | signal_bit(signal));
}

static enum patch_signal note_own_signal(struct thread *thread, struct patch *patch, siginfo_t *info) {
  uint64_t pc = cpu_pc(thread->registers);
  bool is_trap = info->si_signo == SIGTRAP;
  if ((is_trap || info->si_signo == SIGILL) &&
      redirect_stray(thread, patch, is_trap ? cpu_trapped_at(thread->registers) : pc)) {
    if (!is_trap) block_again(thread, SIGILL);
    return SIGNAL_IS_SERVED;
  }
  if (!step_at(patch, pc)) return SIGNAL_IS_PROGRAMS;
  put_back(thread, patch);
  /* A condition that faults is left to the bytecode, and then to the client, which says what is wrong. */
  if (is_testing(patch, pc)) {
    if (!is_trap) block_again(thread, info->si_signo);
    return SIGNAL_IS_HIT;
  }
  if ((uintptr_t)info->si_addr == pc) {
    info->si_addr = (void *)(uintptr_t)cpu_pc(thread->registers);
    ptrace(PTRACE_SETSIGINFO, thread->tid, NULL, info);
  }
  return SIGNAL_IS_PROGRAMS;
}

enum patch_signal patch_note_signal(struct thread *thread, siginfo_t *info) {
  enum patch_signal outcome = SIGNAL_IS_PROGRAMS;
  FOR_EACH(patch, patch, thread->process->space->patches) {
    if (!patch->armed || outcome != SIGNAL_IS_PROGRAMS) continue;
    if (signal_is_synchronous(info)) outcome = note_own_signal(thread, patch, info);
    else evacuate(thread, patch);
  }
  return outcome;
}

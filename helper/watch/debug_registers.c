#include "debug_registers.h"

#include <string.h>
#include <sys/ptrace.h>
#include <sys/wait.h>
#include <unistd.h>

/* Some virtual machines accept debug registers and never fire them, so a child of the helper tries one. */
static bool probe(void) {
  static volatile uint64_t bait;
  pid_t child = fork();
  if (child == 0) {
    if (ptrace(PTRACE_TRACEME, 0, NULL, NULL) == 0 && raise(SIGSTOP) == 0) bait = 1;
    _exit(0);
  }
  int status;
  if (child < 0 || waitpid(child, &status, 0) < 0 || !WIFSTOPPED(status)) return false;
  struct debug_slot slots[CPU_DEBUG_SLOTS] = {{(uintptr_t)&bait, sizeof bait, ACCESS_WRITE}};
  cpu_set_debug_slots(child, slots);
  ptrace(PTRACE_CONT, child, NULL, NULL);
  if (waitpid(child, &status, 0) < 0 || !WIFSTOPPED(status)) return false;
  bool fired = cpu_take_debug_hits(child) == 1;
  kill(child, SIGKILL);
  waitpid(child, &status, 0);
  return fired;
}

static bool registers_fire(void) {
  static bool probed, fire;
  if (!probed) fire = probe();
  probed = true;
  return fire;
}

/* Cuts a range into aligned pieces, from slot `used` on. Returns the new count, which is too high if they do
 * not fit. */
static size_t place(const struct watch *watch, struct debug_slot *slots, size_t used) {
  for (uint64_t at = watch->address, end = at + watch->length; at < end; used++) {
    if (used >= CPU_DEBUG_SLOTS) return CPU_DEBUG_SLOTS + 1;
    unsigned length = CPU_WIDEST_DEBUG_SLOT;
    while (at % length || length > end - at) length /= 2;
    slots[used] = (struct debug_slot){at, length, watch->access};
    at += length;
  }
  return used;
}

static size_t place_all(const struct space *space, struct debug_slot *slots) {
  size_t used = 0;
  FOR_EACH(watch, watch, space->watches) {
    if (watch->mechanism == BY_REGISTERS) used = place(watch, slots, used);
  }
  return used;
}

bool debug_registers_can_take(const struct space *space, const struct watch *watch) {
  struct debug_slot slots[CPU_DEBUG_SLOTS];
  return watch->address + watch->length <= CPU_DEBUG_ADDRESS_LIMIT &&
         place(watch, slots, place_all(space, slots)) <= CPU_DEBUG_SLOTS && registers_fire();
}

static void load(struct thread *thread, const struct debug_slot *slots) {
  if (memcmp(slots, thread->debug_slots, sizeof thread->debug_slots) == 0) return;
  cpu_set_debug_slots(thread->tid, slots);
  memcpy(thread->debug_slots, slots, sizeof thread->debug_slots);
}

void debug_registers_load(struct thread *thread) {
  struct space *space = thread->process->space;
  struct debug_slot slots[CPU_DEBUG_SLOTS] = {0};
  for (size_t index = place_all(space, slots); index-- > 0;) {
    if (slots[index].access == ACCESS_EXECUTE && !breakpoint_is_planted(space, slots[index].address))
      slots[index] = (struct debug_slot){0};
  }
  load(thread, slots);
}

void debug_registers_clear(struct thread *thread) { load(thread, (struct debug_slot[CPU_DEBUG_SLOTS]){0}); }

static void note_hit(struct thread *thread, const struct debug_slot *slot) {
  struct space *space = thread->process->space;
  if (slot->access == ACCESS_EXECUTE) {
    thread_set_event(thread, (struct event){.kind = EVENT_BREAKPOINT, .pc = slot->address});
    return;
  }
  FOR_EACH(watch, watch, space->watches) {
    if (watch->access != slot->access || !watch_overlaps(watch, slot->address, slot->length)) continue;
    /* The CPU cannot watch for reads alone: an access that changed the bytes was a write. */
    uint64_t changed;
    if (watch->access != ACCESS_READ || !watch_refresh(space, watch, &changed))
      watch_report(thread, watch, slot->address);
  }
}

bool debug_registers_note_trap(struct thread *thread) {
  bool any = false;
  for (size_t index = 0; index < CPU_DEBUG_SLOTS; index++) any |= thread->debug_slots[index].length > 0;
  unsigned hits = any ? cpu_take_debug_hits(thread->tid) : 0;
  for (size_t index = 0; index < CPU_DEBUG_SLOTS; index++) {
    if (hits >> index & 1 && thread->debug_slots[index].length) note_hit(thread, &thread->debug_slots[index]);
  }
  return hits != 0;
}

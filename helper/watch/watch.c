#include "watch.h"

#include "debug_registers.h"
#include "guard.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_WATCH = 1 << 28 };

struct watch *watch_find(const struct space *space, struct watch wanted) {
  FOR_EACH(watch, watch, space->watches) {
    if (watch->access == wanted.access && watch->address == wanted.address &&
        watch->length == wanted.length && watch->must_step == wanted.must_step)
      return watch;
  }
  return NULL;
}

static void add(struct space *space, struct watch model) {
  struct watch *watch = allocate(sizeof *watch);
  *watch = model;
  watch->next = space->watches;
  watch->contents = allocate(watch->length);
  watch->readable = memory_read(space, watch->address, watch->contents, watch->length);
  space->watches = watch;
  space->guard.planned = false;
}

static enum owner owner_of(const struct watch *watch) {
  return watch->mechanism == BY_REGISTERS ? OWNER_DEBUG_REGISTER : OWNER_HARDWARE_STAND_IN;
}

bool watch_insert(struct thread *thread, struct watch wanted) {
  struct space *space = thread->process->space;
  if (!wanted.length || wanted.length > LONGEST_WATCH || wanted.address + wanted.length < wanted.address)
    return false;
  if (watch_find(space, wanted)) return true;
  if (!wanted.must_step && debug_registers_can_take(space, &wanted)) wanted.mechanism = BY_REGISTERS;
  else wanted.mechanism = guard_can_cover(space, &wanted) ? BY_PAGES : BY_STEPS;
  if (wanted.access == ACCESS_EXECUTE) {
    if (!breakpoint_insert(space, wanted.address, owner_of(&wanted))) return false;
  } else if (wanted.mechanism == BY_STEPS && wanted.access != ACCESS_WRITE) {
    return false;
  }
  add(space, wanted);
  return true;
}

void watch_remove(struct space *space, struct watch wanted) {
  struct watch *watch = watch_find(space, wanted), **place = &space->watches;
  if (!watch) return;
  if (watch->access == ACCESS_EXECUTE) breakpoint_remove(space, watch->address, owner_of(watch));
  while (*place != watch) place = &(*place)->next;
  *place = watch->next;
  free(watch->contents);
  free(watch);
  space->guard.planned = false;
}

void watch_remove_all(struct space *space) {
  while (space->watches) watch_remove(space, *space->watches);
}

void watch_copy_all(const struct space *parent, struct space *child) {
  FOR_EACH(watch, watch, parent->watches) add(child, *watch);
}

bool watch_overlaps(const struct watch *watch, uint64_t address, uint64_t length) {
  return address < watch->address ? watch->address - address < length
                                  : address - watch->address < watch->length;
}

static bool is_in_software(const struct watch *watch) {
  return watch->access != ACCESS_EXECUTE && watch->mechanism != BY_REGISTERS;
}

bool watch_in_software(const struct space *space) {
  FOR_EACH(watch, watch, space->watches) {
    if (is_in_software(watch)) return true;
  }
  return false;
}

bool watch_refresh(struct space *space, struct watch *watch, uint64_t *changed) {
  static struct buffer scratch;
  scratch.length = 0;
  uint8_t *now = (uint8_t *)buffer_extend(&scratch, watch->length);
  size_t readable = memory_read(space, watch->address, now, watch->length), same = 0;
  if (readable == watch->readable && memcmp(now, watch->contents, readable) == 0) return false;
  while (same < MIN(readable, watch->readable) && now[same] == watch->contents[same]) same++;
  memcpy(watch->contents, now, readable);
  watch->readable = readable;
  *changed = watch->address + same;
  return true;
}

void watch_report(struct thread *thread, const struct watch *watch, uint64_t address) {
  /* A stop reply names one watchpoint. The client can tell a change for itself, but not a read. */
  if (thread->event.kind == EVENT_WATCH && thread->event.access != ACCESS_WRITE) return;
  thread_set_event(thread, (struct event){.kind = EVENT_WATCH,
                                          .access = watch->access,
                                          .address = address < watch->address ? watch->address : address});
}

bool watch_note_changes(struct thread *thread) {
  struct space *space = thread->process->space;
  uint64_t changed;
  FOR_EACH(watch, watch, space->watches) {
    if (is_in_software(watch) && watch_refresh(space, watch, &changed) && watch->access != ACCESS_READ)
      watch_report(thread, watch, changed);
  }
  return thread->event.kind == EVENT_WATCH;
}

bool watch_event_holds(const struct thread *thread) {
  FOR_EACH(watch, watch, thread->process->space->watches) {
    if (watch->access == thread->event.access && watch_overlaps(watch, thread->event.address, 1)) return true;
  }
  return false;
}

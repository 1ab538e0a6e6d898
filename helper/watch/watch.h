/* The watchpoints and hardware breakpoints of an address space. See docs/watchpoints.md. */
#pragma once

#include "../trace/inferior.h"

enum mechanism { BY_REGISTERS, BY_PAGES, BY_STEPS };

struct watch {
  struct watch *next;
  enum access access;
  uint64_t address, length;
  /* The client wants it stepped. */
  bool must_step;
  enum mechanism mechanism;
  /* The bytes as they were last seen, of which `readable` could be read. */
  uint8_t *contents;
  size_t readable;
};

bool watch_insert(struct thread *thread, struct watch wanted);
/* Both look for one with the same access and range. */
struct watch *watch_find(const struct space *space, struct watch wanted);
void watch_remove(struct space *space, struct watch wanted);
void watch_remove_all(struct space *space);
void watch_copy_all(const struct space *parent, struct space *child);

bool watch_overlaps(const struct watch *watch, uint64_t address, uint64_t length);
/* Whether any watchpoint does without the debug registers. */
bool watch_in_software(const struct space *space);
/* Reads the bytes again. If they differ, gives the address of the first that does. */
bool watch_refresh(struct space *space, struct watch *watch, uint64_t *changed);
void watch_report(struct thread *thread, const struct watch *watch, uint64_t address);
/* Gives a thread its event if memory that is watched in software has changed. */
bool watch_note_changes(struct thread *thread);
/* Whether the watchpoint of a kept event is still there. */
bool watch_event_holds(const struct thread *thread);

/*
 * Code that the client has written for a breakpoint that is passed often, in pages that are added to the
 * program. It holds a copy of the instructions at the breakpoint, through which a thread can pass while the
 * others run; and perhaps the condition, reached by a jump over the breakpoint. See docs/conditions.md.
 *
 * A patch is armed only while threads run freely. When they are stopped, none is in it and the jump is out.
 */
#pragma once

#include "inferior.h"

enum { LONGEST_COVERED = CPU_JUMP_SIZE + CPU_LONGEST_INSTRUCTION };

/* From `offset` in the code on: how a thread there is put back, `resumes` bytes after the breakpoint. */
struct patch_step {
  uint64_t offset, resumes, stack;
  enum patch_frame frame;
};

struct patch {
  struct patch *next;
  uint64_t address;
  /* Where the code is; and in it, the copied instructions, and the trap of a condition that holds. */
  uint64_t start, length, passage, trap;
  uint8_t original[LONGEST_COVERED], jump[CPU_JUMP_SIZE];
  size_t covered, step_count;
  struct patch_step *steps;
  bool has_jump, armed;
  /* It is never armed again, and only its pages are left to remove. */
  bool spent;
  /* How often threads have come into the middle of the jump, and since when. */
  unsigned strays;
  int64_t strays_since;
};

/* Takes over the steps if it succeeds. */
bool patch_insert(struct thread *thread, struct patch wanted, const void *code);
void patch_retire(struct space *space, uint64_t address);
/* Every thread of the space must be stopped. */
void patch_remove_all(struct space *space);
/* For a space that is gone. */
void patch_forget_all(struct space *space);
void patch_copy_all(const struct space *parent, struct space *child);

/* Arms those whose threads are all about to run freely. */
void patches_arm(void);
/* Every thread must be stopped. */
void patches_disarm(void);
/* One is doing more harm than good, and the threads are to be stopped so that it can be taken out. */
bool patches_need_rest(void);

/* Sends a thread that is at a breakpoint through its copied instructions. False if it has none. */
bool patch_pass(struct thread *thread);
bool patch_is_armed_at(const struct space *space, uint64_t address);

enum patch_signal { SIGNAL_IS_PROGRAMS, SIGNAL_IS_HIT, SIGNAL_IS_SERVED };

/* For every signal: says whether a patch has raised it, and takes the thread out of one if it is not served.
 */
enum patch_signal patch_note_signal(struct thread *thread, siginfo_t *info);

/* An address space, and the breakpoints in it. Processes that share memory share one. */
#pragma once

#include "../cpu.h"

/* A breakpoint stays for as long as anyone wants it. */
enum owner {
  OWNER_CLIENT = 1,
  OWNER_STEP_OVER = 2,
  /* The client's hardware breakpoints. One that has a debug register needs no instruction written. */
  OWNER_DEBUG_REGISTER = 4,
  OWNER_HARDWARE_STAND_IN = 8,
  OWNER_TRACE = 16,
};

struct breakpoint {
  uint64_t address;
  unsigned owners;
  /* Taken out for a moment, so that a thread can run what is under it. */
  bool lifted;
  bool planted;
  uint8_t original[CPU_BREAKPOINT_SIZE];
  /* Agent expressions, each after its length as a size_t. If there are any, one must hold for a hit to count.
   */
  struct buffer conditions;
  /* How often it has been reached; and how many hits are still to be ignored. */
  uint64_t passes, ignores;
  /* A hit only sends the values of some expressions, kept as the conditions are. A bit for each that is a
   * string. */
  bool prints;
  struct buffer printed;
  uint64_t printed_strings;
};

/* The page protection that serves watchpoints: see watch/guard.h. */
struct guard {
  struct guarded_range *ranges;
  size_t count;
  /* The rest has been worked out for the present watchpoints, mappings and threads. */
  bool planned;
  bool up;
  /* Stepping serves all of the watchpoints in its place; or some of them, beside it. */
  bool needs_steps, also_steps;
  uint64_t call_site;
  /* The program's action for SIGSEGV, in the kernel's layout, and whether a fault has reset it. */
  uint64_t fault_action[4];
  bool fault_action_lost;
  /* The thread that may step. */
  pid_t turn;
};

struct space {
  int users, file;
  /* In address order. */
  struct breakpoint *breakpoints;
  size_t count;
  /* How many untraced processes are running in this memory. No breakpoint is planted while there are any. */
  int guests;
  /* Some breakpoint is, or was, on a system call instruction. */
  bool covers_system_call;
  struct watch *watches;
  struct patch *patches;
  struct guard guard;
};

struct space *space_open(pid_t pid);
/* For a forked child, which has a copy of every planted breakpoint. */
struct space *space_copy(const struct space *parent, pid_t child);
struct space *space_share(struct space *space);
void space_release(struct space *space);
/* Every process that had this memory has died, whether or not that has been collected. */
bool space_is_gone(struct space *space);
void space_add_guests(struct space *space, int change);

/* Returns how many bytes were readable. Breakpoints do not show. */
size_t memory_read(struct space *space, uint64_t address, void *bytes, size_t length);
bool memory_write(struct space *space, uint64_t address, const void *bytes, size_t length);
/* These take no notice of breakpoints. */
size_t memory_read_raw(struct space *space, uint64_t address, void *bytes, size_t length);
bool memory_write_raw(struct space *space, uint64_t address, const void *bytes, size_t length);
/* Reads CPU_LONGEST_INSTRUCTION bytes, with zeros for those that are not there. */
void memory_read_code(struct space *space, uint64_t address, uint8_t *code);

bool breakpoint_insert(struct space *space, uint64_t address, enum owner owner);
void breakpoint_remove(struct space *space, uint64_t address, enum owner owner);
void breakpoint_remove_all(struct space *space);
void breakpoint_lift(struct space *space, uint64_t address, bool lifted);
bool breakpoint_is_planted(struct space *space, uint64_t address);
bool breakpoint_is_hardware(struct space *space, uint64_t address);
bool breakpoint_is_clients(struct space *space, uint64_t address);
/* NULL if there is none. It moves when another is inserted or removed. */
struct breakpoint *breakpoint_at(struct space *space, uint64_t address);
/* Every hit for which a condition holds is reported again. */
void breakpoint_drop_shortcuts(struct space *space, struct breakpoint *breakpoint);

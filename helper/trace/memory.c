#include "memory.h"

#include "../watch/watch.h"
#include "patch.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void free_bytecode(struct breakpoint *breakpoint) {
  free(breakpoint->conditions.bytes);
  free(breakpoint->printed.bytes);
}

struct space *space_open(pid_t pid) {
  struct space *space = allocate(sizeof *space);
  space->users = 1;
  /* The file stays tied to this memory, whichever threads end, and can write to read-only code. */
  space->file = open_proc_file(pid, "mem", O_RDWR);
  return space;
}

struct space *space_copy(const struct space *parent, pid_t child) {
  struct space *space = space_open(child);
  space->count = parent->count;
  space->breakpoints = allocate(parent->count * sizeof *space->breakpoints);
  for (size_t index = 0; index < parent->count; index++) {
    space->breakpoints[index] = parent->breakpoints[index];
    /* Without them every hit is reported, and the client decides. */
    space->breakpoints[index].conditions = space->breakpoints[index].printed = (struct buffer){0};
    breakpoint_drop_shortcuts(space, &space->breakpoints[index]);
  }
  space->covers_system_call = parent->covers_system_call;
  watch_copy_all(parent, space);
  patch_copy_all(parent, space);
  return space;
}

struct space *space_share(struct space *space) {
  space->users++;
  return space;
}

void space_release(struct space *space) {
  if (--space->users > 0) return;
  watch_remove_all(space);
  patch_forget_all(space);
  free(space->guard.ranges);
  if (space->file >= 0) close(space->file);
  while (space->count > 0) free_bytecode(&space->breakpoints[--space->count]);
  free(space->breakpoints);
  free(space);
}

size_t memory_read_raw(struct space *space, uint64_t address, void *bytes, size_t length) {
  ssize_t count = pread(space->file, bytes, length, (off_t)address);
  return count > 0 ? (size_t)count : 0;
}

/* Any address then reads as the end of the file, where a bad one gives an error. */
bool space_is_gone(struct space *space) { return pread(space->file, &(char){0}, 1, 0) == 0; }

bool memory_write_raw(struct space *space, uint64_t address, const void *bytes, size_t length) {
  return pwrite(space->file, bytes, length, (off_t)address) == (ssize_t)length;
}

/* The index of the first breakpoint that ends after `address`. */
static size_t first_reaching(const struct space *space, uint64_t address) {
  size_t low = 0, high = space->count;
  while (low < high) {
    size_t middle = (low + high) / 2;
    if (space->breakpoints[middle].address + CPU_BREAKPOINT_SIZE <= address) low = middle + 1;
    else high = middle;
  }
  return low;
}

struct breakpoint *breakpoint_at(struct space *space, uint64_t address) {
  size_t index = first_reaching(space, address);
  return index < space->count && space->breakpoints[index].address == address ? &space->breakpoints[index]
                                                                              : NULL;
}

size_t memory_read(struct space *space, uint64_t address, void *bytes, size_t length) {
  uint8_t *contents = bytes;
  length = memory_read_raw(space, address, bytes, length);
  for (size_t index = first_reaching(space, address); index < space->count; index++) {
    const struct breakpoint *breakpoint = &space->breakpoints[index];
    if (breakpoint->address >= address + length) break;
    for (size_t byte = 0; breakpoint->planted && byte < CPU_BREAKPOINT_SIZE; byte++) {
      uint64_t at = breakpoint->address + byte - address;
      if (at < length && contents[at] == cpu_breakpoint[byte]) contents[at] = breakpoint->original[byte];
    }
  }
  return length;
}

void memory_read_code(struct space *space, uint64_t address, uint8_t *code) {
  memset(code, 0, CPU_LONGEST_INSTRUCTION);
  memory_read(space, address, code, CPU_LONGEST_INSTRUCTION);
}

static void plant(struct space *space, struct breakpoint *breakpoint) {
  uint8_t code[CPU_LONGEST_INSTRUCTION];
  memory_read_code(space, breakpoint->address, code);
  memcpy(breakpoint->original, code, CPU_BREAKPOINT_SIZE);
  space->covers_system_call |= cpu_is_system_call(code);
  breakpoint->planted = breakpoint->owners == OWNER_DEBUG_REGISTER ||
                        memory_write_raw(space, breakpoint->address, cpu_breakpoint, CPU_BREAKPOINT_SIZE);
}

static void uproot(struct space *space, struct breakpoint *breakpoint) {
  /* The program may have rewritten the code, or mapped something else there. */
  uint8_t present[CPU_BREAKPOINT_SIZE];
  if (breakpoint->planted &&
      memory_read_raw(space, breakpoint->address, present, sizeof present) == sizeof present &&
      memcmp(present, cpu_breakpoint, sizeof present) == 0) {
    memory_write_raw(space, breakpoint->address, breakpoint->original, sizeof present);
  }
  breakpoint->planted = false;
}

static bool should_be_planted(const struct space *space, const struct breakpoint *breakpoint) {
  return breakpoint->owners && !breakpoint->lifted && space->guests == 0;
}

static void update(struct space *space, struct breakpoint *breakpoint) {
  if (should_be_planted(space, breakpoint)) plant(space, breakpoint);
  else uproot(space, breakpoint);
}

bool memory_write(struct space *space, uint64_t address, const void *bytes, size_t length) {
  size_t first = first_reaching(space, address), end = first;
  while (end < space->count && space->breakpoints[end].address < address + length) {
    uproot(space, &space->breakpoints[end++]);
  }
  bool written = length == 0 || memory_write_raw(space, address, bytes, length);
  for (size_t index = first; index < end; index++) update(space, &space->breakpoints[index]);
  return written;
}

void space_add_guests(struct space *space, int change) {
  space->guests += change;
  for (size_t index = 0; index < space->count; index++) update(space, &space->breakpoints[index]);
}

bool breakpoint_insert(struct space *space, uint64_t address, enum owner owner) {
  struct breakpoint *breakpoint = breakpoint_at(space, address);
  if (!breakpoint) {
    uint8_t code[CPU_BREAKPOINT_SIZE];
    if (memory_read_raw(space, address, code, sizeof code) < sizeof code) return false;
    size_t index = first_reaching(space, address);
    space->breakpoints = reallocate(space->breakpoints, (space->count + 1) * sizeof *breakpoint);
    breakpoint = &space->breakpoints[index];
    memmove(breakpoint + 1, breakpoint, (space->count++ - index) * sizeof *breakpoint);
    *breakpoint = (struct breakpoint){.address = address};
  }
  breakpoint->owners |= owner;
  update(space, breakpoint);
  if (breakpoint->planted || !should_be_planted(space, breakpoint)) return true;
  breakpoint_remove(space, address, owner);
  return false;
}

void breakpoint_remove(struct space *space, uint64_t address, enum owner owner) {
  struct breakpoint *breakpoint = breakpoint_at(space, address);
  if (!breakpoint) return;
  breakpoint->owners &= ~(unsigned)owner;
  if (owner == OWNER_CLIENT) breakpoint_drop_shortcuts(space, breakpoint);
  if (breakpoint->owners & ~(unsigned)OWNER_DEBUG_REGISTER) return;
  uproot(space, breakpoint);
  if (breakpoint->owners) {
    update(space, breakpoint);
    return;
  }
  free_bytecode(breakpoint);
  size_t index = (size_t)(breakpoint - space->breakpoints);
  memmove(breakpoint, breakpoint + 1, (--space->count - index) * sizeof *breakpoint);
}

void breakpoint_remove_all(struct space *space) {
  patch_remove_all(space);
  while (space->count > 0) {
    uproot(space, &space->breakpoints[--space->count]);
    free_bytecode(&space->breakpoints[space->count]);
  }
}

void breakpoint_lift(struct space *space, uint64_t address, bool lifted) {
  struct breakpoint *breakpoint = breakpoint_at(space, address);
  if (!breakpoint) return;
  breakpoint->lifted = lifted;
  update(space, breakpoint);
}

bool breakpoint_is_planted(struct space *space, uint64_t address) {
  const struct breakpoint *breakpoint = breakpoint_at(space, address);
  return breakpoint && breakpoint->planted;
}

bool breakpoint_is_clients(struct space *space, uint64_t address) {
  const struct breakpoint *breakpoint = breakpoint_at(space, address);
  return breakpoint && breakpoint->owners & ~(unsigned)(OWNER_STEP_OVER | OWNER_TRACE);
}

bool breakpoint_is_hardware(struct space *space, uint64_t address) {
  const struct breakpoint *breakpoint = breakpoint_at(space, address);
  return breakpoint && breakpoint->owners & (OWNER_DEBUG_REGISTER | OWNER_HARDWARE_STAND_IN);
}

void breakpoint_drop_shortcuts(struct space *space, struct breakpoint *breakpoint) {
  breakpoint->passes = breakpoint->ignores = 0;
  breakpoint->prints = false;
  patch_retire(space, breakpoint->address);
}

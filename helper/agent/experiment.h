/* A trace experiment: its tracepoints, state variables and status, and the frames that it has collected. */
#pragma once

#include "../trace/inferior.h"

/* Pieces of text or code. */
struct list {
  struct buffer *items;
  size_t count;
};

struct buffer *list_add(struct list *list);
void list_clear(struct list *list);

struct trace_action {
  struct trace_action *next;
  enum { COLLECT_REGISTERS, COLLECT_MEMORY, RUN_BYTECODE } kind;
  bool while_stepping;
  /* The register that `offset` counts from; any number that is no register's makes it an address. */
  uint64_t base, offset, length;
  struct buffer code;
};

struct tracepoint {
  struct tracepoint *next;
  uint64_t number, address, step_count, pass_count, hits, usage;
  bool enabled, has_stepping_actions;
  struct buffer condition;
  struct trace_action *actions;
  /* The lines that describe it to a client that asks. */
  struct list description;
};

struct state_variable {
  struct state_variable *next;
  uint64_t number, initial, value;
  struct buffer description;
};

/* `bytes` is as in a trace file: the tracepoint's number, a size, and blocks that begin with R, M or V. */
struct trace_frame {
  uint64_t pc, tracepoint;
  struct buffer bytes;
};

enum { FRAME_HEADER_SIZE = 6, DEFAULT_TRACE_BUFFER_SIZE = 5 << 20, LARGEST_TRACE_BUFFER = 1 << 30 };

extern struct experiment {
  struct tracepoint *tracepoints;
  struct state_variable *variables;
  /* Set while it runs. */
  struct space *space;
  bool started, circular;
  /* How many registers an R block has. */
  size_t register_count;
  /* Why it stopped, as in a status reply; and the notes, in hexadecimal. */
  struct buffer reason, user, notes, stop_note;
  uint64_t start_time, stop_time;
  /* The frames are those from `first` up to `created`, counted round a ring of `capacity`. */
  struct trace_frame *ring;
  size_t capacity, first, created, size, used;
} experiment;

void experiment_reset(void);
bool experiment_start(struct space *space);
/* `reason` is a status reply's word for it; `detail` may be NULL. */
void experiment_stop(const char *reason, const char *detail, uint64_t tracepoint);
/* Stops it if no process is left in its memory. */
void experiment_notice_end(void);
bool tracepoint_enable(struct tracepoint *tracepoint, bool enabled);
struct state_variable *state_variable_find(uint64_t number);

void experiment_drop_frames(void);
/* Takes over the frame's bytes. False if there is no room. */
bool experiment_add_frame(struct trace_frame frame);
/* Counted from the oldest that is kept. NULL past the last. */
const struct trace_frame *experiment_frame(size_t number);

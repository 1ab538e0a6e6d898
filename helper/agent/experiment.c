#include "experiment.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

struct experiment experiment = {.size = DEFAULT_TRACE_BUFFER_SIZE};

struct buffer *list_add(struct list *list) {
  list->items = reallocate(list->items, (list->count + 1) * sizeof *list->items);
  list->items[list->count] = (struct buffer){0};
  return &list->items[list->count++];
}

void list_clear(struct list *list) {
  while (list->count > 0) free(list->items[--list->count].bytes);
  free(list->items);
  list->items = NULL;
}

static uint64_t now_in_microseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  return (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000;
}

static void drop_oldest_frame(void) {
  struct buffer *bytes = &experiment.ring[experiment.first++ % experiment.capacity].bytes;
  experiment.used -= bytes->length;
  free(bytes->bytes);
}

void experiment_drop_frames(void) {
  while (experiment.first < experiment.created) drop_oldest_frame();
  experiment.first = experiment.created = 0;
}

static void grow_ring(void) {
  size_t capacity = experiment.capacity ? 2 * experiment.capacity : 64;
  struct trace_frame *ring = allocate(capacity * sizeof *ring);
  for (size_t index = experiment.first; index < experiment.created; index++)
    ring[index % capacity] = experiment.ring[index % experiment.capacity];
  free(experiment.ring);
  experiment.ring = ring;
  experiment.capacity = capacity;
}

bool experiment_add_frame(struct trace_frame frame) {
  size_t length = frame.bytes.length;
  if (length + (experiment.circular ? 0 : experiment.used) > experiment.size) {
    free(frame.bytes.bytes);
    return false;
  }
  while (experiment.used + length > experiment.size) drop_oldest_frame();
  if (experiment.created - experiment.first == experiment.capacity) grow_ring();
  frame.bytes.bytes = reallocate(frame.bytes.bytes, frame.bytes.capacity = length + 1);
  experiment.ring[experiment.created++ % experiment.capacity] = frame;
  experiment.used += length;
  return true;
}

const struct trace_frame *experiment_frame(size_t number) {
  if (number >= experiment.created - experiment.first) return NULL;
  return &experiment.ring[(experiment.first + number) % experiment.capacity];
}

struct state_variable *state_variable_find(uint64_t number) {
  FOR_EACH(state_variable, variable, experiment.variables) {
    if (variable->number == number) return variable;
  }
  return NULL;
}

bool tracepoint_enable(struct tracepoint *tracepoint, bool enabled) {
  tracepoint->enabled = enabled;
  return !enabled || !experiment.space ||
         breakpoint_insert(experiment.space, tracepoint->address, OWNER_TRACE);
}

bool experiment_start(struct space *space) {
  experiment_stop("tstop", NULL, 0);
  experiment_drop_frames();
  experiment.space = space_share(space);
  experiment.started = true;
  experiment.start_time = now_in_microseconds();
  experiment.stop_time = 0;
  FOR_EACH(state_variable, variable, experiment.variables) variable->value = variable->initial;
  /* A thread that stands at a tracepoint has already come to it. */
  FOR_EACH(thread, thread, threads) thread->traced_pc = cpu_pc(thread->registers);
  FOR_EACH(tracepoint, tracepoint, experiment.tracepoints) {
    tracepoint->hits = tracepoint->usage = 0;
    if (tracepoint_enable(tracepoint, tracepoint->enabled)) continue;
    experiment_stop("terror", "cannot insert a tracepoint", tracepoint->number);
    return false;
  }
  return true;
}

void experiment_stop(const char *reason, const char *detail, uint64_t number) {
  if (!experiment.space) return;
  FOR_EACH(thread, thread, threads) thread->trace_steps = 0;
  FOR_EACH(tracepoint, tracepoint, experiment.tracepoints)
    breakpoint_remove(experiment.space, tracepoint->address, OWNER_TRACE);
  space_release(experiment.space);
  experiment.space = NULL;
  experiment.stop_time = now_in_microseconds();
  experiment.reason.length = 0;
  buffer_format(&experiment.reason, "%s:", reason);
  for (const char *at = detail; at && *at; at++) buffer_format(&experiment.reason, "%02x", *at);
  buffer_format(&experiment.reason, "%s%llx", detail ? ":" : "", (unsigned long long)number);
}

void experiment_notice_end(void) {
  FOR_EACH(process, process, processes) {
    if (process->space == experiment.space) return;
  }
  experiment_stop("terror", "the program has gone", 0);
}

static void free_tracepoint(struct tracepoint *tracepoint) {
  for (struct trace_action *action; (action = tracepoint->actions); free(action)) {
    tracepoint->actions = action->next;
    free(action->code.bytes);
  }
  free(tracepoint->condition.bytes);
  list_clear(&tracepoint->description);
  free(tracepoint);
}

void experiment_reset(void) {
  experiment_stop("tstop", NULL, 0);
  experiment_drop_frames();
  experiment.started = false;
  for (struct tracepoint *each; (each = experiment.tracepoints); free_tracepoint(each))
    experiment.tracepoints = each->next;
  for (struct state_variable *each; (each = experiment.variables); free(each)) {
    experiment.variables = each->next;
    free(each->description.bytes);
  }
}

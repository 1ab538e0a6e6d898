#include "hits.h"

#include "../protocol/encoding.h"
#include "../trace/patch.h"
#include "bytecode.h"
#include "experiment.h"
#include "shortcuts.h"

#include <stdlib.h>
#include <string.h>

enum { LARGEST_BLOCK = UINT16_MAX, LONGEST_STRING = 256, HOT = 256 };

bool hits_report_hot;

struct visit {
  struct thread *thread;
  /* The frame being made, if any. */
  struct buffer *frame;
};

static bool read_register(void *context, unsigned number, uint64_t *value) {
  const struct visit *visit = context;
  uint8_t bytes[CPU_LARGEST_REGISTER] = {0};
  if (number >= cpu_register_count() || !registers_read(visit->thread->registers, number, bytes))
    return false;
  memcpy(value, bytes, sizeof *value);
  return true;
}

static bool read_memory(void *context, uint64_t address, void *bytes, size_t length) {
  const struct visit *visit = context;
  return memory_read(visit->thread->process->space, address, bytes, length) == length;
}

static bool get_variable(UNUSED void *context, unsigned number, uint64_t *value) {
  const struct state_variable *variable = state_variable_find(number);
  if (variable) *value = variable->value;
  return variable;
}

static bool set_variable(UNUSED void *context, unsigned number, uint64_t value) {
  struct state_variable *variable = state_variable_find(number);
  if (variable) variable->value = value;
  return variable;
}

/* What cannot be read is left out, and so shows as unavailable. */
static bool record_memory(void *context, uint64_t address, uint64_t length, bool string) {
  static char bytes[LARGEST_BLOCK];
  const struct visit *visit = context;
  while (visit->frame && length > 0 && visit->frame->length <= experiment.size) {
    uint16_t size =
        (uint16_t)memory_read(visit->thread->process->space, address, bytes, MIN(length, sizeof bytes));
    const char *zero = string ? memchr(bytes, 0, size) : NULL;
    if (zero) length = size = (uint16_t)(zero - bytes + 1);
    if (size == 0) break;
    buffer_text(visit->frame, "M");
    buffer_append(visit->frame, &address, sizeof address);
    buffer_append(visit->frame, &size, sizeof size);
    buffer_append(visit->frame, bytes, size);
    address += size;
    length -= size;
  }
  return true;
}

static bool record_variable(void *context, unsigned number) {
  const struct visit *visit = context;
  uint64_t value;
  if (!get_variable(context, number, &value)) return false;
  if (!visit->frame || visit->frame->length > experiment.size) return true;
  buffer_text(visit->frame, "V");
  buffer_append(visit->frame, &(uint32_t){number}, sizeof(uint32_t));
  buffer_append(visit->frame, &value, sizeof value);
  return true;
}

static void record_registers(const struct visit *visit) {
  buffer_text(visit->frame, "R");
  for (size_t number = 0; number < experiment.register_count; number++) {
    uint8_t bytes[CPU_LARGEST_REGISTER] = {0};
    registers_read(visit->thread->registers, number, bytes);
    buffer_append(visit->frame, bytes, cpu_register_size(number));
  }
}

static enum agent_outcome run(struct visit *visit, const void *code, size_t length, uint64_t *result) {
  struct agent_machine machine = {visit,        read_register, read_memory,    get_variable,
                                  set_variable, record_memory, record_variable};
  return agent_run(code, length, &machine, result);
}

/* A null pointer on the way to a datum costs that datum, and the experiment goes on. */
static enum agent_outcome perform(struct visit *visit, const struct trace_action *action) {
  uint64_t value = 0;
  if (action->kind == RUN_BYTECODE) {
    enum agent_outcome outcome = run(visit, action->code.bytes, action->code.length, &value);
    return outcome == AGENT_EMPTY || outcome == AGENT_FAULT ? AGENT_DONE : outcome;
  }
  if (action->kind == COLLECT_REGISTERS) {
    record_registers(visit);
  } else {
    if (action->base < cpu_register_count()) read_register(visit, (unsigned)action->base, &value);
    record_memory(visit, value + action->offset, action->length, false);
  }
  return AGENT_DONE;
}

/* Why the experiment is to end, once every thread has stopped. */
static struct ending {
  const char *reason, *detail;
  uint64_t tracepoint;
} ending;

static void collect(struct thread *thread, struct tracepoint *tracepoint, bool stepping) {
  struct trace_frame frame = {.pc = cpu_pc(thread->registers), .tracepoint = tracepoint->number};
  struct visit visit = {thread, &frame.bytes};
  buffer_extend(&frame.bytes, FRAME_HEADER_SIZE);
  FOR_EACH(trace_action, action, tracepoint->actions) {
    enum agent_outcome outcome = action->while_stepping == stepping ? perform(&visit, action) : AGENT_DONE;
    if (outcome != AGENT_DONE)
      ending = (struct ending){"terror", agent_describe(outcome), tracepoint->number};
  }
  memcpy(frame.bytes.bytes, &(uint16_t){(uint16_t)tracepoint->number}, 2);
  memcpy(frame.bytes.bytes + 2, &(uint32_t){(uint32_t)(frame.bytes.length - FRAME_HEADER_SIZE)}, 4);
  if (experiment_add_frame(frame)) tracepoint->usage += frame.bytes.length;
  else ending = (struct ending){"tfull", NULL, 0};
  if (!ending.reason && !thread->trace_steps && tracepoint->pass_count &&
      tracepoint->hits >= tracepoint->pass_count)
    ending = (struct ending){"tpasscount", NULL, tracepoint->number};
}

static void visit_tracepoint(struct thread *thread, struct tracepoint *tracepoint) {
  const struct buffer *condition = &tracepoint->condition;
  uint64_t holds = 1;
  enum agent_outcome outcome =
      condition->length ? run(&(struct visit){thread, NULL}, condition->bytes, condition->length, &holds)
                        : AGENT_DONE;
  if (outcome != AGENT_DONE) ending = (struct ending){"terror", agent_describe(outcome), tracepoint->number};
  if (outcome != AGENT_DONE || !holds) return;
  tracepoint->hits++;
  if (tracepoint->step_count) {
    thread->stepping_for = tracepoint;
    thread->trace_steps = tracepoint->step_count;
  }
  collect(thread, tracepoint, false);
}

static void end_if_due(void) {
  if (ending.reason) experiment_stop(ending.reason, ending.detail, ending.tracepoint);
  ending.reason = NULL;
}

void hits_collect(struct thread *thread, uint64_t pc) {
  if (thread->process->space == experiment.space && thread->traced_pc != pc) {
    thread->traced_pc = pc;
    FOR_EACH(tracepoint, tracepoint, experiment.tracepoints) {
      if (tracepoint->address == pc && tracepoint->enabled && !ending.reason)
        visit_tracepoint(thread, tracepoint);
    }
  }
  end_if_due();
}

void hits_note_step(struct thread *thread) {
  if (!thread->trace_steps) return;
  thread->trace_steps--;
  if (!ending.reason) collect(thread, thread->stepping_for, true);
}

/* Runs the expression at `*at` in a list, and moves past it. */
static bool run_next(struct thread *thread, const struct buffer *list, size_t *at, uint64_t *value) {
  size_t length;
  memcpy(&length, list->bytes + *at, sizeof length);
  *at += sizeof length + length;
  return run(&(struct visit){thread, NULL}, list->bytes + *at - length, length, value) == AGENT_DONE;
}

enum verdict { MISSED, HELD, FAILED };

static enum verdict test_conditions(struct thread *thread, const struct buffer *conditions) {
  uint64_t holds = conditions->length == 0;
  for (size_t at = 0; at < conditions->length && !holds;) {
    if (!run_next(thread, conditions, &at, &holds)) return FAILED;
  }
  return holds ? HELD : MISSED;
}

static bool put_string(struct thread *thread, uint64_t address, struct buffer *values) {
  char text[LONGEST_STRING];
  const char *end = memchr(text, 0, memory_read(thread->process->space, address, text, sizeof text));
  if (end) put_hex(values, text, (size_t)(end - text));
  return end;
}

/* False if some value cannot be had. */
static bool send_values(struct thread *thread, const struct breakpoint *breakpoint) {
  static struct buffer values;
  values.length = 0;
  uint64_t strings = breakpoint->printed_strings, value;
  for (size_t at = 0; at < breakpoint->printed.length; strings >>= 1) {
    if (!run_next(thread, &breakpoint->printed, &at, &value)) return false;
    if (!(strings & 1)) buffer_format(&values, "%llx", (unsigned long long)value);
    else if (!put_string(thread, value, &values)) return false;
    buffer_text(&values, ",");
  }
  buffer_text(&values, ";");
  shortcuts_note(thread, breakpoint->address, &values);
  return true;
}

/* It is said ever more rarely, in case the client can do nothing about it. */
static bool is_hot(struct space *space, struct breakpoint *breakpoint) {
  uint64_t count = ++breakpoint->passes;
  bool is_due = count >= HOT && (count & (count - 1)) == 0;
  return is_due && hits_report_hot && !patch_is_armed_at(space, breakpoint->address);
}

/* If not, the hit has been dealt with. Whatever fails here is left to the client, which says what is wrong.
 */
static bool client_wants(struct thread *thread, uint64_t pc) {
  struct space *space = thread->process->space;
  if (!breakpoint_is_clients(space, pc)) return false;
  if (thread->intent.kind == STEP || breakpoint_is_hardware(space, pc)) return true;
  struct breakpoint *breakpoint = breakpoint_at(space, pc);
  if ((thread->event.is_hot |= is_hot(space, breakpoint))) return true;
  enum verdict verdict = test_conditions(thread, &breakpoint->conditions);
  if (verdict != HELD) return verdict == FAILED;
  if (breakpoint->ignores == 0) return !breakpoint->prints || !send_values(thread, breakpoint);
  breakpoint->ignores--;
  shortcuts_note(thread, pc, NULL);
  return false;
}

bool hits_pass_at_once(struct thread *thread) {
  uint64_t pc = cpu_pc(thread->registers);
  thread->event.is_hot = false;
  return patch_is_armed_at(thread->process->space, pc) && !client_wants(thread, pc) && patch_pass(thread);
}

void hits_pass_quiet(bool (*applies)(const struct thread *thread)) {
  FOR_EACH(thread, thread, threads) {
    if (thread->event.kind != EVENT_BREAKPOINT || !applies(thread)) continue;
    hits_collect(thread, thread->event.pc);
    if (client_wants(thread, thread->event.pc)) continue;
    thread->event.kind = EVENT_NONE;
    thread->intent.step_over = true;
  }
  end_if_due();
}

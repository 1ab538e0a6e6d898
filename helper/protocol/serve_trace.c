/* Packets that define, run and describe a trace experiment. */
#include "../agent/experiment.h"
#include "packets.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

void scan_bytecode(struct scanner *in, struct buffer *out) {
  uint64_t length = scan_number(in);
  scan_expect(in, ",");
  if (in->failed || length > (size_t)(in->end - in->at) / 2) {
    in->failed = true;
    return;
  }
  struct scanner digits = {in->at, in->at + 2 * length, false};
  scan_hex(&digits, out);
  in->failed |= !scan_done(&digits);
  in->at = digits.end;
}

static uint64_t scan_field(struct scanner *in) {
  uint64_t number = scan_number(in);
  scan_expect(in, ":");
  return number;
}

/* Reads "NUMBER:ADDRESS". */
static struct tracepoint *scan_tracepoint(struct scanner *in) {
  uint64_t number = scan_field(in), address = scan_number(in);
  FOR_EACH(tracepoint, each, experiment.tracepoints) {
    if (!in->failed && each->number == number && each->address == address) return each;
  }
  return NULL;
}

static void describe(struct tracepoint *tracepoint, char letter, const char *start, const char *end) {
  struct buffer *line = list_add(&tracepoint->description);
  buffer_append(line, &letter, 1);
  buffer_append(line, start, (size_t)(end - start));
}

static enum outcome initialise(UNUSED struct scanner *in, UNUSED struct buffer *reply) {
  trace_frame_deselect();
  experiment_reset();
  return REPLY_OK;
}

static enum outcome define_tracepoint(struct scanner *in, UNUSED struct buffer *reply) {
  const char *start = in->at;
  struct tracepoint made = {0};
  made.number = scan_field(in);
  made.address = scan_field(in);
  made.enabled = scan_accept(in, "E:");
  if (!made.enabled) scan_expect(in, "D:");
  made.step_count = scan_field(in);
  made.pass_count = scan_number(in);
  if (scan_accept(in, ":X")) scan_bytecode(in, &made.condition);
  const char *end = in->at;
  scan_accept(in, "-");
  /* A frame has 16 bits for the number, and zero ends a file. */
  if (!scan_done(in) || made.number == 0 || made.number > INT16_MAX) {
    free(made.condition.bytes);
    return REPLY_ERROR;
  }
  describe(&made, 'T', start, end);
  struct tracepoint **last = &experiment.tracepoints;
  while (*last) last = &(*last)->next;
  *last = memcpy(allocate(sizeof made), &made, sizeof made);
  return tracepoint_enable(*last, made.enabled) ? REPLY_OK : REPLY_ERROR;
}

static struct trace_action scan_trace_action(struct scanner *in) {
  struct trace_action action = {.kind = RUN_BYTECODE};
  if (scan_accept(in, "R")) {
    /* All registers are collected, whichever the mask names. */
    action.kind = COLLECT_REGISTERS;
    while (in->at < in->end && hex_digit(*in->at) >= 0) in->at++;
  } else if (scan_accept(in, "M")) {
    action.kind = COLLECT_MEMORY;
    action.base = scan_accept(in, "-1") ? UINT64_MAX : scan_number(in);
    scan_expect(in, ",");
    action.offset = scan_number(in);
    scan_expect(in, ",");
    action.length = scan_number(in);
  } else {
    scan_expect(in, "X");
    scan_bytecode(in, &action.code);
  }
  return action;
}

static enum outcome add_actions(struct scanner *in, UNUSED struct buffer *reply) {
  const char *start = in->at;
  struct tracepoint *tracepoint = scan_tracepoint(in);
  scan_expect(in, ":");
  if (!tracepoint) return REPLY_ERROR;
  int head = (int)(in->at - start);
  tracepoint->has_stepping_actions |= scan_accept(in, "S");
  struct trace_action **last = &tracepoint->actions;
  while (*last) last = &(*last)->next;
  for (; in->at < in->end && !scan_accept(in, "-"); last = &(*last)->next) {
    const char *text = in->at;
    struct trace_action action = scan_trace_action(in);
    if (in->failed) {
      free(action.code.bytes);
      return REPLY_ERROR;
    }
    action.while_stepping = tracepoint->has_stepping_actions;
    *last = memcpy(allocate(sizeof action), &action, sizeof action);
    buffer_format(list_add(&tracepoint->description), "%c%.*s%.*s", action.while_stepping ? 'S' : 'A', head,
                  start, (int)(in->at - text), text);
  }
  return scan_done(in) ? REPLY_OK : REPLY_ERROR;
}

static enum outcome add_source(struct scanner *in, UNUSED struct buffer *reply) {
  const char *start = in->at;
  struct tracepoint *tracepoint = scan_tracepoint(in);
  if (tracepoint) describe(tracepoint, 'Z', start, in->end);
  return tracepoint ? REPLY_OK : REPLY_ERROR;
}

static enum outcome define_variable(struct scanner *in, UNUSED struct buffer *reply) {
  const char *start = in->at;
  uint64_t number = scan_field(in), initial = scan_number(in);
  if (in->failed || state_variable_find(number)) return REPLY_ERROR;
  struct state_variable *variable = allocate(sizeof *variable);
  *variable = (struct state_variable){experiment.variables, number, initial, initial, {0}};
  buffer_append(&variable->description, start, (size_t)(in->end - start));
  experiment.variables = variable;
  return REPLY_OK;
}

static enum outcome switch_tracepoint(struct scanner *in, bool enabled) {
  struct tracepoint *tracepoint = scan_tracepoint(in);
  return tracepoint && tracepoint_enable(tracepoint, enabled) ? REPLY_OK : REPLY_ERROR;
}

static enum outcome enable(struct scanner *in, UNUSED struct buffer *reply) {
  return switch_tracepoint(in, true);
}
static enum outcome disable(struct scanner *in, UNUSED struct buffer *reply) {
  return switch_tracepoint(in, false);
}

static enum outcome start(UNUSED struct scanner *in, UNUSED struct buffer *reply) {
  const struct thread *thread = selected_thread();
  trace_frame_deselect();
  /* gdb takes a block of registers to be as long as the reply to `g`. */
  experiment.register_count = session.gander ? cpu_register_count() : cpu_general_register_count();
  return thread && experiment_start(thread->process->space) ? REPLY_OK : REPLY_ERROR;
}

static enum outcome stop(UNUSED struct scanner *in, UNUSED struct buffer *reply) {
  experiment_stop("tstop", NULL, 0);
  return REPLY_OK;
}

static enum outcome set_size(struct scanner *in, UNUSED struct buffer *reply) {
  uint64_t size = scan_accept(in, "-1") ? DEFAULT_TRACE_BUFFER_SIZE : scan_number(in);
  if (!scan_done(in) || size > LARGEST_TRACE_BUFFER || (experiment.space && size != experiment.size))
    return REPLY_ERROR;
  if (size < experiment.used) experiment_drop_frames();
  experiment.size = size;
  return REPLY_OK;
}

static enum outcome set_circular(struct scanner *in, UNUSED struct buffer *reply) {
  experiment.circular = scan_number(in);
  return scan_done(in) ? REPLY_OK : REPLY_ERROR;
}

static enum outcome set_notes(struct scanner *in, UNUSED struct buffer *reply) {
  while (in->at < in->end) {
    struct buffer *note = scan_accept(in, "user:")    ? &experiment.user
                          : scan_accept(in, "notes:") ? &experiment.notes
                          : scan_accept(in, "tstop:") ? &experiment.stop_note
                                                      : NULL;
    if (!note) return REPLY_ERROR;
    note->length = 0;
    while (in->at < in->end && hex_digit(*in->at) >= 0) buffer_append(note, in->at++, 1);
    scan_accept(in, ";");
  }
  return REPLY_OK;
}

static const char *text_of(const struct buffer *buffer) { return buffer->length ? buffer->bytes : ""; }

static enum outcome status(UNUSED struct scanner *in, struct buffer *reply) {
  experiment_notice_end();
  if (experiment.space || !experiment.started)
    buffer_format(reply, "T%d;tnotrun:0", experiment.space != NULL);
  else if (strcmp(experiment.reason.bytes, "tstop:0") == 0)
    buffer_format(reply, "T0;tstop:%s:0", text_of(&experiment.stop_note));
  else buffer_format(reply, "T0;%s", experiment.reason.bytes);
  buffer_format(reply, ";tframes:%zx;tcreated:%zx;tfree:%zx;tsize:%zx;circular:%d;disconn:0",
                experiment.created - experiment.first, experiment.created, experiment.size - experiment.used,
                experiment.size, experiment.circular);
  buffer_format(reply,
                ";starttime:%" PRIx64 ";stoptime:%" PRIx64 ";username:%s;notes:%s:", experiment.start_time,
                experiment.stop_time, text_of(&experiment.user), text_of(&experiment.notes));
  return REPLIED;
}

static enum outcome tracepoint_status(struct scanner *in, struct buffer *reply) {
  const struct tracepoint *tracepoint = scan_tracepoint(in);
  if (!tracepoint) return REPLY_ERROR;
  buffer_format(reply, "V%" PRIx64 ":%" PRIx64, tracepoint->hits, tracepoint->usage);
  return REPLIED;
}

/* How many lines of the present listing have been sent. */
static size_t listed;

static enum outcome next_tracepoint_line(UNUSED struct scanner *in, struct buffer *reply) {
  size_t index = listed++;
  FOR_EACH(tracepoint, each, experiment.tracepoints) {
    if (index < each->description.count) {
      buffer_text(reply, each->description.items[index].bytes);
      return REPLIED;
    }
    index -= each->description.count;
  }
  buffer_text(reply, "l");
  return REPLIED;
}

static enum outcome next_variable_line(UNUSED struct scanner *in, struct buffer *reply) {
  const struct state_variable *variable = experiment.variables;
  for (size_t skip = listed++; variable && skip > 0; skip--) variable = variable->next;
  buffer_text(reply, variable ? variable->description.bytes : "l");
  return REPLIED;
}

static enum outcome first_tracepoint_line(struct scanner *in, struct buffer *reply) {
  listed = 0;
  return next_tracepoint_line(in, reply);
}

static enum outcome first_variable_line(struct scanner *in, struct buffer *reply) {
  listed = 0;
  return next_variable_line(in, reply);
}

const struct packet trace_packets[] = {
    {"QTinit", initialise},
    {"QTDP:-", add_actions},
    {"QTDP:", define_tracepoint},
    {"QTDPsrc:", add_source},
    {"QTDV:", define_variable},
    {"QTEnable:", enable},
    {"QTDisable:", disable},
    {"QTStart", start},
    {"QTStop", stop},
    {"QTBuffer:size:", set_size},
    {"QTBuffer:circular:", set_circular},
    {"QTNotes:", set_notes},
    {"qTStatus", status},
    {"qTP:", tracepoint_status},
    {"qTfP", first_tracepoint_line},
    {"qTsP", next_tracepoint_line},
    {"qTfV", first_variable_line},
    {"qTsV", next_variable_line},
    {NULL, NULL},
};

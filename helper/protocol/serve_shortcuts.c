/* Packets that let the helper, or the program itself, deal with a breakpoint that is passed often. */
#include "../trace/patch.h"
#include "packets.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_STEPS = 64, LONGEST_CODE = 1 << 15 };

static struct breakpoint *scan_breakpoint(struct scanner *in) {
  const struct thread *thread = selected_thread();
  uint64_t address = scan_number(in);
  return thread ? breakpoint_at(thread->process->space, address) : NULL;
}

static enum outcome set_ignores(struct scanner *in, UNUSED struct buffer *reply) {
  struct breakpoint *breakpoint = scan_breakpoint(in);
  scan_expect(in, ",");
  uint64_t count = scan_number(in);
  if (!breakpoint || !scan_done(in)) return REPLY_ERROR;
  breakpoint->ignores = count;
  return REPLY_OK;
}

static enum outcome set_printing(struct scanner *in, UNUSED struct buffer *reply) {
  struct breakpoint *breakpoint = scan_breakpoint(in);
  if (!breakpoint) return REPLY_ERROR;
  bool wanted = scan_accept(in, ",");
  breakpoint->printed_strings = wanted ? scan_number(in) : 0;
  scan_bytecode_list(in, &breakpoint->printed);
  breakpoint->prints = wanted && scan_done(in);
  return scan_done(in) ? REPLY_OK : REPLY_ERROR;
}

static uint64_t scan_field(struct scanner *in, const char *before) {
  scan_expect(in, before);
  return scan_number(in);
}

/* Returns how many bytes there were. They stay in `data`. */
static size_t scan_bytes(struct scanner *in, struct buffer *data, void *copy, size_t most) {
  data->length = 0;
  scan_expect(in, ";");
  scan_hex(in, data);
  in->failed |= data->length > most;
  if (copy && !in->failed && data->length > 0) memcpy(copy, data->bytes, data->length);
  return data->length;
}

static void scan_steps(struct scanner *in, struct patch *patch) {
  patch->steps = allocate(MOST_STEPS * sizeof *patch->steps);
  while (!in->failed && in->at < in->end && patch->step_count < MOST_STEPS) {
    struct patch_step *step = &patch->steps[patch->step_count++];
    step->offset = scan_field(in, ";");
    step->resumes = scan_field(in, ",");
    step->stack = scan_field(in, ",");
    uint64_t frame = scan_field(in, ",");
    step->frame = (enum patch_frame)MIN(frame, FLAGS_SAVED);
  }
}

static enum outcome insert_patch(struct scanner *in, UNUSED struct buffer *reply) {
  static struct buffer data;
  struct patch patch = {.address = scan_number(in)};
  patch.start = scan_field(in, ",");
  patch.passage = scan_field(in, ",");
  patch.trap = scan_field(in, ",");
  patch.covered = scan_bytes(in, &data, patch.original, sizeof patch.original);
  patch.has_jump = scan_bytes(in, &data, patch.jump, sizeof patch.jump) == sizeof patch.jump;
  patch.length = scan_bytes(in, &data, NULL, LONGEST_CODE);
  scan_steps(in, &patch);
  struct thread *thread = selected_thread();
  bool is_sound = scan_done(in) && patch.length > 0 && patch.covered >= (patch.has_jump ? CPU_JUMP_SIZE : 1);
  if (is_sound && thread && session.is_local && patch_insert(thread, patch, data.bytes)) return REPLY_OK;
  free(patch.steps);
  return REPLY_ERROR;
}

static enum outcome count_steps(struct scanner *in, struct buffer *reply) {
  const struct thread *thread = find_thread(scan_thread_id(in));
  if (!thread || !scan_done(in)) return REPLY_ERROR;
  buffer_format(reply, "S%llx", (unsigned long long)thread->intent.taken);
  return REPLIED;
}

static enum outcome remove_all(UNUSED struct scanner *in, UNUSED struct buffer *reply) {
  FOR_EACH(process, process, processes) {
    struct space *space = process->space;
    patch_remove_all(space);
    for (struct breakpoint *each = space->breakpoints; each < space->breakpoints + space->count; each++)
      breakpoint_drop_shortcuts(space, each);
  }
  return REPLY_OK;
}

const struct packet shortcut_packets[] = {
    {"QGanderIgnore:", set_ignores},    {"QGanderPrint:", set_printing}, {"QGanderPatch:", insert_patch},
    {"QGanderNoShortcuts", remove_all}, {"qGanderSteps:", count_steps},  {NULL, NULL},
};

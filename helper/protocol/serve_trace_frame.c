/* Packets that read what a trace experiment has collected. */
#include "../agent/experiment.h"
#include "link.h"
#include "packets.h"

#include <inttypes.h>
#include <string.h>

static size_t selected = SIZE_MAX;

void trace_frame_deselect(void) { selected = SIZE_MAX; }
bool trace_frame_is_selected(void) { return experiment_frame(selected); }

struct block {
  char kind;
  /* An address, or a variable's number. */
  uint64_t key;
  const char *data;
  size_t length;
};

/* Goes on to the selected frame's next block of a kind. A block that is all zero stands before the first. */
static bool next_block(struct block *block, char kind) {
  const struct buffer *frame = &experiment_frame(selected)->bytes;
  do {
    const char *at = block->data ? block->data + block->length : frame->bytes + FRAME_HEADER_SIZE;
    if (at >= frame->bytes + frame->length) return false;
    *block = (struct block){.kind = *at, .data = at + 1};
    if (*at == 'R') {
      for (size_t number = 0; number < experiment.register_count; number++)
        block->length += cpu_register_size(number);
    } else if (*at == 'M') {
      uint16_t length;
      memcpy(&block->key, at + 1, 8);
      memcpy(&length, at + 9, 2);
      *block = (struct block){*at, block->key, at + 11, length};
    } else {
      uint32_t number;
      memcpy(&number, at + 1, 4);
      *block = (struct block){*at, number, at + 5, 8};
    }
  } while (block->kind != kind);
  return true;
}

static size_t scan_and_search(struct scanner *in) {
  bool by_tracepoint = scan_accept(in, "tdp:"), outside = scan_accept(in, "outside:");
  bool by_pc = outside || scan_accept(in, "pc:") || scan_accept(in, "range:");
  uint64_t low = scan_number(in), high = scan_accept(in, ":") ? scan_number(in) : low;
  if (!by_tracepoint && !by_pc) return low;
  size_t number = trace_frame_is_selected() ? selected + 1 : 0;
  for (const struct trace_frame *frame; (frame = experiment_frame(number)); number++) {
    uint64_t key = by_pc ? frame->pc : frame->tracepoint;
    if ((low <= key && key <= high) != outside) break;
  }
  return number;
}

static enum outcome select_frame(struct scanner *in, struct buffer *reply) {
  size_t number = scan_and_search(in);
  if (!scan_done(in)) return REPLY_ERROR;
  if (number == UINT32_MAX) {
    trace_frame_deselect();
    return REPLY_OK;
  }
  const struct trace_frame *frame = experiment_frame(number);
  if (frame) buffer_format(reply, "F%zxT%" PRIx64, selected = number, frame->tracepoint);
  else buffer_text(reply, "F-1");
  return REPLIED;
}

static enum outcome read_buffer(struct scanner *in, struct buffer *reply) {
  uint64_t offset = scan_number(in);
  scan_expect(in, ",");
  uint64_t length = scan_number(in);
  if (!scan_done(in)) return REPLY_ERROR;
  length = MIN(length, (size_t)PACKET_SIZE / 2 - 1);
  const struct trace_frame *frame;
  for (size_t number = 0; length > 0 && (frame = experiment_frame(number)); number++) {
    size_t skip = MIN(offset, frame->bytes.length), size = MIN(length, frame->bytes.length - skip);
    if (size) put_hex(reply, frame->bytes.bytes + skip, size);
    offset -= skip;
    length -= size;
  }
  if (reply->length == 0) buffer_text(reply, "l");
  return REPLIED;
}

static enum outcome read_variable(struct scanner *in, struct buffer *reply) {
  uint64_t number = scan_number(in), value = 0;
  const struct state_variable *variable = state_variable_find(number);
  bool known = variable && experiment.started && !trace_frame_is_selected();
  if (known) value = variable->value;
  for (struct block block = {0}; trace_frame_is_selected() && next_block(&block, 'V');) {
    if (block.key == number) memcpy(&value, block.data, sizeof value);
    known |= block.key == number;
  }
  if (known) buffer_format(reply, "V%" PRIx64, value);
  else buffer_text(reply, "U");
  return REPLIED;
}

static enum outcome read_memory(struct scanner *in, struct buffer *reply) {
  uint64_t address = scan_number(in);
  scan_expect(in, ",");
  uint64_t length = scan_number(in);
  for (struct block block = {0}; scan_done(in) && next_block(&block, 'M');) {
    uint64_t skip = address - block.key;
    if (skip >= block.length) continue;
    put_hex(reply, block.data + skip, MIN(length, block.length - skip));
    return REPLIED;
  }
  return REPLY_ERROR;
}

static void put_register(struct buffer *reply, size_t wanted) {
  struct block block = {0};
  size_t size = cpu_register_size(wanted);
  if (wanted < experiment.register_count && next_block(&block, 'R')) {
    for (size_t number = 0; number < wanted; number++) block.data += cpu_register_size(number);
    put_hex(reply, block.data, size);
  } else if (wanted == cpu_frame_registers[2]) {
    put_hex(reply, &experiment_frame(selected)->pc, size);
  } else {
    memset(buffer_extend(reply, 2 * size), 'x', 2 * size);
  }
}

static enum outcome read_registers(UNUSED struct scanner *in, struct buffer *reply) {
  for (size_t number = 0; number < cpu_general_register_count(); number++) put_register(reply, number);
  return REPLIED;
}

static enum outcome read_register(struct scanner *in, struct buffer *reply) {
  uint64_t number = scan_number(in);
  if (!scan_done(in) || number >= cpu_register_count()) return REPLY_ERROR;
  put_register(reply, number);
  return REPLIED;
}

static enum outcome describe_frame(struct scanner *in, struct buffer *reply) {
  struct buffer *xml = new_object();
  buffer_text(xml, "<traceframe-info>");
  for (struct block block = {0}; next_block(&block, 'M');)
    buffer_format(xml, "<memory start='0x%" PRIx64 "' length='0x%zx'/>", block.key, block.length);
  for (struct block block = {0}; next_block(&block, 'V');)
    buffer_format(xml, "<tvar id='%" PRIu64 "'/>", block.key);
  buffer_text(xml, "</traceframe-info>");
  return put_piece(in, reply);
}

static enum outcome refuse(UNUSED struct scanner *in, UNUSED struct buffer *reply) { return REPLY_ERROR; }

const struct packet trace_buffer_packets[] = {
    {"QTFrame:", select_frame},
    {"qTBuffer:", read_buffer},
    {"qTV:", read_variable},
    {NULL, NULL},
};

const struct packet trace_frame_packets[] = {
    {"m", read_memory},   {"g", read_registers},
    {"p", read_register}, {"qXfer:traceframe-info:read:", describe_frame},
    {"x", refuse},        {"M", refuse},
    {"X", refuse},        {"G", refuse},
    {"P", refuse},        {NULL, NULL},
};

/* Packets for memory, breakpoints and registers. */
#include "../trace/calls.h"
#include "link.h"
#include "packets.h"

#include <string.h>

static struct buffer data;

static struct space *selected_space(void) {
  const struct thread *thread = selected_thread();
  return thread ? thread->process->space : NULL;
}

/* Reads "ADDRESS,LENGTH". */
static uint64_t scan_range(struct scanner *in, size_t *length) {
  uint64_t address = scan_number(in);
  scan_expect(in, ",");
  *length = scan_number(in);
  return address;
}

static bool read_into_data(struct scanner *in) {
  size_t length;
  uint64_t address = scan_range(in, &length);
  struct space *space = selected_space();
  if (!space || !scan_done(in)) return false;
  length = MIN(length, (size_t)PACKET_SIZE / 2 - 1);
  data.length = 0;
  char *bytes = buffer_extend(&data, length);
  data.length = memory_read(space, address, bytes, length);
  return data.length > 0 || length == 0;
}

static enum outcome read_hex(struct scanner *in, struct buffer *reply) {
  if (!read_into_data(in)) return REPLY_ERROR;
  put_hex(reply, data.bytes, data.length);
  return REPLIED;
}

static enum outcome read_binary(struct scanner *in, struct buffer *reply) {
  if (!read_into_data(in)) return REPLY_ERROR;
  buffer_text(reply, "b");
  put_binary(reply, data.bytes, data.length);
  return REPLIED;
}

static enum outcome write_memory(struct scanner *in,
                                 void (*scan_data)(UNUSED struct scanner *in, struct buffer *)) {
  size_t length;
  uint64_t address = scan_range(in, &length);
  scan_expect(in, ":");
  data.length = 0;
  scan_data(in, &data);
  struct space *space = selected_space();
  if (!space || !scan_done(in) || data.length != length) return REPLY_ERROR;
  return memory_write(space, address, data.bytes, length) ? REPLY_OK : REPLY_ERROR;
}

static enum outcome write_hex(struct scanner *in, UNUSED struct buffer *reply) {
  return write_memory(in, scan_hex);
}

static enum outcome write_binary(struct scanner *in, UNUSED struct buffer *reply) {
  return write_memory(in, scan_binary);
}

void scan_bytecode_list(struct scanner *in, struct buffer *out) {
  out->length = 0;
  while (!in->failed && (scan_accept(in, ";X") || scan_accept(in, "X"))) {
    size_t start = out->length;
    buffer_extend(out, sizeof start);
    scan_bytecode(in, out);
    memcpy(out->bytes + start, &(size_t){out->length - start - sizeof start}, sizeof start);
  }
}

static enum outcome insert_breakpoint(struct scanner *in, UNUSED struct buffer *reply) {
  size_t kind;
  uint64_t address = scan_range(in, &kind);
  struct space *space = selected_space();
  scan_bytecode_list(in, &data);
  if (!scan_done(in)) return REPLY_ERROR;
  if (!space || !breakpoint_insert(space, address, OWNER_CLIENT)) return refuse_insertion();
  struct buffer *conditions = &breakpoint_at(space, address)->conditions;
  breakpoint_drop_shortcuts(space, breakpoint_at(space, address));
  conditions->length = 0;
  if (data.length) buffer_append(conditions, data.bytes, data.length);
  return REPLY_OK;
}

static enum outcome remove_breakpoint(struct scanner *in, UNUSED struct buffer *reply) {
  size_t kind;
  uint64_t address = scan_range(in, &kind);
  struct space *space = selected_space();
  if (!space || !scan_done(in)) return REPLY_ERROR;
  breakpoint_remove(space, address, OWNER_CLIENT);
  return REPLY_OK;
}

static enum outcome put_registers(struct buffer *reply, size_t first, size_t end) {
  const struct thread *thread = selected_thread();
  for (size_t number = first; number < end; number++) {
    uint8_t value[CPU_LARGEST_REGISTER];
    if (!thread || !registers_read(thread->registers, number, value)) return REPLY_ERROR;
    put_hex(reply, value, cpu_register_size(number));
  }
  return REPLIED;
}

/* The protocol lets this reply end early. The client then asks for the other registers when it needs them. */
static enum outcome read_general_registers(UNUSED struct scanner *in, struct buffer *reply) {
  return put_registers(reply, 0, cpu_general_register_count());
}

static enum outcome read_all_registers(UNUSED struct scanner *in, struct buffer *reply) {
  return put_registers(reply, 0, cpu_register_count());
}

static enum outcome read_register(struct scanner *in, struct buffer *reply) {
  uint64_t number = scan_number(in);
  return scan_done(in) && number < cpu_register_count() ? put_registers(reply, number, number + 1)
                                                        : REPLY_ERROR;
}

/* Takes the values from the rest of the packet. */
static enum outcome write_registers(struct scanner *in, size_t first, size_t end) {
  data.length = 0;
  scan_hex(in, &data);
  size_t size = 0;
  for (size_t number = first; number < end; number++) size += cpu_register_size(number);
  struct thread *thread = selected_thread();
  if (!thread || !scan_done(in) || data.length != size) return REPLY_ERROR;
  thread->call.is_under_way = false;
  const uint8_t *value = (const uint8_t *)data.bytes;
  for (size_t number = first; number < end; value += cpu_register_size(number++)) {
    if (!registers_write(thread->registers, number, value)) return REPLY_ERROR;
  }
  return REPLY_OK;
}

static enum outcome write_general_registers(struct scanner *in, UNUSED struct buffer *reply) {
  return write_registers(in, 0, cpu_general_register_count());
}

static enum outcome write_register(struct scanner *in, UNUSED struct buffer *reply) {
  uint64_t number = scan_number(in);
  scan_expect(in, "=");
  return number < cpu_register_count() ? write_registers(in, number, number + 1) : REPLY_ERROR;
}

static enum outcome note_call(struct scanner *in, UNUSED struct buffer *reply) {
  uint64_t return_address = scan_number(in);
  struct thread *thread = selected_thread();
  if (!thread || !scan_done(in)) return REPLY_ERROR;
  call_note(thread, return_address);
  return REPLY_OK;
}

const struct packet data_packets[] = {
    {"m", read_hex},
    {"x", read_binary},
    {"M", write_hex},
    {"X", write_binary},
    {"Z0,", insert_breakpoint},
    {"z0,", remove_breakpoint},
    {"g", read_general_registers},
    {"G", write_general_registers},
    {"p", read_register},
    {"P", write_register},
    {"qGanderRegisters", read_all_registers},
    {"QGanderCall:", note_call},
    {NULL, NULL},
};

/* Thread-local addresses for gdb, which leaves them to a remote stub. gander works them out by itself. */
#include "packets.h"

#include <string.h>

/* glibc publishes here, after a size and a count, where a link map keeps its module's number. */
static const char MODULE_ID_FIELD[] = "_thread_db_link_map_l_tls_modid";
static uint64_t field_address;

/* gdb offers to look names up whenever it has read a new file, and then answers with an address and the name.
 */
static enum outcome take_symbol(struct scanner *in, struct buffer *reply) {
  bool has_address = !scan_accept(in, ":");
  if (!has_address && in->at == in->end) {
    buffer_text(reply, "qSymbol:");
    put_hex(reply, MODULE_ID_FIELD, strlen(MODULE_ID_FIELD));
    return REPLIED;
  }
  field_address = has_address ? scan_number(in) : 0;
  return REPLY_OK;
}

static bool read_number(const struct thread *thread, uint64_t address, size_t size, uint64_t *number) {
  *number = 0;
  return memory_read(thread->process->space, address, number, size) == size;
}

static enum outcome thread_local_address(struct scanner *in, struct buffer *reply) {
  const struct thread *thread = find_thread(scan_thread_id(in));
  scan_expect(in, ",");
  uint64_t offset = scan_number(in);
  scan_expect(in, ",");
  uint64_t link_map = scan_number(in), field, module = 1, vector, length, block;
  if (!thread || !scan_done(in)) return REPLY_ERROR;
  /* A static program has no link map, and is the only module. */
  if (link_map && !(read_number(thread, field_address + 8, 4, &field) &&
                    read_number(thread, link_map + field, 8, &module)))
    return REPLY_ERROR;
  bool found =
      read_number(thread, cpu_thread_pointer(thread->registers) + CPU_THREAD_VECTOR_OFFSET, 8, &vector) &&
      read_number(thread, vector - 16, 8, &length) && module > 0 && module <= length &&
      read_number(thread, vector + 16 * module, 8, &block) && block != 0 && block != UINT64_MAX;
  if (!found) return REPLY_ERROR;
  buffer_format(reply, "%llx", (unsigned long long)(block + offset));
  return REPLIED;
}

const struct packet symbol_packets[] = {
    {"qSymbol:", take_symbol},
    {"qGetTLSAddr:", thread_local_address},
    {NULL, NULL},
};

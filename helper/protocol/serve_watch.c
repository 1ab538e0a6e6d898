/* Packets for watchpoints and hardware breakpoints. */
#include "../watch/watch.h"
#include "packets.h"

static struct watch scan_watch(struct scanner *in) {
  uint64_t type = scan_number(in);
  struct watch watch = {.access = (enum access)type};
  scan_expect(in, ",");
  watch.address = scan_number(in);
  scan_expect(in, ",");
  watch.length = scan_number(in);
  watch.must_step = scan_accept(in, ";step");
  if (type == ACCESS_EXECUTE) watch.length = 1;
  in->failed |= type < ACCESS_EXECUTE || type > ACCESS_ANY;
  return watch;
}

static enum outcome insert(struct scanner *in, UNUSED struct buffer *reply) {
  struct watch watch = scan_watch(in);
  struct thread *thread = selected_thread();
  if (!scan_done(in)) return REPLY_ERROR;
  return thread && watch_insert(thread, watch) ? REPLY_OK : refuse_insertion();
}

static enum outcome withdraw(struct scanner *in, UNUSED struct buffer *reply) {
  struct watch watch = scan_watch(in);
  const struct thread *thread = selected_thread();
  if (!thread || !scan_done(in)) return REPLY_ERROR;
  watch_remove(thread->process->space, watch);
  return REPLY_OK;
}

static enum outcome name_mechanism(struct scanner *in, struct buffer *reply) {
  static const char *const names[] = {"registers", "pages", "steps"};
  struct watch wanted = scan_watch(in);
  const struct thread *thread = selected_thread();
  const struct watch *watch = thread && scan_done(in) ? watch_find(thread->process->space, wanted) : NULL;
  if (!watch) return REPLY_ERROR;
  bool unguarded = watch->mechanism == BY_PAGES && thread->process->space->guard.needs_steps;
  buffer_text(reply, names[unguarded ? BY_STEPS : watch->mechanism]);
  return REPLIED;
}

/* Z0 and z0 are matched by an earlier table. */
const struct packet watch_packets[] = {
    {"Z", insert},
    {"z", withdraw},
    {"qGanderWatch:", name_mechanism},
    {NULL, NULL},
};

#include "shortcuts.h"

#include "../protocol/link.h"
#include "../trace/run.h"

enum { LARGEST_BATCH = 4096, LONGEST_DELAY_IN_MILLISECONDS = 20, PATIENCE_IN_MILLISECONDS = 1000 };

/* Hits at one place, one after another. */
static struct {
  pid_t pid;
  uint64_t address, count;
  int64_t began;
  struct buffer values;
} batch;

static bool unprinted;

static void notify(const char *name) {
  static struct buffer notice;
  notice.length = 0;
  buffer_text(&notice, name);
  if (batch.count > 0) {
    buffer_format(&notice, ":%x:%llx:%llx:", batch.pid, (unsigned long long)batch.address,
                  (unsigned long long)batch.count);
    if (batch.values.length > 0) buffer_append(&notice, batch.values.bytes, batch.values.length);
  }
  batch.count = batch.values.length = 0;
  link_notify(&notice);
}

void shortcuts_send(void) {
  if (batch.count > 0) notify("GanderPassed");
}

void shortcuts_note(const struct thread *thread, uint64_t address, const struct buffer *values) {
  if (batch.pid != thread->process->pid || batch.address != address || batch.values.length > LARGEST_BATCH)
    shortcuts_send();
  if (batch.count++ == 0) batch.began = now_in_milliseconds();
  batch.pid = thread->process->pid;
  batch.address = address;
  if (values) buffer_append(&batch.values, values->bytes, values->length);
  unprinted |= values != NULL;
}

int shortcuts_send_due(void) {
  if (batch.count > 0 && now_in_milliseconds() - batch.began >= LONGEST_DELAY_IN_MILLISECONDS)
    shortcuts_send();
  return batch.count > 0 ? LONGEST_DELAY_IN_MILLISECONDS : -1;
}

bool shortcuts_are_unprinted(void) { return unprinted; }

void shortcuts_await_printing(void) {
  if (!unprinted) return;
  unprinted = false;
  notify("GanderFlush");
  if (link_await_acknowledgement(PATIENCE_IN_MILLISECONDS) == INPUT_BREAK)
    run_interrupt(INTERRUPT_FROM_CLIENT);
}

void shortcuts_end_run(void) {
  shortcuts_send();
  unprinted = false;
}

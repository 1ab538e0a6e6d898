#include "calls.h"

#include "step_over.h"

#include <sys/ptrace.h>

void call_note(struct thread *thread, uint64_t return_address) {
  struct call *call = &thread->call;
  call->return_address = return_address;
  call->is_under_way = false;
  call->registers.length = 0;
  for (size_t number = 0; return_address && number < cpu_register_count(); number++) {
    uint8_t *value = (uint8_t *)buffer_extend(&call->registers, cpu_register_size(number));
    if (!registers_read(thread->registers, number, value)) call->return_address = 0;
  }
}

static bool is_crash(int signal) {
  return signal == SIGSEGV || signal == SIGBUS || signal == SIGILL || signal == SIGFPE || signal == SIGABRT;
}

/* To cut it short could leave a lock held. NULL if the thread has ended. */
static struct thread *let_return(struct thread *thread) {
  struct space *space = space_share(thread->process->space);
  uint64_t address = thread->call.return_address, mask = thread_hold_signals(thread);
  if (breakpoint_insert(space, address, OWNER_STEP_OVER)) {
    do thread = run_alone(thread, PTRACE_CONT);
    while (thread && thread->state == STOPPED_IN_CALL && thread->event.kind == EVENT_NONE);
    breakpoint_remove(space, address, OWNER_STEP_OVER);
  }
  if (thread) thread_set_signal_mask(thread, mask);
  space_release(space);
  return thread;
}

static void finish(struct thread *thread) {
  /* A signal that was for the program is still to be delivered, but the call's own crash is not. */
  int signal = thread->event.kind == EVENT_SIGNAL ? thread->event.signal : thread->owed_signal;
  thread->event.kind = EVENT_NONE;
  thread->owed_signal = 0;
  if (thread->call.is_under_way && !is_crash(signal) && !(thread = let_return(thread))) return;
  thread->event.kind = EVENT_NONE;
  const uint8_t *value = (const uint8_t *)thread->call.registers.bytes;
  /* An exec in the call has made them meaningless, and has forgotten them. */
  for (size_t number = 0; thread->call.return_address && number < cpu_register_count();
       value += cpu_register_size(number++))
    registers_write(thread->registers, number, value);
  thread->call.return_address = 0;
  if (!is_crash(signal)) thread_owe_signal(thread, signal);
}

void calls_finish(struct process *process) {
  /* Threads can end during each call, so the search starts afresh. */
  for (struct thread *thread = threads; thread;) {
    if (thread->process != process || !thread->call.return_address || !thread_is_stopped(thread)) {
      thread = thread->next;
      continue;
    }
    finish(thread);
    thread = threads;
  }
}

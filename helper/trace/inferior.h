/* The traced processes and threads, and the ptrace requests that move one thread. */
#pragma once

#include "memory.h"

/* What the client wants of a thread. It holds through the stops that the client never hears of. */
struct intent {
  enum { STAY, CONTINUE, STEP } kind;
  /* A step goes on while the pc is in this range. */
  uint64_t start, end;
  /* If it is not zero, for at most so many instructions; with an empty range, wherever the pc goes. */
  uint64_t limit;
  /* How many it has run that gave no event. */
  uint64_t taken;
  bool step_over;
};

/* Something that the client has yet to be told. */
struct event {
  enum event_kind {
    EVENT_NONE,
    EVENT_BREAKPOINT,
    EVENT_STEPPED,
    EVENT_WATCH,
    EVENT_SIGNAL,
    EVENT_FORK,
    EVENT_VFORK,
    EVENT_VFORK_DONE,
    EVENT_EXEC,
    EVENT_CALL_ENTRY,
    EVENT_CALL_RETURN,
  } kind;
  int signal;
  uint64_t pc, system_call;
  pid_t child;
  /* The breakpoint has been reached often. */
  bool is_hot;
  /* The kind of watchpoint, and a watched byte that was touched. */
  enum access access;
  uint64_t address;
  /* Events are reported in the order of their arrival, so that no thread starves. */
  uint64_t arrival;
};

enum state {
  /* Also a thread that is dying or new: in any case the kernel is going to report on it. */
  RUNNING,
  /* Past its last stop. A leader stays so, and silent, until the other threads have ended. */
  EXITING,
  /* The only stop from which ptrace can deliver a signal. */
  STOPPED_AT_SIGNAL,
  STOPPED_BY_REQUEST,
  STOPPED_WITH_GROUP,
  /* Stepped over the instruction, but the system call has not begun. It must not be left so. */
  STOPPED_AT_CALL_ENTRY,
  /* In the middle of fork, vfork or clone, or at the entry of a call that the client catches. */
  STOPPED_IN_CALL,
  STOPPED_OTHERWISE,
};

/* See calls.h. */
struct call {
  uint64_t return_address;
  /* The thread has run, and the client has not touched its registers since. */
  bool is_under_way;
  struct buffer registers;
};

struct thread {
  struct thread *next;
  struct process *process;
  pid_t tid;
  struct registers *registers;
  enum state state;
  struct intent intent;
  struct event event;
  struct call call;
  bool stop_requested, single_stepping, finishing_exec, exec_return_due, exit_announced;
  /* A new thread is announced at its first stop, when its registers can be read. */
  bool unannounced;
  /* The last one that it was seen to enter. */
  uint64_t system_call;
  /* To deliver when it next runs. */
  int owed_signal;
  /* The signal of the stop that the client knows of, until the thread runs. */
  int reported_signal;
  /* A bit for each signal that the helper has sent it, and that goes through without a stop. */
  uint64_t sent_signals;
  /* A traced child that is still using this thread's stack. */
  pid_t vfork_child;
  /* The child has been let go, and counts as a guest of the address space. */
  bool hosts_guest;
  /* It is stopped at a system call's entry; it is running inside one, and will stop on its way out. */
  bool at_call_entry, in_call;
  /* The kernel may touch watched pages on its behalf. */
  bool exposed;
  bool blocks_faults;
  /* Where it has run into a watchpoint's page protection, or zero. */
  uint64_t fault;
  /* Its thread pointer, as last seen. */
  uint64_t pointer;
  /* Where tracepoints have had their turn with it, and how many `while-stepping` frames it owes to which. */
  uint64_t traced_pc, trace_steps;
  struct tracepoint *stepping_for;
  struct debug_slot debug_slots[CPU_DEBUG_SLOTS];
};

enum { SYSTEM_CALL_BITS = 1024 };

struct process {
  struct process *next;
  pid_t pid;
  struct space *space;
  bool attached;
  /* The client does not know of it: its fork is unreported, or its detaching is put off. */
  bool hidden;
  bool detach_after_vfork;
  /* The client's last request to run covered it; and covered the threads that it has yet to create. */
  bool resumed, new_threads_run;
  struct {
    bool any;
    uint8_t bits[SYSTEM_CALL_BITS / 8];
  } caught_calls;
  bool ended;
  int exit_status;
  /* A stop signal has been delivered. The group stop that follows is either reported or left to last. */
  enum { JOB_RUNNING, JOB_STOP_DUE, JOB_STOPPED } job;
};

extern struct process *processes;
extern struct thread *threads;

#define FOR_EACH(type, each, list) for (struct type *each = list; each; each = each->next)

/* Is told of every thread but a process's first as it comes, and of those that go before their process. */
extern void (*announce_thread)(const struct thread *thread, bool created);

/* Adds a process with its first thread, and returns that. */
struct thread *process_add(pid_t pid, struct space *space);
void process_remove(struct process *process);
struct process *process_find(pid_t pid);
/* The leader if it is alive, else any living thread, else NULL. */
struct thread *process_any_thread(const struct process *process);

struct thread *thread_add(struct process *process, pid_t tid);
void thread_remove(struct thread *thread);
struct thread *thread_find(pid_t tid);

static inline bool thread_is_stopped(const struct thread *thread) { return thread->state > EXITING; }
static inline uint64_t signal_bit(int signal) { return UINT64_C(1) << (signal - 1); }

void thread_set_event(struct thread *thread, struct event event);
/* Arranges for the thread to get a signal when it next runs. */
void thread_owe_signal(struct thread *thread, int signal);
/* Sets it going with one of ptrace's restarting requests. */
void thread_restart(struct thread *thread, int request);
/* Sets it going as its intent says. */
void thread_resume(struct thread *thread);
/* Asks a running thread to stop, or a stopped one to stop again before its next instruction. */
void thread_request_stop(struct thread *thread);
uint64_t thread_signal_mask(const struct thread *thread);
void thread_set_signal_mask(const struct thread *thread, uint64_t mask);
/* Keeps signals waiting while the helper runs an instruction or two. Returns the mask to put back. */
uint64_t thread_hold_signals(const struct thread *thread);
/* Whether `tid` is a thread of `pid`. With a signal other than 0, also sends it. */
bool thread_kill(pid_t pid, pid_t tid, int signal);

/* Signals that go to a thread without a stop, unless it is stepping. */
void signals_pass(uint64_t mask);
bool signal_is_passed(int signal);
/* The instruction that the thread was running has raised it. */
bool signal_is_synchronous(const siginfo_t *info);

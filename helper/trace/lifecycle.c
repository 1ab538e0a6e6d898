#include "lifecycle.h"

#include "status.h"

#include <sched.h>
#include <stdlib.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

/* A new thread's first stop, which came before its parent's event. */
struct early_stop {
  struct early_stop *next;
  pid_t tid;
  int status;
};

static struct early_stop *early_stops;

long lifecycle_options(void) {
  return PTRACE_O_TRACESYSGOOD | PTRACE_O_TRACECLONE | PTRACE_O_TRACEFORK | PTRACE_O_TRACEVFORK |
         PTRACE_O_TRACEVFORKDONE | PTRACE_O_TRACEEXEC | PTRACE_O_TRACEEXIT;
}

/* Returns its status, or 0 if there is none. */
static int take_early_stop(pid_t tid) {
  for (struct early_stop **place = &early_stops; *place; place = &(*place)->next) {
    struct early_stop *stop = *place;
    if (stop->tid != tid) continue;
    int status = stop->status;
    *place = stop->next;
    free(stop);
    return status;
  }
  return 0;
}

void lifecycle_stranger(pid_t tid, int status) {
  take_early_stop(tid);
  if (!WIFSTOPPED(status)) return;
  if (status >> 16 == PTRACE_EVENT_EXIT) {
    ptrace(PTRACE_CONT, tid, NULL, NULL);
    return;
  }
  struct early_stop *stop = allocate(sizeof *stop);
  *stop = (struct early_stop){early_stops, tid, status};
  early_stops = stop;
}

static pid_t event_message(const struct thread *thread) {
  unsigned long message = 0;
  ptrace(PTRACE_GETEVENTMSG, thread->tid, NULL, &message);
  return (pid_t)message;
}

static bool child_shares_memory(struct thread *parent) {
  /* The same on every CPU, and newer than some C libraries. */
  enum { CLONE3 = 435 };
  uint64_t flags = cpu_clone_flags(parent->registers);
  if (cpu_system_call(parent->registers) == CLONE3)
    memory_read(parent->process->space, flags, &flags, sizeof flags);
  return flags & CLONE_VM;
}

static struct thread *add_child_process(struct thread *parent, pid_t pid, bool is_vfork) {
  struct space *space = parent->process->space;
  struct thread *child =
      process_add(pid, child_shares_memory(parent) ? space_share(space) : space_copy(space, pid));
  child->process->attached = parent->process->attached;
  child->process->hidden = true;
  if (is_vfork) parent->vfork_child = pid;
  thread_set_event(parent, (struct event){.kind = is_vfork ? EVENT_VFORK : EVENT_FORK, .child = pid});
  return child;
}

static void on_clone(struct thread *parent, bool is_vfork) {
  struct process *process = parent->process;
  parent->state = STOPPED_IN_CALL;
  pid_t tid = event_message(parent);
  struct thread *child;
  if (thread_kill(process->pid, tid, 0)) {
    child = thread_add(process, tid);
    child->intent.kind = process->new_threads_run ? CONTINUE : STAY;
    child->unannounced = true;
  } else if (tid > 0 && getpgid(tid) >= 0) {
    child = add_child_process(parent, tid, is_vfork);
  } else {
    return;
  }
  /* It stops by itself before its first instruction. */
  child->stop_requested = true;
  int status = take_early_stop(tid);
  /* New threads' first stops come in any order, but the client numbers threads as it hears of them. */
  if (status || (child->unannounced && waitpid(tid, &status, __WALL) == tid)) status_handle(tid, status);
}

struct thread *vfork_parent_of(const struct process *child) {
  FOR_EACH(thread, thread, threads) {
    if (thread->vfork_child == child->pid) return thread;
  }
  return NULL;
}

static void free_vfork_parent(const struct process *child) {
  struct thread *parent = vfork_parent_of(child);
  if (parent) parent->vfork_child = 0;
}

static void on_vfork_done(struct thread *thread) {
  thread->state = STOPPED_IN_CALL;
  if (thread->hosts_guest) space_add_guests(thread->process->space, -1);
  thread->hosts_guest = false;
  thread_set_event(thread, (struct event){.kind = EVENT_VFORK_DONE});
}

static void announce_exit(struct thread *thread) {
  if (!thread->exit_announced && !thread->unannounced) announce_thread(thread, false);
  thread->exit_announced = true;
}

/* Whichever thread called exec, it is reported under the leader's id. */
static void on_exec(struct thread *leader) {
  struct process *process = leader->process;
  struct thread *caller = thread_find(event_message(leader));
  if (caller) leader->intent = caller->intent;
  for (struct thread *thread = threads, *next; thread; thread = next) {
    next = thread->next;
    if (thread->process != process || thread == leader) continue;
    announce_exit(thread);
    thread_remove(thread);
  }
  if (leader->exit_announced) announce_thread(leader, true);
  leader->exit_announced = leader->hosts_guest = false;
  leader->vfork_child = leader->owed_signal = 0;
  leader->exposed = false;
  leader->call.return_address = 0;
  leader->event.kind = EVENT_NONE;
  space_release(process->space);
  process->space = space_open(process->pid);
  free_vfork_parent(process);
  /* Until the system call has returned, a step would end without running an instruction. */
  leader->finishing_exec = true;
  thread_restart(leader, PTRACE_SYSCALL);
}

static bool has_been_killed(const struct thread *thread) {
  siginfo_t info;
  return ptrace(PTRACE_GETSIGINFO, thread->tid, NULL, &info) < 0 || info.si_code >> 8 == PTRACE_EVENT_EXIT;
}

/* When a whole process ends or execs, its stopped threads leave their stops, and their events are void. */
static void expect_deaths(const struct process *process) {
  FOR_EACH(thread, thread, threads) {
    if (thread->process != process || !thread_is_stopped(thread) || !has_been_killed(thread)) continue;
    thread->state = RUNNING;
    thread->event.kind = EVENT_NONE;
  }
}

static void on_exiting(struct thread *thread) {
  struct process *process = thread->process;
  bool alone = cpu_system_call(thread->registers) == SYS_exit;
  thread->owed_signal = 0;
  thread_restart(thread, PTRACE_CONT);
  thread->state = EXITING;
  thread->event.kind = EVENT_NONE;
  if (!alone) expect_deaths(process);
  if (thread->tid != process->pid || (alone && process_any_thread(process))) announce_exit(thread);
}

void lifecycle_event(struct thread *thread, int event) {
  if (event == PTRACE_EVENT_EXEC) on_exec(thread);
  else if (event == PTRACE_EVENT_EXIT) on_exiting(thread);
  else if (event == PTRACE_EVENT_VFORK_DONE) on_vfork_done(thread);
  else on_clone(thread, event == PTRACE_EVENT_VFORK);
}

void lifecycle_ended(struct thread *thread, int status) {
  struct process *process = thread->process;
  if (thread->tid == process->pid) {
    /* The kernel reports the leader last. */
    process->ended = true;
    process->exit_status = status;
    free_vfork_parent(process);
  } else {
    announce_exit(thread);
  }
  thread_remove(thread);
}

#include "attach.h"

#include "lifecycle.h"
#include "release.h"
#include "status.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ptrace.h>

/* No PTRACE_O_EXITKILL: a process that was here before the debugger outlives it. */
static bool seize(pid_t tid) { return ptrace(PTRACE_SEIZE, tid, NULL, lifecycle_options()) == 0; }

/* One that cannot be seized has ended, or is a seized thread's child, which its clone event will bring. */
static bool seize_new_threads(struct process *process) {
  char path[32];
  snprintf(path, sizeof path, "/proc/%d/task", process->pid);
  DIR *tasks = opendir(path);
  bool found = false;
  for (struct dirent *task; tasks && (task = readdir(tasks));) {
    pid_t tid = atoi(task->d_name);
    if (tid <= 0 || thread_find(tid) || !seize(tid)) continue;
    thread_add(process, tid);
    found = true;
  }
  if (tasks) closedir(tasks);
  return found;
}

bool attach_process(pid_t pid, struct stop *stop) {
  errno = ESRCH;
  if (!thread_kill(pid, pid, 0) && errno != EPERM) return false;
  if (!seize(pid)) return false;
  struct process *process = process_add(pid, space_open(pid))->process;
  process->attached = process->hidden = true;
  do stop_all_threads();
  while (!process->ended && seize_new_threads(process));
  struct thread *first = process_any_thread(process);
  if (!first) {
    process_remove(process);
    errno = ESRCH;
    return false;
  }
  process->hidden = false;
  *stop = (struct stop){.kind = STOP_THREAD, .pid = pid, .tid = first->tid};
  return true;
}
